"""What a simulated robot can run into. It shares no code with the planner's clearances."""

import math

import numpy as np

from fleet_design.drivers.kinematics import Pose, rotate
from fleet_design.model import Grid

_OUTLOOK = 1.0  # metres beyond the disc that are looked at, to be spared the next looks


class Barrier:
    """A disc or a rectangle against a grid's blocked squares."""

    def __init__(
        self,
        grid: Grid,
        blocked: np.ndarray,
        radius: float,
        sides: tuple[float, float] | None = None,
    ) -> None:
        """A rectangle has its length and width as `sides`."""
        self._grid, self._blocked, self._sides = grid, blocked, sides
        self._radius = math.hypot(*sides) / 2 if sides else radius
        self._seen_from, self._room = (0.0, 0.0), 0.0

    def touches(self, pose: Pose) -> bool:
        if math.dist(pose[:2], self._seen_from) < self._room:
            return False
        east, north = self._squares_near(pose.x, pose.y)
        half = self._grid.resolution / 2
        gaps = np.hypot(np.maximum(0, np.abs(east) - half), np.maximum(0, np.abs(north) - half))
        self._seen_from = pose[:2]
        self._room = float(gaps.min(initial=self._radius + _OUTLOOK)) - self._radius
        if self._room > 0 or not self._sides:
            return self._room <= 0
        # They overlap unless an axis of the square or of the rectangle parts them.
        cos, sin = rotate(1.0, 0.0, pose.yaw)
        long, wide = self._sides[0] / 2, self._sides[1] / 2
        slanted = half * (abs(cos) + abs(sin))
        overlaps = (
            (np.abs(east) < half + long * abs(cos) + wide * abs(sin))
            & (np.abs(north) < half + long * abs(sin) + wide * abs(cos))
            & (np.abs(east * cos + north * sin) < long + slanted)
            & (np.abs(north * cos - east * sin) < wide + slanted)
        )
        return bool(overlaps.any())

    def _squares_near(self, x: float, y: float) -> tuple[np.ndarray, np.ndarray]:
        """The centres of the blocked ones, from the point."""
        grid = self._grid
        reach = (self._radius + _OUTLOOK) / grid.resolution
        column, row = (x - grid.origin[0]) / grid.resolution, (y - grid.origin[1]) / grid.resolution
        left, bottom = max(0, math.floor(column - reach)), max(0, math.floor(row - reach))
        right, top = max(0, math.floor(column + reach) + 1), max(0, math.floor(row + reach) + 1)
        rows, columns = self._blocked[bottom:top, left:right].nonzero()
        across, up = columns + (left + 0.5 - column), rows + (bottom + 0.5 - row)
        return across * grid.resolution, up * grid.resolution
