"""Shortest ways through a directed graph. Compiled: network.pxd gives the types."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from cython.cimports.fleet_design.travel.heap import Heap
from cython.cimports.libc.math import INFINITY

from fleet_design.travel.links import Links, Tree


class Network:
    """Edges with their lengths, kept in the order of their tails. A closed one is infinite."""

    def __init__(self, size: int, tails: Any, heads: Any, lengths: Any) -> None:
        self.size, self._order = size, np.argsort(tails, kind="stable")
        self._tails = np.asarray(tails, np.intc)[self._order]
        self.heads = np.asarray(heads, np.intc)[self._order]
        self.firsts = np.searchsorted(self._tails, np.arange(size + 1)).astype(np.intc)
        self._reversed: Any = None
        self.set_lengths(lengths)

    def set_lengths(self, lengths: Any) -> None:
        self.lengths = np.asarray(lengths, float)[self._order]
        if self._reversed is not None:
            self._reversed.set_lengths(self.lengths)

    def reversed(self) -> "Network":
        if self._reversed is None:
            self._reversed = Network(self.size, np.asarray(self.heads), self._tails, self.lengths)
        network: Network = self._reversed
        return network

    def spread(self, distances: Any, previous: Any = None, horizon: float = np.inf) -> None:
        """Given the distances of some nodes, fill in the others up to the horizon (Dijkstra)."""
        heap, done = Heap(), np.zeros(self.size, np.uint8)
        for node in range(self.size):
            if distances[node] < INFINITY:
                heap.push(distances[node], node)
        while heap.size:
            node = heap.pop()
            if done[node]:
                continue
            done[node] = 1
            for edge in range(self.firsts[node], self.firsts[node + 1]):
                head, total = self.heads[edge], distances[node] + self.lengths[edge]
                if total < distances[head] and total <= horizon:
                    distances[head] = total
                    heap.push(total, head)
                    if previous is not None:
                        previous[head] = node

    def tree(self, exits: Links, horizon: float = np.inf) -> Tree:
        """The shortest ways from a point with these links to the graph."""
        tree = Tree(np.full(self.size, np.inf), np.full(self.size, -1, np.intc))
        np.minimum.at(tree.distances, exits.nodes, exits.lengths)
        self.spread(tree.distances, tree.previous, horizon)
        return tree

    def shorten(self, matrix: Any, exits: Sequence[Links], entries: Sequence[Links]) -> None:
        """Lower each of the (origins, destinations) lengths to that of the way through the graph.

        `exits` lead from each origin to nodes, and `entries` from nodes to each destination.
        """
        if len(entries) < len(exits):  # search from the side that has fewer points
            self.reversed().shorten(matrix.T, entries, exits)
        elif exits:
            firsts = np.cumsum([0] + [len(each.nodes) for each in entries], dtype=np.intc)
            nodes = np.concatenate([each.nodes for each in entries], dtype=np.intc)
            links = np.concatenate([each.lengths for each in entries])
            for row, each in zip(matrix, exits, strict=True):
                _lower(row, self.tree(each).distances, firsts, nodes, links)

    def descend(self, to_go: Any, node: int) -> list[int]:
        """The nodes of the shortest way from one on, given each node's distance to the goal."""
        nodes = []
        while node >= 0:
            nodes.append(node)
            best, least = -1, to_go[node] + 1e-9
            for edge in range(self.firsts[node], self.firsts[node + 1]):
                total = to_go[self.heads[edge]] + self.lengths[edge]
                if total < least and to_go[self.heads[edge]] < to_go[node]:
                    best, least = self.heads[edge], total
            node = best
        return nodes


def _lower(row: Any, distances: Any, firsts: Any, nodes: Any, links: Any) -> None:
    for column in range(row.shape[0]):
        least = row[column]
        for link in range(firsts[column], firsts[column + 1]):
            least = min(least, distances[nodes[link]] + links[link])
        row[column] = least
