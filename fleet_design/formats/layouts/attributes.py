"""Nodes and edges with free attributes, as networkx and GraphML have them."""

import json
import math
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NamedTuple

from fleet_design.formats import values
from fleet_design.formats.layouts.curves import drawn_line, position
from fleet_design.formats.layouts.degrees import names_degrees
from fleet_design.formats.layouts.draft import Draft, Edge
from fleet_design.formats.layouts.floors import floor_of
from fleet_design.model import GeoOrigin, InputError, Lane, Point, SiteGraph
from fleet_design.model.validation import rules
from fleet_design.model.validation.flaws import closest, folded, shown
from fleet_design.model.validation.site import graph_size

if TYPE_CHECKING:
    import networkx as nx

Attributes = Mapping[Any, Any]


class Link(NamedTuple):
    """An edge. Its attribute `one_way` overrides `is_directed`."""

    start: str
    end: str
    is_directed: bool
    attributes: Attributes


def _closed_to(value: object) -> frozenset[str]:
    if isinstance(value, str):  # GraphML has no lists, so they arrive as "a; b" or "['a', 'b']"
        names = values.names(value.strip("[] ").replace(";", ","))
        return frozenset(name.strip("'\"") for name in names)
    return values.names(value)


def speed_limit(value: object) -> float | None:
    """In m/s. As in Nav2 and Open-RMF, 0 is no limit."""
    limit = values.number(value)
    if limit in (0, math.inf):
        return None
    return values.checked(values.number, rules.speed)(limit)


def stated_length(value: object) -> float | None:
    """It is only compared, so one that is no number does no harm."""
    with suppress(ValueError):
        return values.checked(values.number, rules.distance)(value)
    return None


EDGE_ATTRIBUTES: dict[str, Callable[[object], Any]] = {
    "one_way": values.flag,
    "closed_to": values.checked(_closed_to, rules.names),
    "speed_limit": speed_limit,
    "speed_share": values.checked(values.number, rules.share),
    "geometry": values.anything,
    "length": stated_length,
    "id": str,
    "in_reverse": values.flag,
    "turns_at_start": values.flag,
    "turns_at_end": values.flag,
}


def graph_from_networkx(graph: "nx.Graph", *, geo_origin: GeoOrigin | None = None) -> SiteGraph:
    """The lanes of any networkx graph: one per directed edge, two per undirected one.

    Nodes have `x` and `y`, or `pos`. Edges may have `closed_to` (names of robot types or kinds),
    `speed_limit` (m/s), `speed_share` (0 to 1), `geometry` (a line) and, in a directed graph,
    `one_way=False`. A graph in degrees needs `geo_origin`.
    """
    if cause := graph_size(len(graph), graph.number_of_edges()):
        raise InputError.at("graph", cause)
    draft = Draft("graph")
    draft.declares_degrees = names_degrees(graph.graph.get("crs"))
    of_nodes, of_edges = (graph.graph.get(f"{kind}_default", {}) for kind in ("node", "edge"))
    add_nodes(draft, [(str(node), of_nodes | given) for node, given in graph.nodes(data=True)])
    links = [
        Link(str(start), str(end), graph.is_directed(), of_edges | given)
        for start, end, given in graph.edges(data=True)
    ]
    add_edges(draft, links, keeps_direction=graph.is_directed())
    return draft.finish(geo_origin).graph


def add_nodes(draft: Draft, nodes: Collection[tuple[str, Attributes]]) -> None:
    """Each is a place by its id, and by its `name` or `label`."""
    labels = []
    for node, attributes in nodes:
        given = {folded(str(k)): v for k, v in attributes.items() if not values.is_blank(v)}
        try:
            if node in draft.nodes:
                raise ValueError("is a duplicate")
            draft.nodes[node] = draft.places[node] = point = _position(given, draft)
            draft.note_floor(node, floor_of(given.get("z", given.get("elevation")), given))
            labels.append((name := str(given.get("name", given.get("label", node))).strip(), point))
            if values.flag(given.get("ischarger", False)):
                draft.add_charger(name, point)
            _note_roles(draft, node, given)
        except ValueError as error:
            draft.flag("node", f"node {shown(node)}: {error}")
    for name, _ in labels:
        draft.places.pop(name, None)  # people go by what they see, so a label hides an id
    for name, point in labels:
        draft.add_place(name, point)
    for name, members in draft.stations.items():
        draft.places.setdefault(name, draft.nodes[members[0]])


def add_edges(draft: Draft, links: Collection[Link], *, keeps_direction: bool = True) -> None:
    spellings = _spellings(draft, {str(key) for link in links for key in link.attributes})
    unread = []
    for start, end, is_directed, attributes in links:
        try:
            given = _edge_values(attributes, spellings)
            one_way = given.pop("one_way", is_directed)
            if one_way and not keeps_direction:
                raise ValueError("one_way: an undirected graph keeps no direction; use a DiGraph")
        except ValueError as error:
            draft.flag("edge", f"edge {shown(start)} to {shown(end)}, {error}")
            continue
        try:
            line = drawn_line(given.pop("geometry", ()))
        except ValueError as error:
            line = ()
            unread.append(f"edge {shown(start)} to {shown(end)}, geometry: {error}")
        given["reverse"] = given.pop("in_reverse", None)
        length = given.pop("length", None)
        edge = Edge(Lane(start, end, **given), line, length)
        (draft.edges.append if one_way else draft.add_both_ways)(edge)
    if unread:
        draft.warn(f"{unread[0]}; all {len(unread):,} such edges run straight")


def _note_roles(draft: Draft, node: str, given: Attributes) -> None:
    if values.flag(given.get("isparking", False)):
        draft.parking.append(node)
    if values.flag(given.get("isbend", False)):
        draft.bends.add(node)
    for key, groups in ("instations", draft.stations), ("inzones", draft.zones):
        names = given.get(key, [])
        if isinstance(names, str):  # GraphML has no lists, so several are written as JSON
            names = json.loads(names) if names.startswith("[") else [names]
        for name in map(str, names if isinstance(names, list | tuple | set) else [names]):
            groups[name].append(node)


def _position(given: Attributes, draft: Draft) -> Point:
    pair: Any = given.get("pos", given.get("position"))
    latitude = given.get("latitude", given.get("lat"))
    longitude = given.get("longitude", given.get("lon", given.get("lng")))
    if "x" in given and "y" in given:
        pair = given["x"], given["y"]
    elif isinstance(pair, str):
        pair = pair.strip("[]() ").replace(",", " ").split()
    elif pair is None and latitude is not None and longitude is not None:
        pair, draft.declares_degrees = (longitude, latitude), True
    if not hasattr(pair, "__len__") or len(pair) != 2:
        raise ValueError("has no position; give it the attributes x and y, in metres")
    return position(pair)


def _spellings(draft: Draft, keys: Collection[str]) -> dict[str, str]:
    """Our name for each edge attribute that we read, whatever its case and spacing."""
    ours = {folded(name): name for name in EDGE_ATTRIBUTES} | {"wkt": "geometry"}
    spellings = {}
    for key in sorted(keys):
        if folded(key) in ours:
            spellings[key] = ours[folded(key)]
        elif guess := closest(key, EDGE_ATTRIBUTES.keys() - {"length", "id", "in_reverse"}):
            draft.warn(f"the edge attribute {shown(key)} is ignored; did you mean {guess!r}?")
    return spellings


def _edge_values(attributes: Attributes, spellings: Mapping[str, str]) -> dict[str, Any]:
    given = {}
    for key, value in attributes.items():
        if key in spellings and not values.is_blank(value):
            try:
                given[spellings[key]] = EDGE_ATTRIBUTES[spellings[key]](value)
            except ValueError as error:
                raise ValueError(f"{key}: {error}") from error
    return given
