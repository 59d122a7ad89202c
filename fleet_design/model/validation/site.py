"""Rules for grids, speed masks and lane graphs."""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence

import numpy as np

from fleet_design.model import limits
from fleet_design.model.site import OCCUPIED, UNKNOWN, Grid, Lane, SiteGraph, SpeedMask
from fleet_design.model.validation import rules
from fleet_design.model.validation.flaws import Field, Flaw, shown

_FACTOR = rules.Between(-limits.MAX_SPEED, limits.MAX_SPEED)
_SPEED_MASK: dict[str, rules.Rule] = {"base": _FACTOR, "multiplier": _FACTOR, "percent": rules.flag}
_LANE: dict[str, rules.Rule] = {
    "closed_to": rules.names,
    "speed_limit": rules.optional(rules.speed),
    "speed_share": rules.share,
    "reverse": rules.optional(rules.flag),
    "turns_at_start": rules.flag,
    "turns_at_end": rules.flag,
}


def map_size(columns: int, rows: int) -> str | None:
    if columns * rows <= limits.MAX_MAP_CELLS:
        return None
    factor = math.ceil(math.sqrt(columns * rows / limits.MAX_MAP_CELLS))
    return (
        f"has {columns:,} x {rows:,} cells; the limit is {limits.MAX_MAP_CELLS:,} in all, "
        f"so {how_to_shrink(factor)}"
    )


def how_to_shrink(factor: int | str = "n") -> str:
    return (
        "crop it and move 'origin' to its new bottom left corner, or shrink it: keep the darkest "
        f"of each {factor} x {factor} pixels, and multiply 'resolution' by {factor}"
    )


def _cells(cells: object) -> str | None:
    if not isinstance(cells, np.ndarray) or cells.ndim != 2 or cells.dtype.kind not in "iu":
        return "must be a two-dimensional array of whole numbers"
    if not cells.size:
        return "must not be empty"
    if cause := map_size(*cells.shape[::-1]):
        return cause
    for value in (int(cells.min()), int(cells.max())):
        if not UNKNOWN <= value <= OCCUPIED:
            return f"must be 0 to 100, or -1 for unknown, not {value}"
    return None


_GRID: dict[str, rules.Rule] = {
    "cells": _cells,
    "resolution": rules.resolution,
    "origin": rules.point,
}


def grid_flaws(grid: object, field: Field) -> Iterator[Flaw]:
    if isinstance(grid, Grid):
        yield from rules.broken(_GRID, grid, field)
    else:
        yield Flaw(field, f"must be a Grid, such as load_map returns, not {shown(grid)}")


def speed_mask_flaws(mask: object, field: Field) -> Iterator[Flaw]:
    if isinstance(mask, SpeedMask):
        yield from grid_flaws(mask.grid, field)
        yield from rules.broken(_SPEED_MASK, mask, field)
    else:
        yield Flaw(field, f"must be a SpeedMask, not {shown(mask)}")


def graph_size(nodes: int, edges: int) -> str | None:
    too_many_nodes = rules.too_many(nodes, limits.MAX_GRAPH_NODES, "nodes")
    return too_many_nodes or rules.too_many(edges, limits.MAX_GRAPH_EDGES, "edges")


def graph_flaws(graph: object, field: Field) -> Iterator[Flaw]:
    if not isinstance(graph, SiteGraph):
        yield Flaw(field, f"must be a SiteGraph, such as load_graph returns, not {shown(graph)}")
        return
    if not isinstance(graph.nodes, Mapping) or not isinstance(graph.lanes, Sequence):
        yield Flaw(field, "must have a mapping of nodes and a sequence of lanes")
        return
    if cause := graph_size(len(graph.nodes), len(graph.lanes) // 2):
        yield Flaw(field, cause)
        return
    if not graph.nodes:
        yield Flaw(field, "has no nodes")
    for node, position in graph.nodes.items():
        if cause := rules.point(position):
            yield Flaw((*field, "nodes"), f"{shown(node)}: {cause}")
    yield from _group_flaws(graph, field)
    for index, lane in enumerate(graph.lanes):
        place = (*field, "lanes", index)
        if not isinstance(lane, Lane):
            yield Flaw(place, f"must be a Lane, not {shown(lane)}")
            continue
        for end in (lane.start, lane.end):
            if end not in graph.nodes:
                yield Flaw(place, f"there is no node {shown(end)}")
        yield from rules.broken(_LANE, lane, place)


def _group_flaws(graph: SiteGraph, field: Field) -> Iterator[Flaw]:
    lists: list[tuple[str, object]] = [("parking", graph.parking), ("bends", graph.bends)]
    for key in ("stations", "zones", "levels"):
        if not isinstance(groups := getattr(graph, key), Mapping):
            yield Flaw((*field, key), f"must be a mapping, not {shown(groups)}")
        elif key != "levels":
            lists += [(key, nodes) for nodes in groups.values()]
    for key, nodes in lists:
        if not isinstance(nodes, tuple | list | frozenset):
            yield Flaw((*field, key), f"must list nodes, not {shown(nodes)}")
        else:
            strangers = (n for n in nodes if not (isinstance(n, Hashable) and n in graph.nodes))
            yield from (Flaw((*field, key), f"there is no node {shown(n)}") for n in strangers)
