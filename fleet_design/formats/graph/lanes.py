"""From a networkx graph to the model's lanes."""

import logging
import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from fleet_design.formats import values
from fleet_design.model import InputError, Lane, Point, SiteGraph
from fleet_design.model.validation import rules
from fleet_design.model.validation.flaws import Flaw, closest, folded, shown, summarise
from fleet_design.model.validation.site import graph_size

if TYPE_CHECKING:
    import networkx as nx

logger = logging.getLogger(__name__)


def _closed_to(value: object) -> frozenset[str]:
    if isinstance(value, str):  # GraphML has no lists, so they arrive as "a; b" or "['a', 'b']"
        names = values.names(value.strip("[] ").replace(";", ","))
        return frozenset(name.strip("'\"") for name in names)
    return values.names(value)


def _speed_limit(value: object) -> float | None:
    limit = values.number(value)
    if limit in (0, math.inf):  # as in Nav2, 0 is no limit
        return None
    return values.checked(values.number, rules.speed)(limit)


EDGE_ATTRIBUTES: dict[str, Callable[[object], Any]] = {
    "one_way": values.flag,
    "closed_to": values.checked(_closed_to, rules.names),
    "speed_limit": _speed_limit,
    "speed_share": values.checked(values.number, rules.share),
}


def graph_from_networkx(graph: "nx.Graph") -> SiteGraph:
    """The lanes of any networkx graph: one per directed edge, two per undirected one.

    Nodes have `x` and `y`, or `pos`. Edges may have `closed_to` (names of robot types or kinds),
    `speed_limit` (m/s), `speed_share` (0 to 1) and, in a directed graph, `one_way=False`.
    """
    return site_graph(graph, "graph")


def site_graph(graph: "nx.Graph", source: str) -> SiteGraph:
    """As `graph_from_networkx`, with faults placed in `source`."""
    if cause := graph_size(len(graph), graph.number_of_edges()):
        raise InputError.at(source, cause)
    flaws = [] if graph else [Flaw((), "has no nodes")]
    nodes: dict[str, Point] = {}
    for node, attributes in graph.nodes(data=True):
        try:
            if str(node) in nodes:
                raise ValueError("has the same name as another node")
            nodes[str(node)] = _position(graph.graph.get("node_default", {}) | attributes)
        except ValueError as error:
            flaws.append(Flaw(("node",), f"node {shown(str(node))}: {error}"))

    spellings = _spellings(graph, source)
    defaults = graph.graph.get("edge_default", {})
    lanes = []
    for start, end, attributes in graph.edges(data=True):
        try:
            given = _edge_values(defaults | attributes, spellings)
            one_way = given.pop("one_way", graph.is_directed())
            if one_way and not graph.is_directed():
                raise ValueError("one_way: an undirected graph keeps no direction; use a DiGraph")
        except ValueError as error:
            flaws.append(Flaw(("edge",), f"edge {shown(str(start))} to {shown(str(end))}, {error}"))
            continue
        lanes.append(lane := Lane(str(start), str(end), **given))
        if not one_way:
            lanes.append(replace(lane, start=lane.end, end=lane.start))
    if flaws:
        raise InputError(summarise(flaws, lambda _: source))
    unique = tuple(lane for lane in dict.fromkeys(lanes) if lane.start != lane.end)
    return SiteGraph(nodes, unique)


def _position(attributes: Mapping[str, Any]) -> Point:
    given = {str(key).strip().lower(): value for key, value in attributes.items()}
    pair: Any = given.get("pos", given.get("position"))
    if "x" in given and "y" in given:
        pair = given["x"], given["y"]
    elif isinstance(pair, str):
        pair = pair.strip("[]() ").replace(",", " ").split()
    if not hasattr(pair, "__len__") or len(pair) != 2:
        raise ValueError("has no position; give it the attributes x and y, in metres")
    x, y = map(values.number, pair)
    if cause := rules.point((x, y)):
        raise ValueError(cause)
    return x, y


def _spellings(graph: "nx.Graph", source: str) -> dict[str, str]:
    """Our name for each edge attribute that we read, whatever its case and spacing."""
    ours = {folded(name): name for name in EDGE_ATTRIBUTES}
    theirs = {key for *_, attributes in graph.edges(data=True) for key in attributes}
    spellings = {}
    for key in sorted(map(str, theirs | set(graph.graph.get("edge_default", ())))):
        if folded(key) in ours:
            spellings[key] = ours[folded(key)]
        elif guess := closest(key, EDGE_ATTRIBUTES):
            message = "%s: the edge attribute %s is ignored; did you mean %r?"
            logger.warning(message, source, shown(key), guess)
    return spellings


def _edge_values(attributes: Mapping[str, Any], spellings: Mapping[str, str]) -> dict[str, Any]:
    given = {}
    for key, value in attributes.items():
        if key in spellings and not values.is_blank(value):
            try:
                given[spellings[key]] = EDGE_ATTRIBUTES[spellings[key]](value)
            except ValueError as error:
                raise ValueError(f"{key}: {error}") from error
    return given
