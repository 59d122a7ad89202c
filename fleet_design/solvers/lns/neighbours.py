# cython: infer_types=True
"""Which tasks are near which."""

from typing import Any

import cython
from cython.cimports.libc.math import INFINITY

from fleet_design.solvers.compiled.arena import Arena
from fleet_design.solvers.compiled.arrays import Arrays

_MOST_NEIGHBOURS = 64


class Neighbours(Arena):
    """Lists are made on first use, so that a short search of many tasks starts at once."""

    def __init__(self, arrays: Arrays) -> None:
        self._arrays = arrays
        self._width = min(arrays.task_count, _MOST_NEIGHBOURS) + 1
        self._lists = self.ints(arrays.task_count * self._width)
        self._is_known = self.ints(arrays.task_count)
        self._distances = self.doubles(arrays.task_count)

    def of(self, task: int) -> Any:
        """The task, then the nearest that could share a robot with it, in order, then -1."""
        nearest = cython.address(self._lists[task * self._width])
        if not self._is_known[task]:
            self._measure_from(task)
            self._select_nearest(nearest)
            self._is_known[task] = True
        return nearest

    def _measure_from(self, task: int) -> None:
        count, distances = self._arrays.task_count, self._distances
        for other in range(count):
            distances[other] = INFINITY
        for index in range(self._arrays.vehicle_count):
            vehicle = self._arrays.vehicles[index]
            if vehicle.capable[task] and vehicle.max_count:
                row = cython.address(vehicle.lengths[task * vehicle.stride])
                for other in range(count):
                    length = min(row[other], 1e30) if vehicle.capable[other] else INFINITY
                    distances[other] = min(distances[other], length)
        distances[task] = -1.0

    def _select_nearest(self, nearest: Any) -> None:
        distances = self._distances
        found, limit = 0, INFINITY
        for other in range(self._arrays.task_count):
            if distances[other] < limit:
                place = found
                while place and distances[nearest[place - 1]] > distances[other]:
                    nearest[place] = nearest[place - 1]
                    place -= 1
                nearest[place] = other
                found = min(found + 1, self._width - 1)
                if found == self._width - 1:
                    limit = distances[nearest[found - 1]]
        nearest[found] = -1
