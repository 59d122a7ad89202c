"""Which of a roadmap's nodes are joined.

Joining all that see each other gives the shortest paths, at a cost that grows with the square of
their number. So a map with many corners, such as a raw one from SLAM, is cut into tiles, and edges
stay within a tile and its margin. Paths cross from tile to tile at *gates*. Every open stretch of a
border has one, so no way is lost.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy.spatial import KDTree

from fleet_design.travel.links import summable
from fleet_design.travel.maps.outline import Outline
from fleet_design.travel.maps.raster import Bools, Indices
from fleet_design.travel.maps.sight import Sight
from fleet_design.travel.network import Network
from fleet_design.travel.router import Floats

_MOST_UNTILED = 4_000  # nodes; a clean map of a warehouse has about 1,000
_MOST_PER_TILE = 300  # smaller tiles save few edges, and their gates lengthen paths
_GATES_PER_SIDE = 4  # at least, and fewer than twice as many
_MARGIN = 0.08  # of a tile's side: short ways across a border need no gate
_GATE_PLAY = 2.0  # cells by which a gate may be moved, to lie above a lid
_VIEWERS_AT_ONCE = 256

_Edges = tuple[Indices, Indices, Floats]  # tails, heads and lengths


def connect(
    nodes: Floats, is_open: Bools, outline: Outline, sight: Sight
) -> tuple[Floats, Network]:
    """The nodes, with any gates among them, and the graph of them."""
    if len(nodes) <= _MOST_UNTILED:
        return nodes, _network(
            [*_edges(sight, nodes, np.arange(len(nodes)), len(nodes))], len(nodes)
        )
    whole = np.array([(0, 0), np.array(is_open.shape[::-1]) - 1])
    tiles = list(_split(nodes[:, :2], whole))
    cells = np.unique(np.vstack([_gates(tile, is_open) for tile in tiles]), axis=0)
    gates = np.array([outline.above_lids(cell + 0.5) for cell in cells]).reshape(-1, 2)
    nodes = np.vstack([nodes, np.pad(gates, ((0, 0), (0, 4)))])
    nodes = nodes[KDTree(nodes[:, :2], balanced_tree=False).indices]  # neighbours in memory too

    tree = KDTree(nodes[:, :2], balanced_tree=False)
    edges: list[_Edges] = []
    for low, high in tiles:
        centre, half = (low + high + 1) / 2, (high - low) / 2 + _GATE_PLAY
        near = np.array(
            tree.query_ball_point(centre, half.max() * (1 + 2 * _MARGIN), p=np.inf), int
        )
        offsets = (abs(nodes[near, :2] - centre) / half).max(axis=1, initial=0)
        inner, outer = near[offsets <= 1], near[(offsets > 1) & (offsets <= 1 + 2 * _MARGIN)]
        edges += _edges(sight, nodes, np.append(inner, outer), len(inner))
    return nodes, _network(edges, len(nodes))


def _split(points: Floats, tile: Indices) -> Iterator[Indices]:
    """A tile is its lowest and its highest cell. Neighbours share the cells of their border."""
    axis = int((tile[1] - tile[0]).argmax())
    middle = tile[:, axis].sum() // 2
    if len(points) <= _MOST_PER_TILE or middle == tile[0, axis]:
        yield tile
        return
    lower, upper = tile.copy(), tile.copy()
    lower[1, axis] = upper[0, axis] = middle
    is_lower = points[:, axis] < middle + 0.5
    yield from _split(points[is_lower], lower)
    yield from _split(points[~is_lower], upper)


def _gates(tile: Indices, is_open: Bools) -> Indices:
    """The cells on its border: evenly spaced ones, and the middle of each opening between them."""
    gates = []
    for axis, cells in enumerate((is_open, is_open.T)):
        first, last = tile[:, axis]
        # Spaced by a power of two, neighbours of different sizes share most of their gates.
        spacing = 2 ** int(math.log2(max((last - first) / _GATES_PER_SIDE, 1)))
        for across in tile[:, 1 - axis]:
            changes = np.diff(cells[across, first : last + 1], prepend=False, append=False)
            for start, stop in (np.flatnonzero(changes) + first).reshape(-1, 2).tolist():
                spaced = range(start + -start % spacing, stop, spacing)
                for along in spaced or [(start + stop) // 2]:
                    gates.append((across, along) if axis else (along, across))
    return np.array(gates, np.intp).reshape(-1, 2)


def _edges(sight: Sight, nodes: Floats, chosen: Indices, viewers: int) -> Iterator[_Edges]:
    """From each of the first so many chosen nodes to the later ones that it sees."""
    for first in range(0, viewers, _VIEWERS_AT_ONCE):
        rest = chosen[first:]
        targets = nodes[rest]
        lengths = np.full((min(_VIEWERS_AT_ONCE, viewers - first), len(rest)), np.inf)
        sight.look(targets[: len(lengths)], targets, lengths, True)
        rows, columns = np.nonzero(lengths < np.inf)
        yield rest[rows], rest[columns], lengths[rows, columns]


def _network(edges: list[_Edges], size: int) -> Network:
    """Both directions of each edge, once, though several tiles may have found it."""
    if not edges:
        return Network(size, [], [], [])
    tails, heads, lengths = map(np.concatenate, zip(*edges, strict=True))
    tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    kept = np.unique(tails * size + heads, return_index=True)[1]
    ends = np.array([tails[kept], heads[kept]], np.intc)
    return Network(size, ends.ravel(), ends[::-1].ravel(), np.tile(summable(lengths[kept]), 2))
