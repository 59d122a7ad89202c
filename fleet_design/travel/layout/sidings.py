"""The nodes of a layout at which a robot can stand while all others get by."""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy.spatial import KDTree

from fleet_design.model import Point
from fleet_design.travel.layout.lanes import TIE, Lanes
from fleet_design.travel.polyline import Floats
from fleet_design.travel.spacing import STEP
from fleet_design.vehicle import Footprint
from fleet_design.vehicle.footprint import HALVES, POINT, RADIUS
from fleet_design.vehicle.shapes import gaps

if TYPE_CHECKING:
    import networkx as nx


class Siding(NamedTuple):
    point: Point
    closes: tuple[Point, ...]  # the other nodes that nobody can pass while a robot stands there


@lru_cache(8)
def sidings(lanes: Lanes, footprint: Footprint, largest: float) -> list[Siding]:
    """The tips of dead ends, and a node of each loop that has a shorter way beside it.

    Each is clear of all other lanes, for a robot of the `largest` reach that drives or turns there.
    """
    import networkx as nx

    graph = nx.DiGraph()
    for lane in np.flatnonzero(lanes.is_open & (lanes.metres > TIE)):
        ends = (tuple(each[lane].tolist()) for each in (lanes.starts, lanes.ends))
        graph.add_edge(*ends, weight=lanes.metres[lane])
    if not graph:
        return []
    bends = set(map(tuple, lanes.nodes[lanes.is_bend].tolist()))
    plain = nx.Graph(graph.edges)  # a view of networkx 2 counts a two-way edge twice
    traffic, nodes_of = _traffic(list(plain.edges), footprint, largest)
    near, found = KDTree(traffic[:, :2]), []

    def is_clear(chain: list[Point], index: int) -> bool:
        own = {node for node in chain if plain.degree[node] <= 2}
        (x, y), (east, north) = chain[index], np.subtract(chain[index], chain[index - 1])
        shape = footprint.shapes(math.atan2(north, east))
        shape[0, POINT] = x, y, 0.0
        rows = near.query_ball_point((x, y), footprint.reach + largest)
        others = [row for row in rows if own.isdisjoint(nodes_of(row))]
        return bool((gaps(shape, traffic[others]) >= 0).all())

    for chain in _chains(plain):
        if plain.degree[chain[-1]] == 1:
            is_two_way = nx.is_path(graph, chain) and nx.is_path(graph, chain[::-1])
            if is_two_way and is_clear(chain, len(chain) - 1):
                found.append(Siding(chain[-1], ()))
        elif plain.degree[chain[0]] > 2 and chain[0] <= chain[-1] and _is_a_detour(graph, chain):
            inner = sorted(range(1, len(chain) - 1), key=lambda i: abs(2 * i + 1 - len(chain)))
            clear = (chain[i] for i in inner if chain[i] not in bends and is_clear(chain, i))
            if point := next(clear, None):
                found.append(Siding(point, tuple(chain[1:-1])))
    return found


def _traffic(
    edges: list[tuple[Point, Point]], footprint: Footprint, largest: float
) -> tuple[Floats, Callable[[int], tuple[Point, ...]]]:
    """The shapes of a robot all along the lanes and turning at each node, and for each the node
    that it is on, or else the two that it is between."""
    starts, ends = np.array(edges).swapaxes(0, 1)
    east, north = (ends - starts).T
    steps = np.ceil(np.hypot(east, north) / STEP).astype(int)
    edge = np.arange(len(edges)).repeat(steps + 1)
    shares = (np.arange(len(edge)) - np.searchsorted(edge, edge)) / steps[edge]
    shapes = footprint.shapes(np.where(shares % 1 > 0, np.arctan2(north, east)[edge], math.nan))
    shapes[:, :2] = starts[edge] + shares[:, None] * (ends - starts)[edge]
    shapes[:, RADIUS] = largest
    shapes[:, HALVES] += largest - footprint.reach
    return shapes, lambda row: edges[edge[row]][int(shares[row]) : 1 + math.ceil(shares[row])]


def _chains(plain: "nx.Graph") -> Iterator[list[Point]]:
    """The unbranched runs of nodes between junctions and tips, each in both directions."""
    for start in (node for node, degree in plain.degree if degree != 2):
        for following in plain[start]:
            chain = [start, following]
            while plain.degree[chain[-1]] == 2:
                chain += [node for node in plain[chain[-1]] if node != chain[-2]]
            yield chain


def _is_a_detour(graph: "nx.DiGraph", chain: list[Point]) -> bool:
    """Whether no shortest way runs through the chain."""
    import networkx as nx

    shorter = sum(math.dist(*pair) for pair in pairwise(chain)) - STEP
    if shorter <= math.dist(chain[0], chain[-1]):
        return False
    ways = [way for way in (chain, chain[::-1]) if nx.is_path(graph, way)]
    lengths = [nx.bidirectional_dijkstra(graph, way[0], way[-1])[0] for way in ways]
    return bool(max(lengths, default=math.inf) < shorter)
