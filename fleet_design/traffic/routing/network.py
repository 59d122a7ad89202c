"""Quickest ways over a roadmap with nobody on it. Compiled: network.pxd gives the types."""

from typing import Any

import numpy as np
from cython.cimports.fleet_design.traffic.routing.heap import Heap
from cython.cimports.libc.math import INFINITY


class Network:
    """Edges with their times, in the order of their tails. A closed one takes for ever."""

    def __init__(self, size: int, tails: Any, heads: Any, seconds: Any) -> None:
        nodes, back = np.arange(size + 1), np.argsort(heads, kind="stable")
        self.size, self.heads, self._back = size, heads, back
        self.firsts = np.searchsorted(tails, nodes).astype(np.intc)
        self._back_firsts = np.searchsorted(heads[back], nodes).astype(np.intc)
        self._back_tails = tails[back]
        self.set_times(seconds)

    def set_times(self, seconds: Any) -> None:
        self.seconds, self._back_seconds = seconds, seconds[self._back]

    def spread(self, field: Any) -> None:
        """Given the seconds to a goal from some nodes, fill in the others (Dijkstra)."""
        heap, done = Heap(), np.zeros(self.size, np.uint8)
        for node in range(self.size):
            if field[node] < INFINITY:
                heap.push(field[node], node)
        while heap.size:
            node = heap.pop()
            if done[node]:
                continue
            done[node] = 1
            for edge in range(self._back_firsts[node], self._back_firsts[node + 1]):
                tail, total = self._back_tails[edge], field[node] + self._back_seconds[edge]
                if total < field[tail]:
                    field[tail] = total
                    heap.push(total, tail)

    def descend(self, field: Any, node: int) -> list[int]:
        """The nodes of the quickest way from one to the field's goal."""
        nodes = []
        while node >= 0:
            nodes.append(node)
            best, least = -1, field[node] + 1e-9
            for edge in range(self.firsts[node], self.firsts[node + 1]):
                total = field[self.heads[edge]] + self.seconds[edge]
                if total < least and field[self.heads[edge]] < field[node]:
                    best, least = self.heads[edge], total
            node = best
        return nodes
