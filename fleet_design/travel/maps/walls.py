"""Distances to a grid's blocked cells. Compiled: walls.pxd gives the types."""

from typing import Any

from cython.cimports.libc.math import sqrt


class Walls:
    """Interpolates distances that are given at the corners of square cells."""

    def __init__(self, distances: Any, origin: Any, cell: float, is_open: bool) -> None:
        """Beyond the cells there is ever more room if `is_open`, and else ever less."""
        self._distances = distances
        self._left, self._bottom = origin
        self._cell = cell
        self._outside = cell if is_open else -cell

    def _at(self, x: float, y: float) -> float:
        rows, columns = self._distances.shape[0], self._distances.shape[1]
        u, v = (x - self._left) / self._cell, (y - self._bottom) / self._cell
        inside_u, inside_v = min(max(u, 0.0), columns - 1.001), min(max(v, 0.0), rows - 1.001)
        beyond = max(abs(u - inside_u), abs(v - inside_v))
        column, row = int(inside_u), int(inside_v)
        u, v = inside_u - column, inside_v - row
        low = (1 - u) * self._distances[row, column] + u * self._distances[row, column + 1]
        high = (1 - u) * self._distances[row + 1, column] + u * self._distances[row + 1, column + 1]
        return (1 - v) * low + v * high + beyond * self._outside

    def along(self, ax: float, ay: float, bx: float, by: float, least: float) -> float:
        """The least distance on a line, or `least` if that is less."""
        length = sqrt((bx - ax) * (bx - ax) + (by - ay) * (by - ay))
        least, done = min(least, self._at(bx, by)), 0.0
        while done < length:
            share = done / length
            here = self._at(ax + share * (bx - ax), ay + share * (by - ay))
            least = min(least, here)
            done += max(here - least, 0.04)  # nothing nearer can lie within the difference
        return least

    def lower(self, starts: Any, ends: Any, least: Any) -> None:
        """`along` for many lines, in place."""
        for i in range(starts.shape[0]):
            least[i] = self.along(starts[i, 0], starts[i, 1], ends[i, 0], ends[i, 1], least[i])
