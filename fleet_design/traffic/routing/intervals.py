"""The times at which each node is free for one robot. Compiled: intervals.pxd gives the types."""

from typing import Any

import cython
import numpy as np
from cython.cimports.fleet_design.traffic.timing.reservation_table import ReservationTable
from cython.cimports.libc.math import INFINITY


class Intervals:
    """A node's safe intervals are numbered from `first` to `end`, once it has been looked at."""

    def __init__(self, points: Any, shapes: Any, margin: float, capacity: int) -> None:
        """`shapes` has the robot's at each node, or one for all."""
        self.points, self.shapes, self.margin = points, shapes, margin
        self.first, self.end = np.empty((2, len(points)), np.intc)
        self.nodes = np.empty(capacity, np.intc)
        self.opens, self.closes = np.empty((2, capacity))
        self._enter, self._leave = np.empty((2, 0))

    def reset(self, reservations: ReservationTable, robot: int) -> None:
        self.reservations, self.robot, self.count = reservations, robot, 0
        self.first[:] = -1
        if self._enter.shape[0] < reservations.found.shape[0]:
            self._enter, self._leave = np.empty((2, 2 * reservations.found.shape[0]))

    def look_at(self, node: int) -> bool:
        """Work out the node's intervals. False if there is no room left for them."""
        if self.first[node] >= 0:
            return True
        busy = self._sort_reservations(node)
        if self.count + busy >= self.nodes.shape[0]:
            return False
        self.first[node], free_from = self.count, -INFINITY
        for k in range(busy + 1):
            self.closes[self.count] = self._enter[k] if k < busy else INFINITY
            if self.closes[self.count] > free_from:
                self.nodes[self.count], self.opens[self.count] = node, free_from
                self.count += 1
            if k < busy:
                free_from = max(free_from, self._leave[k])
        self.end[node] = self.count
        return True

    def shape(self, node: int) -> Any:
        return cython.address(self.shapes[node if self.shapes.shape[0] > 1 else 0, 0])

    def _sort_reservations(self, node: int) -> int:
        """Others' holds on the node, by their beginning. One robot's passage mostly makes one."""
        busy, point = 0, cython.address(self.points[node, 0])
        for slot in range(
            self.reservations.find_between(self.robot, self.shape(node), point, point, 0.0)
        ):
            i = self.reservations.found[slot]
            enter = self.reservations.enter[i] - self.margin
            leave = self.reservations.leave[i] + self.margin
            k = busy
            while k > 0 and self._enter[k - 1] > enter:
                k -= 1
            if k > 0 and self._leave[k - 1] >= enter:
                self._leave[k - 1] = max(self._leave[k - 1], leave)
                continue
            k = busy
            while k > 0 and self._enter[k - 1] > enter:
                self._enter[k], self._leave[k] = self._enter[k - 1], self._leave[k - 1]
                k -= 1
            self._enter[k], self._leave[k] = enter, leave
            busy += 1
        return busy

    def opening(self, node: int, earliest: float, seconds: float, after: float) -> float:
        """The first time from which the node is free for so long, and until later than `after`."""
        if self.look_at(node):
            for k in range(self.first[node], self.end[node]):
                if after < self.closes[k] >= max(earliest, self.opens[k]) + seconds:
                    return max(earliest, self.opens[k])
        return INFINITY
