"""An openTCS plant model: points, paths and locations, in millimetres.

A path's layout is only how the editor draws it, so its lane runs straight.
"""

import re
from collections.abc import Callable
from xml.etree.ElementTree import Element

from fleet_design.formats import values
from fleet_design.formats.layouts.draft import Draft, Edge
from fleet_design.formats.layouts.floors import Floor
from fleet_design.model import Lane, limits
from fleet_design.model.validation import rules
from fleet_design.model.validation.flaws import shown

_PER_METRE = 1000
_MILLIMETRES = rules.Between(-_PER_METRE * limits.MAX_METRES, _PER_METRE * limits.MAX_METRES)
_EVERYONE = frozenset(["ground", "aerial"])
_CHARGES = re.compile(r"(?<!dis)charg", re.IGNORECASE)  # drivers name the operation as they like
_UNMODELLED = {
    "block[@type='SAME_DIRECTION_ONLY']": "blocks of one direction at a time",
    "path/peripheralOperation": "doors and other peripherals",
    "path/pathLayout/controlPoint": "drawn curves",
}


def read_opentcs(root: Element, draft: Draft) -> None:
    _Plant(root, draft).read()


class _Plant:
    def __init__(self, root: Element, draft: Draft) -> None:
        self._root, self._draft = root, draft
        self._members: dict[str, list[str]] = {}  # the points of each point, path and location
        self._charging_types = {
            kind.get("name") for kind in root.findall("locationType") if _allows_charging(kind)
        }

    def read(self) -> None:
        draft = self._draft
        if self._read_each("point", self._read_point):  # or all that name one would be at fault too
            self._read_each("path", self._read_path)
            self._read_each("location", self._read_location)
            self._read_each("block", self._read_block)
        if len(draft.nodes) > 1 and len(set(draft.nodes.values())) == 1:
            draft.flag("point", "all its points have one position; copy their layout positions")
        draft.places = draft.nodes | draft.places
        for pattern, feature in _UNMODELLED.items():
            if self._root.find(pattern) is not None:
                draft.leave_out(feature)

    def _read_each(self, tag: str, read: Callable[[Element, str], None]) -> bool:
        """Returns whether all were sound."""
        is_sound = True
        for element in self._root.findall(tag):
            try:
                read(element, element.get("name", ""))
            except ValueError as error:
                self._draft.flag(tag, f"{tag} {shown(element.get('name'))}: {error}")
                is_sound = False
        return is_sound

    def _read_point(self, point: Element, name: str) -> None:
        if name in self._draft.nodes:
            raise ValueError("is a duplicate")
        # Before version 6 of the format, positionX was called xPosition.
        form = "{lower}Position" if "xPosition" in point.attrib else "position{upper}"
        x, y, z = (form.format(lower=axis, upper=axis.upper()) for axis in "xyz")
        self._draft.nodes[name] = _metres(point, x), _metres(point, y)
        self._draft.note_floor(name, Floor(_metres(point, z, default=0)))
        self._members[name] = [name]
        if point.get("type") == "PARK_POSITION":
            self._draft.parking.append(name)

    def _read_path(self, path: Element, name: str) -> None:
        start, end = self._point(path, "sourcePoint"), self._point(path, "destinationPoint")
        self._members[name] = [start, end]
        forward = abs(_metres(path, "maxVelocity"))
        reverse = abs(_metres(path, "maxReverseVelocity", default=0))
        stated: float | None = _metres(path, "length", default=0)
        if values.flag(path.get("locked", False)) or not (forward or reverse):
            self._draft.edges.append(Edge(Lane(start, end, _EVERYONE, id=name)))
            return
        for ends, speed, way in (
            ((start, end), forward, "Forward"),
            ((end, start), reverse, "Reverse"),
        ):
            if speed:  # 0 forbids that direction
                if cause := rules.speed(speed):
                    raise ValueError(f"its speed in m/s {cause}")
                lane = Lane(
                    *ends, _barred_groups(path, way), speed, id=name, reverse=way == "Reverse"
                )
                self._draft.edges.append(Edge(lane, stated_length=stated))
                stated = None

    def _read_location(self, location: Element, name: str) -> None:
        draft, links = self._draft, location.findall("link")
        nodes = self._members[name] = [self._point(link, "point") for link in links]
        points = [draft.nodes[node] for node in nodes]
        if values.flag(location.get("locked", False)):
            draft.leave_out("locked locations")
        elif not points:
            draft.leave_out("locations without a link")
        else:
            draft.add_place(name, points[0])
            draft.stations[name] = nodes
            for link, point in zip(links, points, strict=True):
                is_restricted = link.find("allowedOperation") is not None
                is_charger = location.get("type") in self._charging_types
                if _allows_charging(link) if is_restricted else is_charger:
                    draft.add_charger(name, point)
                    break

    def _read_block(self, block: Element, name: str) -> None:
        if block.get("type", "SINGLE_VEHICLE_ONLY") == "SINGLE_VEHICLE_ONLY":
            for member in block.findall("member"):
                self._draft.zones[name] += self._members.get(member.get("name", ""), [])

    def _point(self, element: Element, key: str) -> str:
        if (name := element.get(key, "")) not in self._draft.nodes:
            raise ValueError(f"{key}: there is no point {shown(name)}")
        return name


def _metres(element: Element, key: str, default: float | None = None) -> float:
    try:
        given = values.checked(values.number, _MILLIMETRES)(element.get(key, default))
    except ValueError as error:
        raise ValueError(f"{key}: {error}") from error
    return given / _PER_METRE


def _allows_charging(element: Element) -> bool:
    operations = element.findall("allowedOperation")
    return any(_CHARGES.search(operation.get("name", "")) for operation in operations)


def _barred_groups(path: Element, direction: str) -> frozenset[str]:
    """The routing groups, which stand for robot types, that pay an infinite cost that way."""
    prefix = f"tcs:routingCost{direction}"
    return frozenset(
        name.removeprefix(prefix)
        for each in path.findall("property")
        if (name := each.get("name", "")).startswith(prefix)
        and name != prefix
        and each.get("value") == "Infinity"
    )
