"""What a simulated robot can run into. It shares no code with the planner's clearances."""

import math

import numpy as np

from fleet_design.model import Grid

_OUTLOOK = 1.0  # metres beyond the disc that are looked at, to be spared the next looks


class Barrier:
    """A disc against a grid's blocked squares."""

    def __init__(self, grid: Grid, blocked: np.ndarray, radius: float) -> None:
        self._grid, self._blocked, self._radius = grid, blocked, radius
        self._seen_from, self._room = (0.0, 0.0), 0.0

    def touches(self, x: float, y: float) -> bool:
        if math.dist((x, y), self._seen_from) < self._room:
            return False
        self._seen_from, self._room = (x, y), self._distance(x, y) - self._radius
        return self._room <= 0

    def _distance(self, x: float, y: float) -> float:
        """To the nearest blocked square, or as far as was looked."""
        grid, farthest = self._grid, self._radius + _OUTLOOK
        reach = farthest / grid.resolution
        column, row = (x - grid.origin[0]) / grid.resolution, (y - grid.origin[1]) / grid.resolution
        left, bottom = max(0, math.floor(column - reach)), max(0, math.floor(row - reach))
        right, top = max(0, math.floor(column + reach) + 1), max(0, math.floor(row + reach) + 1)
        rows, columns = self._blocked[bottom:top, left:right].nonzero()
        if not len(rows):
            return farthest
        across = np.maximum(0, np.abs(columns + (left + 0.5 - column)) - 0.5)
        up = np.maximum(0, np.abs(rows + (bottom + 0.5 - row)) - 0.5)
        return min(farthest, math.sqrt((across * across + up * up).min()) * grid.resolution)
