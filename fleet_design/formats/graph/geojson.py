"""Nav2 route graphs, as `nav2_route` reads its GeoJSON: points are nodes, lines one-way edges."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from fleet_design.formats import values
from fleet_design.formats.graph.lanes import EDGE_ATTRIBUTES
from fleet_design.formats.reader import Reader, Schema
from fleet_design.formats.syntax import parse_json
from fleet_design.model import InputError, Point
from fleet_design.model.validation import rules
from fleet_design.model.validation.flaws import Field, shown
from fleet_design.model.validation.site import graph_size

if TYPE_CHECKING:
    import networkx as nx


def _id(value: object) -> str:
    return values.text(value).removesuffix(".0")  # a GIS may store ids as real numbers


def _coordinates(value: object) -> Point:
    return values.checked(values.point, rules.point)(values.items(value)[:2])


_COLLECTION = Schema({"features": values.items}, is_open=True)
_POINT = Schema({"coordinates": _coordinates}, is_open=True)
_NODE = Schema({"id": _id}, {"frame": values.text}, is_open=True)
_EDGE = Schema({"startid": _id, "endid": _id}, {"metadata": values.anything}, is_open=True)
_RULES = Schema(
    {},
    {
        "closed_to": EDGE_ATTRIBUTES["closed_to"],
        "abs_speed_limit": EDGE_ATTRIBUTES["speed_limit"],
        "speed_limit": values.checked(values.number, rules.Between(0, 100)),
    },
    is_open=True,
)


def parse_geojson(path: Path, text: str) -> "nx.MultiDiGraph":
    import networkx as nx

    if cause := graph_size(text.count('"Point"'), text.count('"startid"')):
        raise InputError.at(path, cause)
    reader = Reader(parse_json(path, text, is_large=True))
    features = reader.fields(reader.document.data, (), _COLLECTION).get("features", [])
    graph = nx.MultiDiGraph()
    frames = set()
    for field, feature in _with_geometry(features, "Point"):
        node = reader.fields(feature.get("properties"), (*field, "properties"), _NODE)
        point = reader.fields(feature["geometry"], (*field, "geometry"), _POINT)
        frames.add(node.get("frame", "map").lstrip("/"))
        if node.get("id") in graph:
            reader.flag((*field, "properties", "id"), f"{shown(node['id'])} is a duplicate")
        elif "id" in node:
            graph.add_node(node["id"], pos=point.get("coordinates"))
    if len(frames) > 1:
        listed = ", ".join(map(shown, sorted(frames)[:10]))
        reader.flag(("features",), f"the nodes must share one frame, but are in {listed}")
    elif frames - {"map"}:
        reader.warn(("features",), f"the frame {shown(*frames)} is taken to be the map's")

    for field, feature in _with_geometry(features, "LineString", "MultiLineString"):
        _add_edge(graph, reader, feature.get("properties"), (*field, "properties"))
    reader.finish()
    return graph


def _with_geometry(features: list[Any], *types: str) -> list[tuple[Field, dict[str, Any]]]:
    return [
        (("features", index), feature)
        for index, feature in enumerate(features)
        if isinstance(feature, dict)
        and isinstance(feature.get("geometry"), dict)
        and feature["geometry"].get("type") in types
    ]


def _add_edge(graph: "nx.MultiDiGraph", reader: Reader, properties: object, field: Field) -> None:
    """As in Nav2, it runs straight between its nodes, whatever line was drawn."""
    edge = reader.fields(properties, field, _EDGE)
    given = reader.fields(properties, field, _RULES)  # a GIS table has no nested metadata
    given |= reader.fields(edge.get("metadata", {}), (*field, "metadata"), _RULES)
    for key in ("startid", "endid"):
        if edge.get(key) not in graph:
            reader.flag((*field, key), f"there is no node {shown(edge.get(key))}")
    percent = given.get("speed_limit") or 100  # as in Nav2, 0 is no limit
    if percent <= 1 and not graph.graph.get("has_fractions"):
        graph.graph["has_fractions"] = True
        reader.warn(
            field,
            f"Nav2's speed_limit is in per cent, but {percent:g} is read as {100 * percent:g}%, "
            "like all up to 1; for m/s use abs_speed_limit",
        )
    if edge.get("startid") in graph and edge.get("endid") in graph:
        graph.add_edge(
            edge["startid"],
            edge["endid"],
            closed_to=given.get("closed_to"),
            speed_limit=given.get("abs_speed_limit"),
            speed_share=percent if percent <= 1 else percent / 100,
        )
