"""VDMA's Layout Interchange Format 1.0: one-way edges, with properties for each vehicle type."""

import math
import re
from collections.abc import Callable, Collection, Mapping
from functools import reduce
from operator import getitem
from typing import Any, NamedTuple

from fleet_design.formats import values
from fleet_design.formats.layouts.attributes import speed_limit
from fleet_design.formats.layouts.curves import Line, nurbs
from fleet_design.formats.layouts.draft import Draft, Edge
from fleet_design.formats.layouts.floors import Floor
from fleet_design.formats.reader import Reader, Schema
from fleet_design.model import InputError, Lane, Point
from fleet_design.model.validation import rules
from fleet_design.model.validation.flaws import Field, folded, shown

_Parsers = Mapping[str, Callable[[Any], Any]]
_Entries = list[tuple[Field, dict[str, Any]]]


def _schema(required: _Parsers, **optional: Callable[[Any], Any]) -> Schema:
    return Schema(required, optional, is_open=True)


_text, _list, _any = values.text, values.items, values.anything
_name = values.checked(values.text, rules.name)
_number = values.checked(values.number, rules.coordinate)
_NODE_TYPES, _EDGE_TYPES = "vehicleTypeNodeProperties", "vehicleTypeEdgeProperties"
_LATER_KEYS = "origins", "mobileRobotTypeNodeProperties", "mobileRobotTypeEdgeProperties"
_ALIGNED = 0.1  # radians by which an orientation may miss the direction of its edge
_FILE = _schema({"layouts": _list})
_LAYOUT = _schema(
    {"nodes": _list, "edges": _list}, layoutId=_text, layoutLevelId=_text, stations=_list
)
_NODE = _schema(
    {"nodeId": _text, "nodePosition": _any}, **{_NODE_TYPES: _list}, nodeName=_text, mapId=_text
)
_POINT = _schema({"x": _number, "y": _number}, weight=values.checked(values.number, rules.distance))
_AT_NODE = _schema({"vehicleTypeId": _name}, actions=_list, theta=_any)
_ACTION = _schema({"actionType": _text}, requirementType=_text)
_EDGE = _schema({"startNodeId": _text, "endNodeId": _text}, **{_EDGE_TYPES: _list}, edgeId=_any)
_ON_EDGE = _schema(
    {"vehicleTypeId": _name},
    maxSpeed=speed_limit,
    trajectory=_any,
    loadRestriction=_any,
    maxHeight=_any,
    vehicleOrientation=_any,
    orientationType=_any,
    rotationAtStartNodeAllowed=_any,
    rotationAtEndNodeAllowed=_any,
    actions=_list,
)
_TRAJECTORY = _schema(
    {"knotVector": lambda knots: [*map(_number, _list(knots))], "controlPoints": _list},
    degree=values.whole_number,
)
_STATION = _schema(
    {"stationId": _text, "interactionNodeIds": lambda ids: [*map(_text, _list(ids))]},
    stationName=_text,
)


class _Posture(NamedTuple):
    """As in a `Lane`."""

    reverse: bool | None = None
    turns_at_start: bool = True
    turns_at_end: bool = True


class _Node(NamedTuple):
    level: str
    point: Point
    name: str | None
    types: frozenset[str]  # of vehicles that may be there
    charges: frozenset[str]
    floor: Floor
    layout: str


def read_lif(reader: Reader, draft: Draft, robot_types: Collection[str]) -> None:
    try:
        _Lif(reader, draft).read(frozenset(robot_types))
    except InputError as error:
        # A later file that has all we need is read. The faults of one that has not would mislead.
        if reader.faults() and (version := _later_version(reader.document.data)):
            cause = f"is {version}, but this release reads LIF 1; export the layout as LIF 1.0.0"
            raise InputError.at(draft.source, cause) from error
        raise


def _later_version(data: dict[str, Any]) -> str | None:
    meta = data.get("metaInformation")
    claim = str(meta.get("lifVersion", "") if isinstance(meta, dict) else "")
    if (major := re.match(r"\s*[vV]?(\d{1,6})", claim)) and int(major[1]) > 1:
        return f"LIF of version {shown(claim)}"
    if key := _later_key(data):
        return f"LIF of a later version than 1.0.0, by its key {key!r}"
    return None


def _later_key(data: object) -> str | None:
    """Drafts of the next version still call themselves 1.0.0."""
    if isinstance(data, dict):
        own = next((key for key in _LATER_KEYS if key in data), None)
        return own or _later_key([data.get(key) for key in ("layouts", "nodes", "edges")])
    return next(filter(None, map(_later_key, data)), None) if isinstance(data, list) else None


class _Lif:
    def __init__(self, reader: Reader, draft: Draft) -> None:
        self._reader, self._draft = reader, draft
        self._nodes: dict[str, _Node] = {}
        self._nodes_restrict = self._edges_restrict = False  # some list a vehicle type
        self._unlisted: list[Field] = []  # the lists of types that are left out

    def read(self, catalogue: frozenset[str]) -> None:
        reader, draft = self._reader, self._draft
        top = reader.fields(reader.document.data, (), _FILE)
        layouts = self._entries((), top, "layouts", _LAYOUT)
        levels = [self._read_nodes(field, layout) for field, layout in layouts]
        reader.finish()
        options = {}
        for level, (_, layout) in zip(levels, layouts, strict=True):
            if layout["edges"]:
                options[level, None] = True
            if draft.level == layout.get("layoutId") and draft.level not in (None, *levels):
                draft.level = level
        chosen, _ = draft.choose(options)
        draft.nodes = {key: node.point for key, node in self._nodes.items() if node.level == chosen}
        for key in draft.nodes:
            draft.levels[key] = self._nodes[key].layout
            draft.note_floor(key, self._nodes[key].floor)

        edges, stations = [], []
        for level, (field, layout) in zip(levels, layouts, strict=True):
            if level == chosen:
                edges += self._entries(field, layout, "edges", _EDGE)
                stations += self._entries(field, layout, "stations", _STATION)
            else:
                self._note_other_places(level, layout)
        types = self._read_edges(edges, catalogue)
        self._name_places(stations, types, catalogue & types)
        reader.finish()

    def _read_edges(self, edges: _Entries, catalogue: frozenset[str]) -> frozenset[str]:
        """Returns the types that count. Editors that know no vehicle types list none anywhere."""
        uses = [self._types_entries(field, edge, _EDGE_TYPES, _ON_EDGE) for field, edge in edges]
        at_nodes = frozenset().union(*(self._nodes[key].types for key in self._draft.nodes))
        on_edges = frozenset(each["vehicleTypeId"] for entries in uses for _, each in entries)
        self._nodes_restrict, self._edges_restrict = bool(at_nodes), bool(on_edges)
        for field in self._unlisted if at_nodes or on_edges else ():
            self._reader.flag(field, "is missing")
        types = self._types_that_count(at_nodes or on_edges, catalogue)
        for (field, edge), entries in zip(edges, uses, strict=True):
            self._read_edge(field, edge, entries, types)
        bare = [field for (field, _), entries in zip(edges, uses, strict=True) if not entries]
        if on_edges and bare:
            message = f"lists no vehicle type, so none may use it; {len(bare):,} edges list none"
            self._reader.warn(bare[0], message)
        return types

    def _types_entries(
        self, field: Field, holder: dict[str, Any], key: str, schema: Schema
    ) -> _Entries:
        """A file without types may leave the lists out, but must not have them by another name."""
        given = reduce(getitem, field, self._reader.document.data)
        if key not in given:
            self._unlisted.append((*field, key))
            if any("propert" in other.lower() for other in given):
                self._reader.flag((*field, key), "is missing")
        return self._entries(field, holder, key, schema)

    def _note_other_places(self, level: str, layout: dict[str, Any]) -> None:
        """Faults are passed over, as nothing else is read of the other levels' stations."""
        for entry in [*layout["nodes"], *layout.get("stations", [])]:
            for key in "nodeId", "nodeName", "stationId", "stationName":
                if isinstance(entry, dict) and isinstance(name := entry.get(key), str):
                    self._draft.elsewhere.setdefault(name, f"on the level {shown(level)}")

    def _entries(self, field: Field, holder: dict[str, Any], key: str, schema: Schema) -> _Entries:
        """The sound entries of a list. The others are flagged."""
        places = [((*field, key, index), entry) for index, entry in enumerate(holder.get(key, []))]
        entries = [(place, self._reader.fields(entry, place, schema)) for place, entry in places]
        return [entry for entry in entries if entry[1].keys() >= schema.required.keys()]

    def _read_nodes(self, field: Field, layout: dict[str, Any]) -> str:
        """Returns the layout's level. Layouts that name none are on one if they share a map."""
        nodes = self._entries(field, layout, "nodes", _NODE)
        level: str = layout.get("layoutLevelId") or (nodes[0][1] if nodes else {}).get("mapId", "")
        for place, node in nodes:
            at = self._reader.fields(node["nodePosition"], (*place, "nodePosition"), _POINT)
            uses = self._types_entries(place, node, _NODE_TYPES, _AT_NODE)
            actions = {each["vehicleTypeId"]: self._actions(inner, each) for inner, each in uses}
            if any("theta" in each for _, each in uses):
                self._draft.leave_out("headings at nodes")
            charges = frozenset(name for name in actions if "startcharging" in actions[name])
            if node["nodeId"] in self._nodes:
                self._reader.flag((*place, "nodeId"), f"{shown(node['nodeId'])} is a duplicate")
            point = at.get("x", 0.0), at.get("y", 0.0)
            floor = Floor(level=None if "layoutLevelId" in layout else node.get("mapId"))
            self._nodes[node["nodeId"]] = _Node(
                level,
                point,
                node.get("nodeName"),
                frozenset(actions),
                charges,
                floor,
                layout.get("layoutId", ""),
            )
        return level

    def _actions(self, field: Field, properties: dict[str, Any]) -> set[str]:
        actions = [action for _, action in self._entries(field, properties, "actions", _ACTION)]
        if any(action.get("requirementType") == "REQUIRED" for action in actions):
            self._draft.leave_out("required actions")
        return {folded(action["actionType"]) for action in actions}

    def _types_that_count(self, named: frozenset[str], catalogue: frozenset[str]) -> frozenset[str]:
        """Those to which an edge is closed unless it lists them.

        A catalogue that uses none of the file's names is weighing other robots for the same lanes.
        """
        listed = ", ".join(map(shown, sorted(named)[:10]))
        spellings = {folded(name): name for name in named}
        for name in sorted(catalogue - named):
            if len(named) > 1 and (meant := spellings.get(folded(name))):
                self._reader.flag((), f"has the vehicle type {shown(meant)}, not {shown(name)}")
        if catalogue & named:
            if strangers := ", ".join(map(shown, sorted(catalogue - named)[:10])):
                self._draft.warn(f"has lanes only for {listed}, and so none for {strangers}")
            return catalogue
        if catalogue and len(named) > 1:
            self._draft.warn(
                f"no robot type has the name of one of its vehicle types, {listed}, "
                "so each may use the lanes of all"
            )
        return named if len(named) > 1 and not catalogue else frozenset()

    def _read_edge(
        self, field: Field, edge: dict[str, Any], uses: _Entries, types: frozenset[str]
    ) -> None:
        start, end = edge["startNodeId"], edge["endNodeId"]
        for key in "startNodeId", "endNodeId":
            if edge[key] not in self._nodes:
                self._reader.flag((*field, key), f"there is no node {shown(edge[key])}")
        if start not in self._draft.nodes or end not in self._draft.nodes:
            self._draft.leave_out("other floors")
            return
        ways: dict[tuple[float | None, Line, _Posture], set[str]] = {}
        id_ = str(edge.get("edgeId", ""))
        for place, each in uses:
            line = self._line((*place, "trajectory"), each.get("trajectory"))
            way = (
                each.get("maxSpeed"),
                line,
                self._posture(each, line or (self._nodes[start].point, self._nodes[end].point)),
            )
            ways.setdefault(way, set()).add(each["vehicleTypeId"])
            self._actions(place, each)
            for key, what in ("loadRestriction", "load restrictions"), ("maxHeight", "heights"):
                if key in each:
                    self._draft.leave_out(what)
        at_ends = self._nodes[start].types & self._nodes[end].types
        if not self._edges_restrict:
            if not self._nodes_restrict:
                self._draft.edges.append(Edge(Lane(start, end, id=id_)))
                return
            ways[None, (), _Posture()] = set(at_ends)
        for (limit, line, posture), listed in ways.items():
            allowed = listed & at_ends if self._nodes_restrict else listed
            closed_to = types - allowed if allowed else frozenset(["ground", "aerial"])
            self._draft.edges.append(
                Edge(Lane(start, end, closed_to, limit, 1.0, id_, *posture), line)
            )

    def _posture(self, given: dict[str, Any], line: Line) -> _Posture:
        """Files that released versions read stay readable, so an odd value is only warned of."""
        turns = [
            str(given.get(f"rotationAt{end}NodeAllowed", "BOTH")).upper()
            for end in ("Start", "End")
        ]
        if not {*turns} <= {"BOTH", "NONE"}:
            self._draft.leave_out("directions of rotation")
        reverse = None
        if "vehicleOrientation" in given:
            try:
                angle = _number(given["vehicleOrientation"])
            except ValueError:
                angle = math.pi / 2
            if str(given.get("orientationType")).upper() == "GLOBAL":
                angle -= math.atan2(line[1][1] - line[0][1], line[1][0] - line[0][0])
            if abs(math.sin(angle)) < _ALIGNED:
                reverse = math.cos(angle) < 0
            else:
                self._draft.leave_out("orientations other than forwards and backwards")
        return _Posture(reverse, turns[0] != "NONE", turns[1] != "NONE")

    def _line(self, field: Field, trajectory: object) -> Line:
        given = {} if trajectory is None else self._reader.fields(trajectory, field, _TRAJECTORY)
        controls = [point for _, point in self._entries(field, given, "controlPoints", _POINT)]
        if "knotVector" in given and len(controls) == len(given.get("controlPoints", [None])):
            points = [(point["x"], point["y"]) for point in controls]
            weights = [point.get("weight", 1.0) for point in controls]
            try:
                return nurbs(given.get("degree", 1), given["knotVector"], points, weights)
            except ValueError as error:
                self._reader.flag(field, str(error))
        return ()

    def _name_places(self, stations: _Entries, types: frozenset[str], ours: frozenset[str]) -> None:
        """A station's id goes before a node's, and ids before names, which need not be unique."""
        draft, nodes = self._draft, self._nodes
        labels, station_at = [], {}
        for field, station in stations:
            keys = station["interactionNodeIds"]
            if not keys or not nodes.keys() >= set(keys):
                self._reader.flag((*field, "interactionNodeIds"), "must list nodes of this file")
            elif keys := [key for key in keys if key in draft.nodes]:
                key = max(keys, key=lambda key: len(nodes[key].types & types))
                draft.add_place(station["stationId"], nodes[key].point)
                labels.append((station.get("stationName"), key))
                station_at[key] = station["stationId"]
                for name in filter(None, (station["stationId"], station.get("stationName"))):
                    draft.stations.setdefault(name, keys)
        labels = [(key, key) for key in draft.nodes] + labels
        for name, key in labels + [(nodes[key].name, key) for key in draft.nodes]:
            if name:
                draft.places.setdefault(name, nodes[key].point)
        for key, point in draft.nodes.items():
            if charges := nodes[key].charges & ours if ours else nodes[key].charges:
                draft.add_charger(station_at.get(key, key), point, charges if ours else None)
