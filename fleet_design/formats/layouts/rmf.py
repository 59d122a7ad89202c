"""Open-RMF: a traffic editor's .building.yaml, or a navigation graph that was made from one."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

from fleet_design.formats import values
from fleet_design.formats.layouts.attributes import speed_limit
from fleet_design.formats.layouts.curves import position
from fleet_design.formats.layouts.draft import Draft, Edge
from fleet_design.formats.reader import Reader
from fleet_design.model import InputError, Lane, Point
from fleet_design.model.validation import rules
from fleet_design.model.validation.flaws import Field, shown

T = TypeVar("T")

_SYSTEMS = values.choice("reference_image", "cartesian_meters", "wgs84")
_IN_REVERSE = {"forward": False, "backward": True}
_TRUE = (True, "true", "True")
_UNMODELLED = {
    "door_name": "doors",
    "lift": "lifts",
    "dock_name": "docking manoeuvres",
}


class _Vertex(NamedTuple):
    point: Point
    name: str
    is_charger: bool
    parameters: dict[str, Any]


class _Lane(NamedTuple):
    lane: Lane
    graph: int
    is_two_way: bool
    parameters: dict[str, Any]


def read_rmf(reader: Reader, draft: Draft) -> None:
    _Building(reader, draft).read()


class _Building:
    def __init__(self, reader: Reader, draft: Draft) -> None:
        self._reader, self._draft, self._top = reader, draft, reader.document.data
        self._levels = self._top["levels"]
        if not isinstance(self._levels, dict) or not all(
            isinstance(level, dict) for level in self._levels.values()
        ):
            raise self._error(("levels",), "must map each level's name to its vertices and lanes")

    def read(self) -> None:
        draft = self._draft
        lanes = {level: self._list(level, "lanes", _lane) for level in self._levels}
        is_drawing = any(  # a navigation graph is one fleet's, and in metres already
            isinstance(rows := level.get("vertices"), list) and rows and _is_drawn(rows[0])
            for level in self._levels.values()
        )
        options = {(level, each.graph) for level in lanes for each in lanes[level]}
        level, graph = draft.choose(sorted({(a, b if is_drawing else None) for a, b in options}))
        vertices = self._list(level, "vertices", _vertex)
        to_site = self._frame(level) if is_drawing else lambda point: point

        used = set()
        for number, (lane, index, is_two_way, parameters) in enumerate(lanes[level]):
            if graph in (None, index):
                if (last := max(int(lane.start), int(lane.end))) >= len(vertices):
                    raise self._error(("levels", level, "lanes", number), f"has no vertex {last}")
                used |= {int(lane.start), int(lane.end)}
                (draft.add_both_ways if is_two_way else draft.edges.append)(Edge(lane))
                if mutex := parameters.get("mutex"):
                    draft.zones[str(mutex)] += _ends(lane)
                self._note_unmodelled(parameters)
        for number in sorted(used):  # the others are walls' corners, or other fleets' waypoints
            point, name, is_charger, parameters = vertices[number]
            draft.nodes[str(number)] = point = to_site(point)
            if cause := rules.point(point):
                raise self._error(("levels", level, "vertices", number), cause)
            if name:
                draft.add_place(name, point)
            draft.levels[str(number)] = str(level)
            if parameters.get("is_parking_spot") in _TRUE:
                draft.parking.append(str(number))
            if mutex := parameters.get("mutex"):
                draft.zones[str(mutex)].append(str(number))
            if is_charger:
                draft.add_charger(name or f"charger_{number}", point)
            self._note_unmodelled(parameters)
        self._note_other_places(lanes, level)
        if is_drawing:
            self._note_unmodelled(
                {"door_name": self._levels[level].get("doors"), "lift": self._top.get("lifts")}
            )

    def _note_other_places(self, lanes: dict[str, list[_Lane]], chosen: str) -> None:
        """Faults are passed over, as nothing else is read of the other levels."""
        for level, rows in self._levels.items():
            graphs = {int(end): each.graph for each in lanes[level] for end in _ends(each.lane)}
            vertices = rows.get("vertices")
            for number, row in enumerate(vertices if isinstance(vertices, list) else []):
                where = f"on the level {shown(level)}"
                if level == chosen:
                    where = f"in the graph of index {graphs[number]}" if number in graphs else ""
                with suppress(ValueError):
                    if name := _vertex(values.items(row)).name:
                        self._draft.elsewhere.setdefault(name, where or "on no lane")

    def _frame(self, level: str) -> Callable[[Point], Point]:
        """From the level's own coordinates to the building's."""
        try:
            system = _SYSTEMS(self._top.get("coordinate_system") or "reference_image")
        except ValueError as error:
            raise self._error(("coordinate_system",), str(error)) from error
        self._draft.declares_degrees = system == "wgs84"
        if system != "reference_image":
            return lambda point: point
        factor, shift = self._alignment(level)

        def to_metres(pixel: Point) -> Point:
            point = factor * complex(*pixel) + shift
            return point.real, -point.imag  # a picture's y runs downwards

        return to_metres

    def _alignment(self, level: str) -> tuple[complex, complex]:
        """The turn with the scale, and the shift. Fiducials tie a level to the reference level."""
        reference = self._top.get("reference_level_name") or next(iter(self._levels))
        if level != reference and isinstance(reference, str) and reference in self._levels:
            own, theirs = (dict(self._list(x, "fiducials", _fiducial)) for x in (level, reference))
            pairs = [(own[name], theirs[name]) for name in own if name in theirs]
            if len({pixel for pixel, _ in pairs}) > 1 and (scale := self._scale(reference)):
                here, there = (sum(side) / len(pairs) for side in zip(*pairs, strict=True))
                spread = sum(abs(a - here) ** 2 for a, _ in pairs) or 1.0
                turn = sum((b - there) * (a - here).conjugate() for a, b in pairs) / spread
                return scale * turn, scale * (there - turn * here)
        if not (scale := self._scale(level)):
            cause = "has no measurement, so its scale is unknown; add one in the traffic editor"
            raise self._error(("levels", level), cause)
        return scale, 0

    def _scale(self, level: str) -> float:
        """Metres per pixel, as the mean of the measurements; 0 without any."""
        points = [complex(*vertex.point) for vertex in self._list(level, "vertices", _vertex)]

        def scale_of(row: list[Any]) -> float:
            start, end, parameters = _edge(row)
            if max(start, end) >= len(points) or points[start] == points[end]:
                raise ValueError("must join two vertices that lie apart")
            if cause := rules.resolution(metres := values.number(parameters.get("distance"))):
                raise ValueError(f"distance: {cause}")
            return metres / abs(points[start] - points[end])

        scales = self._list(level, "measurements", scale_of)
        return sum(scales) / len(scales) if scales else 0.0

    def _list(self, level: str, key: str, parse: Callable[[list[Any]], T]) -> list[T]:
        field, rows, parsed = ("levels", level, key), self._levels[level].get(key), []
        if not values.is_blank(rows) and not isinstance(rows, list):
            raise self._error(field, f"must be a list, not {shown(rows)}")
        for number, row in enumerate(rows if isinstance(rows, list) else []):
            try:
                parsed.append(parse(values.items(row)))
            except ValueError as error:
                self._reader.flag((*field, number), str(error))
        self._reader.finish()
        return parsed

    def _note_unmodelled(self, parameters: dict[str, Any]) -> None:
        for key, feature in _UNMODELLED.items():
            if parameters.get(key):
                self._draft.leave_out(feature)

    def _error(self, field: Field, cause: str) -> InputError:
        return InputError.at(self._reader.place_of(field), cause)


def _ends(lane: Lane) -> tuple[str, str]:
    return lane.start, lane.end


def _is_drawn(vertex: object) -> bool:
    """A building has [x, y, z, name, parameters], and a navigation graph [x, y, parameters]."""
    return isinstance(vertex, list) and len(vertex) > 3


def _parameters(row: list[Any]) -> dict[str, Any]:
    """A building gives each as [type, value]."""
    given = row[-1] if row and isinstance(row[-1], dict) else {}
    plain = {k: v[1] if isinstance(v, list) and len(v) == 2 else v for k, v in given.items()}
    return {key: value for key, value in plain.items() if not values.is_blank(value)}


def _vertex(row: list[Any]) -> _Vertex:
    given = _parameters(row)
    name = values.text((row[3] if _is_drawn(row) else given.get("name")) or "")
    return _Vertex(position(row), name, values.flag(given.get("is_charger", False)), given)


def _edge(row: list[Any]) -> tuple[int, int, dict[str, Any]]:
    ends = [*map(values.whole_number, row[:2])]
    if len(ends) < 2 or min(ends) < 0 or not all(isinstance(rest, dict) for rest in row[2:]):
        raise ValueError("must be the numbers of two vertices, and a mapping of parameters")
    return ends[0], ends[1], _parameters(row)


def _lane(row: list[Any]) -> _Lane:
    start, end, given = _edge(row)
    reverse = _IN_REVERSE.get(str(given.get("orientation", given.get("orientation_constraint"))))
    lane = Lane(
        str(start), str(end), speed_limit=speed_limit(given.get("speed_limit", 0)), reverse=reverse
    )
    is_two_way = values.flag(given.get("bidirectional", given.get("is_bidirectional", False)))
    return _Lane(lane, values.whole_number(given.get("graph_idx", 0)), is_two_way, given)


def _fiducial(row: list[Any]) -> tuple[str, complex]:
    pixel = complex(*position(row))
    return values.text(row[-1] or ""), pixel
