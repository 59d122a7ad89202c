"""Which zones a point is in. Compiled: zone_map.pxd gives the types."""

from collections.abc import Mapping
from typing import Any

import cython
import numpy as np
from cython.cimports.libc.math import floor

CELL = 0.1013  # metres: no round number, so that no sample falls on a border, to be rounded apart
_CELL = CELL  # as a C number


def cell_of(x: float, y: float, right: int = 0, up: int = 0) -> int:
    column = cython.cast(cython.longlong, floor(x / _CELL + 0.37)) + right
    return column * 4294967296 + cython.cast(cython.longlong, floor(y / _CELL + 0.37)) + up


class ZoneMap:
    """A label stands for the set of zones that a cell is in, and 0 for none.

    A zone for k robots has k tokens, and each robot always needs the same one. So two robots at two
    labels take turns if their numbers differ by a multiple of the labels' entry in `turns`.
    """

    def __init__(self, labels: Mapping[int, int], turns: Any) -> None:
        """`labels` are by cell. `turns` is 0 for labels that have no zone in common."""
        cells = sorted(labels)
        self._cells = np.array(cells, np.longlong)
        self._labels = np.array([labels[cell] for cell in cells], np.intc)
        self.turns = np.ascontiguousarray(turns, np.intc)

    def label(self, x: float, y: float, z: float) -> int:
        low, high = 0, self._cells.shape[0]
        if not high or z > 0:
            return 0
        cell = cell_of(x, y)
        while high - low > 1:
            middle = (low + high) >> 1
            if self._cells[middle] <= cell:
                low = middle
            else:
                high = middle
        return self._labels[low] if self._cells[low] == cell else 0

    def labels(self, points: Any) -> Any:
        labels = np.zeros(points.shape[0], np.intc)
        for i in range(points.shape[0] if self._cells.shape[0] else 0):
            labels[i] = self.label(points[i, 0], points[i, 1], points[i, 2])
        return np.asarray(labels)


NO_ZONES = ZoneMap({}, [[0]])
