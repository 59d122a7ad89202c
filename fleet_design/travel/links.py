"""How points join a graph, and the shortest ways from one of them."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fleet_design.travel.router import Floats

_QUANTUM = 2.0**-32  # metres
_REMEMBERED_NODES = 2_000_000  # in the trees of the latest origins together, at 12 bytes each
_MOST_TREES = 1024


class Links(NamedTuple):
    """The nodes that one point is joined to, and each link's length in metres at full speed."""

    nodes: NDArray[np.intc]
    lengths: Floats

    @classmethod
    def of(cls, links: Iterable[tuple[int, float]]) -> "Links":
        """Of several links to one node, only the shortest."""
        lengths = dict(sorted(links, reverse=True))
        return cls(np.fromiter(lengths, np.intc), np.fromiter(lengths.values(), float))


class Tree(NamedTuple):
    """The shortest ways from one point: the length up to each node, and the node before it."""

    distances: Floats
    previous: NDArray[np.intc]  # -1 for the first

    def way(self, entries: Links) -> tuple[list[int], Floats]:
        """The nodes on the way to a point, with the length up to each and then the whole length."""
        totals = self.distances[entries.nodes] + entries.lengths
        if not np.isfinite(totals).any():
            return [], np.array([np.inf])
        nodes = [int(entries.nodes[totals.argmin()])]
        while (node := self.previous.item(nodes[-1])) >= 0:
            nodes.append(node)
        nodes.reverse()
        return nodes, np.append(self.distances[nodes], totals.min())


def trees_to_keep(node_count: int) -> int:
    return min(_REMEMBERED_NODES // (node_count + 1) + 1, _MOST_TREES)


def summable(lengths: ArrayLike) -> Floats:
    """Rounded up so that sums are exact in any order, and a route adds up to its matrix entry."""
    return np.asarray(np.ceil(np.divide(lengths, _QUANTUM)) * _QUANTUM)
