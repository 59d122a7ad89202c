"""GeoJSON: a Nav2 route graph, whose lines are one-way edges between points, or plain lines."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

from fleet_design.formats import values
from fleet_design.formats.layouts.attributes import EDGE_ATTRIBUTES, stated_length
from fleet_design.formats.layouts.curves import position
from fleet_design.formats.layouts.degrees import names_degrees
from fleet_design.formats.layouts.draft import Draft, Edge
from fleet_design.formats.layouts.floors import floor_of
from fleet_design.formats.layouts.junctions import Segment
from fleet_design.formats.reader import Reader, Schema
from fleet_design.model import InputError, Lane, Point
from fleet_design.model.validation import rules
from fleet_design.model.validation.flaws import Field, shown
from fleet_design.model.validation.site import graph_size

_Features = list[tuple[Field, dict[str, Any]]]
_Vertex = tuple[Point, object]  # with its height, if it has one


def _id(value: object) -> str:
    return values.text(value).removesuffix(".0")  # a GIS may store ids as real numbers


def _vertex(value: Any) -> _Vertex:
    return position(value), value[2] if len(value) > 2 else None


def _lines(value: object) -> list[list[_Vertex]]:
    """Nav2's own graphs have MultiLineStrings that are nested like LineStrings."""
    parts = values.items(value)
    is_nested = all(
        isinstance(part, list) and (not part or isinstance(part[0], list)) for part in parts
    )
    return [list(map(_vertex, part)) for part in (parts if is_nested else [parts])]


_COLLECTION = Schema({"features": values.items}, {"crs": values.anything}, is_open=True)
_POINT = Schema({"coordinates": lambda value: _vertex(values.items(value))}, is_open=True)
_LINE = Schema({}, {"coordinates": _lines}, is_open=True)
_PLACE = Schema(
    {},
    {"name": values.anything, "is_charger": values.flag, "is_parking": values.flag},
    is_open=True,
)
_FLOOR = Schema({}, dict.fromkeys(("level", "floor"), values.anything), is_open=True)
_NODE = Schema({"id": _id}, {"frame": values.text}, is_open=True)
_EDGE = Schema({"startid": _id, "endid": _id}, {"id": values.anything}, is_open=True)
_RULES = Schema(
    {},
    {
        "closed_to": EDGE_ATTRIBUTES["closed_to"],
        "abs_speed_limit": EDGE_ATTRIBUTES["speed_limit"],
        "speed_limit": values.checked(values.number, rules.Between(0, 100)),
        "length": stated_length,
    },
    is_open=True,
)
_DIRECTION = Schema({}, {"one_way": values.flag, "oneway": values.flag}, is_open=True)


def read_geojson(reader: Reader, draft: Draft) -> None:
    _GeoJson(reader, draft).read()


class _GeoJson:
    def __init__(self, reader: Reader, draft: Draft) -> None:
        self._reader, self._draft = reader, draft
        self._has_fractions = False

    def read(self) -> None:
        reader, draft = self._reader, self._draft
        top = reader.fields(reader.document.data, (), _COLLECTION)
        if isinstance(crs := top.get("crs"), dict) and isinstance(crs.get("properties"), dict):
            draft.declares_degrees = names_degrees(crs["properties"].get("name"))
        points = _with_geometry(top.get("features", []), "Point")
        lines = _with_geometry(top.get("features", []), "LineString", "MultiLineString")
        if cause := graph_size(len(points), len(lines)):
            raise InputError.at(draft.source, cause)
        is_plain = bool(lines) and not any(
            isinstance(given := line.get("properties"), dict) and given.keys() & _EDGE.required
            for _, line in lines
        )
        self._read_points(points, are_nodes=not is_plain)
        for field, feature in lines:
            (self._read_plain_line if is_plain else self._read_edge)(field, feature)
        reader.finish()

    def _read_points(self, points: _Features, *, are_nodes: bool) -> None:
        reader, draft = self._reader, self._draft
        frames = set()
        for field, feature in points:
            given = self._properties(field, feature, _PLACE)
            if are_nodes:
                given |= reader.fields(feature.get("properties"), (*field, "properties"), _NODE)
            geometry = reader.fields(feature["geometry"], (*field, "geometry"), _POINT)
            point, height = geometry.get("coordinates", ((0.0, 0.0), None))
            frames.add(given.get("frame", "map").lstrip("/"))
            if given.get("id") in draft.nodes:
                reader.flag((*field, "properties", "id"), f"{shown(given['id'])} is a duplicate")
            elif "id" in given:
                draft.nodes[given["id"]] = point
                floor = floor_of(height, self._properties(field, feature, _FLOOR))
                draft.note_floor(given["id"], floor)
                draft.parking += [given["id"]] * given.get("is_parking", False)
            names = [given[key] for key in ("name", "id") if isinstance(given.get(key), str)]
            for name in names:
                draft.add_place(name, point)
            if given.get("is_charger"):
                draft.add_charger(names[0] if names else "charger", point)
        if len(frames) > 1:
            listed = ", ".join(map(shown, sorted(frames)[:10]))
            reader.flag(("features",), f"the nodes must share one frame, but are in {listed}")
        elif frames - {"map"}:
            reader.warn(("features",), f"the frame {shown(*frames)} is taken to be the map's")

    def _read_edge(self, field: Field, feature: dict[str, Any]) -> None:
        reader, nodes = self._reader, self._draft.nodes
        ends = reader.fields(feature.get("properties"), (*field, "properties"), _EDGE)
        for key in _EDGE.required:
            if ends.get(key) not in nodes:
                reader.flag((*field, "properties", key), f"there is no node {shown(ends.get(key))}")
        lane, _, length = self._rules(field, feature)
        line = tuple(point for part in self._parts(field, feature) for point, _ in part)
        if ends.keys() >= _EDGE.required.keys():
            lane = replace(
                lane, start=ends["startid"], end=ends["endid"], id=str(ends.get("id", ""))
            )
            self._draft.edges.append(Edge(lane, line, length))

    def _read_plain_line(self, field: Field, feature: dict[str, Any]) -> None:
        """As drawn in a GIS: two-way unless it says otherwise, and joined where lines touch."""
        draft, lane = self._draft, self._rules(field, feature).lane
        level = self._properties(field, feature, _FLOOR)
        is_one_way = any(self._properties(field, feature, _DIRECTION).values())
        for part in self._parts(field, feature):
            names = [f"{x!r} {y!r}" for (x, y), _ in part]
            floors = [floor_of(height, level) for _, height in part]
            for name, (point, _), floor in zip(names, part, floors, strict=True):
                draft.nodes[name] = point
                draft.note_floor(name, floor)
            line, pieces = len(draft.segments), zip(pairwise(names), pairwise(floors), strict=True)
            draft.segments += [Segment(*ends, line, at) for ends, at in pieces]
            for way in [names] if is_one_way else [names, names[::-1]]:
                draft.edges += [Edge(replace(lane, start=a, end=b)) for a, b in pairwise(way)]

    def _parts(self, field: Field, feature: dict[str, Any]) -> list[list[_Vertex]]:
        geometry = self._reader.fields(feature["geometry"], (*field, "geometry"), _LINE)
        return list(geometry.get("coordinates", []))

    def _rules(self, field: Field, feature: dict[str, Any]) -> Edge:
        """An edge that still lacks its ends and its line."""
        given = self._properties(field, feature, _RULES)
        percent = given.get("speed_limit") or 100  # as in Nav2, 0 is no limit
        if percent <= 1 and not self._has_fractions:
            self._has_fractions = True
            self._reader.warn(
                (*field, "properties"),
                f"Nav2's speed_limit is in per cent, but {percent:g} is read as "
                f"{100 * percent:g}%, like all up to 1; for m/s use abs_speed_limit",
            )
        share = percent if percent <= 1 else percent / 100
        if cause := rules.share(share):
            self._reader.flag((*field, "properties", "speed_limit"), cause)
        closed_to = given.get("closed_to", frozenset())
        lane = Lane("", "", closed_to, given.get("abs_speed_limit"), share)
        return Edge(lane, stated_length=given.get("length"))

    def _properties(self, field: Field, feature: dict[str, Any], schema: Schema) -> dict[str, Any]:
        """Nav2 nests them in `metadata`, which a GIS table cannot."""
        field, properties = (*field, "properties"), feature.get("properties") or {}
        given = self._reader.fields(properties, field, schema)
        if isinstance(properties, dict) and (metadata := properties.get("metadata")):
            given |= self._reader.fields(metadata, (*field, "metadata"), schema)
        return given


def _with_geometry(features: list[Any], *types: str) -> _Features:
    return [
        (("features", index), feature)
        for index, feature in enumerate(features)
        if isinstance(feature, dict)
        and isinstance(feature.get("geometry"), dict)
        and feature["geometry"].get("type") in types
    ]
