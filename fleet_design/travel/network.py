"""Shortest ways through a graph, between points that are linked to its nodes."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from fleet_design.travel.min_plus import min_plus
from fleet_design.travel.router import Floats

_QUANTUM = 2.0**-32  # metres
_SOURCES_AT_ONCE = 64
_REMEMBERED_NODES = 2_000_000  # in the trees of the latest origins together, at 12 bytes each
_MOST_TREES = 1024


class Links(NamedTuple):
    """The nodes that one point or node is joined to, and how long each link is."""

    nodes: NDArray[np.intc]
    lengths: Floats


class Tree(NamedTuple):
    """The shortest ways from one point: the length up to each node, and the node before it."""

    distances: Floats
    previous: NDArray[np.intc]


def summable(lengths: ArrayLike) -> Floats:
    """Rounded up so that sums are exact in any order, and a route adds up to its matrix entry."""
    return np.asarray(np.ceil(np.divide(lengths, _QUANTUM)) * _QUANTUM)


def link_matrix(rows: Sequence[Links], node_count: int) -> csr_matrix:
    starts = np.cumsum([0, *(len(row.nodes) for row in rows)], dtype=np.intc)
    nodes = np.concatenate([np.empty(0, np.intc), *(row.nodes for row in rows)])
    lengths = np.concatenate([np.empty(0), *(row.lengths for row in rows)])
    return csr_matrix((lengths, nodes, starts), shape=(len(rows), node_count))


class Network:
    """A directed graph. Links and edges have `summable` lengths."""

    def __init__(self, edges: csr_matrix) -> None:
        self.edges = edges
        self.node_count: int = edges.shape[0]
        self.trees_to_keep = min(_REMEMBERED_NODES // (self.node_count + 1) + 1, _MOST_TREES)

    def shorten(self, lengths: Floats, exits: Sequence[Links], entries: Sequence[Links]) -> None:
        """Lower each of the (origins, destinations) lengths to that of the way through the graph.

        `exits` lead from each origin to nodes, and `entries` from nodes to each destination.
        """
        edges = self.edges
        if len(entries) < len(exits):  # search from the side that has fewer points
            edges, lengths, exits, entries = self._reversed, lengths.T, entries, exits
        last = link_matrix(entries, self.node_count)
        for first in range(0, len(exits), _SOURCES_AT_ONCE):
            batch = slice(first, first + _SOURCES_AT_ONCE)
            distances = self._search(edges, exits[batch])[0]
            best = lengths[batch].T.copy()
            min_plus(last.indptr, last.indices, last.data, distances.T.copy(), best)
            lengths[batch] = best.T

    def tree(self, exits: Links, horizon: float = np.inf) -> Tree:
        """Nodes beyond the horizon count as having no way to them."""
        (distances,), (previous,) = self._search(self.edges, [exits], horizon)
        return Tree(distances, previous)

    def way(self, tree: Tree, entries: Links) -> tuple[list[int], Floats]:
        """The nodes of the shortest way, with the length up to each and then the whole length."""
        distances, previous = tree
        totals = distances[entries.nodes] + entries.lengths
        if not np.isfinite(totals).any():
            return [], np.array([np.inf])
        nodes = [int(entries.nodes[totals.argmin()])]
        while previous[nodes[-1]] < self.node_count:
            nodes.append(int(previous[nodes[-1]]))
        nodes.reverse()
        return nodes, np.append(distances[nodes], totals.min())

    def _search(
        self, edges: csr_matrix, sources: Sequence[Links], horizon: float = np.inf
    ) -> tuple[Floats, NDArray]:
        """The sources join as nodes that nothing leads to, so that no way runs through one."""
        links = link_matrix(sources, self.node_count)
        size = self.node_count + len(sources)
        graph = csr_matrix(
            (
                np.append(edges.data, links.data),
                np.append(edges.indices, links.indices),
                np.append(edges.indptr, links.indptr[1:] + edges.indptr[-1]),
            ),
            shape=(size, size),
        )
        indices = np.arange(self.node_count, size)
        return dijkstra(graph, indices=indices, return_predecessors=True, limit=horizon)

    @cached_property
    def _reversed(self) -> csr_matrix:
        return self.edges.T.tocsr()
