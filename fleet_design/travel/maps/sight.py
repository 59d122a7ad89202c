"""Straight lines across the raster, in cell coordinates. Compiled: sight.pxd gives the types."""

import cython
import numpy as np
from cython.cimports.libc.math import fabs, sqrt

from fleet_design.travel.maps.raster import Bytes
from fleet_design.travel.router import Floats

_INFINITY = float("inf")
_GRAZING = 1e-4  # cells: a line that misses a tangent by less still counts as one


class Sight:
    """Measures lines through cells of several kinds. Kind 0 is blocked.

    A cell's length of kind k costs `prices[k]`. Beyond the raster, its first cell's kind goes on.
    """

    def __init__(self, kinds: Bytes, prices: Floats) -> None:
        self._kinds = kinds
        self._prices = prices
        self._rows, self._columns = kinds.shape
        self._strides = np.ones((2, *kinds.shape), dtype=np.uint8)
        with cython.nogil:
            self._measure_strides(0)
            self._measure_strides(1)

    def _measure_strides(self, upward: int) -> None:
        """The side of the largest square of one kind that opens to the right of each cell, and
        up or down. A line crosses such a square in one step, even where it runs along a wall."""
        for step in range(1, self._rows):
            row = self._rows - 1 - step if upward else step
            ahead = row + 1 if upward else row - 1
            for column in range(self._columns - 2, -1, -1):
                kind = self._kinds[row, column]
                if (
                    kind == self._kinds[row, column + 1]
                    and kind == self._kinds[ahead, column]
                    and kind == self._kinds[ahead, column + 1]
                ):
                    least = min(
                        self._strides[upward, row, column + 1],
                        self._strides[upward, ahead, column],
                        self._strides[upward, ahead, column + 1],
                    )
                    self._strides[upward, row, column] = min(least + 1, 255)

    def length(self, ax: float, ay: float, bx: float, by: float) -> float:
        """The cost of one line, the same in both directions; infinite if it is blocked."""
        return self._trace(ax, ay, bx, by)

    def fill(self, starts: Floats, ends: Floats, lengths: Floats, mirrored: bool) -> None:
        """Write the cost from each start to each end. `mirrored`: they are the same points."""
        with cython.nogil:
            for i in range(starts.shape[0]):
                for j in range(i + 1 if mirrored else ends.shape[0]):
                    length = self._trace(starts[i, 0], starts[i, 1], ends[j, 0], ends[j, 1])
                    lengths[i, j] = length
                    if mirrored:
                        lengths[j, i] = length

    def look(self, viewers: Floats, nodes: Floats, lengths: Floats, onward: bool) -> None:
        """Write the cost from each viewer to the nodes at which a taut path from it could bend.

        Both are rows of x, y and the two directions in which an obstacle's outline leaves them.
        Where there is no outline, those are zero. `onward`: only to nodes of a higher index.
        """
        with cython.nogil:
            for i in range(viewers.shape[0]):
                x, y = viewers[i, 0], viewers[i, 1]
                for j in range(i + 1 if onward else 0, nodes.shape[0]):
                    dx, dy = nodes[j, 0] - x, nodes[j, 1] - y
                    if _is_tangent(
                        dx, dy, viewers[i, 2], viewers[i, 3], viewers[i, 4], viewers[i, 5]
                    ) & _is_tangent(dx, dy, nodes[j, 2], nodes[j, 3], nodes[j, 4], nodes[j, 5]):
                        lengths[i, j] = self._trace(x, y, nodes[j, 0], nodes[j, 1])

    def _trace(self, ax: float, ay: float, bx: float, by: float) -> float:
        if bx < ax or (bx == ax and by < ay):
            ax, ay, bx, by = bx, by, ax, ay
        dx, dy = bx - ax, by - ay
        if not dx + fabs(dy) < _INFINITY:
            return _INFINITY
        upward = dy >= 0
        per_x, per_y = 1 / max(dx, 1e-100), 1 / max(fabs(dy), 1e-100)

        # The line is on the raster from the share `done` of its length to the share `end`.
        low, high = (-ay, self._rows - ay) if upward else (ay - self._rows, ay)
        done = max(0.0, -ax * per_x, low * per_y)
        end = min(1.0, (self._columns - ax) * per_x, high * per_y)
        total = 0.0
        if done > 0 or end < 1:
            if self._kinds[0, 0] == 0:
                return _INFINITY
            total = (1 - max(end - done, 0.0)) * self._prices[self._kinds[0, 0]]

        column = _cell(ax + done * dx, 0, self._columns - 1)
        row = _cell(ay + done * dy, 0, self._rows - 1)
        while done < end and column < self._columns and 0 <= row < self._rows:
            kind = self._kinds[row, column]
            if kind == 0:
                return _INFINITY
            stride = self._strides[upward, row, column]
            exit_x = (column + stride - ax) * per_x
            exit_y = (row + stride - ay if upward else ay - (row + 1 - stride)) * per_y
            reached = min(exit_x, exit_y)
            if reached > end - 1e-13:
                reached = end
            total += (reached - done) * self._prices[kind]
            done = reached
            # Leaving by one side only, a line cannot slip between cells that meet at a corner.
            if exit_x <= exit_y:
                column += stride
                if upward:
                    row = _cell(ay + done * dy, row, row + stride - 1)
                else:
                    row = _cell(ay + done * dy, row - stride + 1, row)
            else:
                row += stride if upward else -stride
                column = _cell(ax + done * dx, column, column + stride - 1)
        return total * sqrt(dx * dx + dy * dy)


def _is_tangent(dx: float, dy: float, ux: float, uy: float, vx: float, vy: float) -> bool:
    """Whether the directions u and v lie on one side of the line along d."""
    before, after = ux * dy - uy * dx, vx * dy - vy * dx
    return (min(before, after) > -_GRAZING) | (max(before, after) < _GRAZING)


def _cell(position: float, low: int, high: int) -> int:
    return int(min(max(position, low), high))
