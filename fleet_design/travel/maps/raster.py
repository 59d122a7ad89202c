"""The one grid on which a map and masks of any resolution and origin are combined."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fleet_design.model import Grid, Point
from fleet_design.travel.maps.ground import Ground
from fleet_design.travel.router import Floats

Bools = NDArray[np.bool_]
Bytes = NDArray[np.uint8]
Indices = NDArray[np.intp]

_AFFORDABLE_CELLS = 2_000_000  # a map is not refined beyond this many
_MOST_HALVINGS = 3
_CELLS_PER_RADIUS = 8
_CELL_FOR_A_POINT = 0.025  # metres, where there is no radius to go by
_ROUNDING = 1e-6  # cells


@dataclass(frozen=True)
class Raster:
    """Square cells. In cell coordinates, cell [row, column] spans x from column to column + 1.

    The outermost cells stand for all that lies beyond them: blocked around a map, else free.
    """

    origin: Point
    cell: float
    shape: tuple[int, int]
    bounded: bool

    @classmethod
    def over(cls, ground: Ground) -> "Raster":
        """Aligned with the ground's first grid, and finer than it where that is cheap."""
        if not ground.grids:
            return cls((0.0, 0.0), 1.0, (1, 1), bounded=False)
        cell = ground.grids[0].resolution
        wanted = ground.radius / _CELLS_PER_RADIUS or _CELL_FOR_A_POINT
        wanted = min(wanted, *(grid.resolution for grid in ground.grids))
        for _ in range(_MOST_HALVINGS):
            if cell > wanted and cls._with_cell(ground, cell / 2).size <= _AFFORDABLE_CELLS:
                cell /= 2
        # Masks that lie far apart, or a vast radius, must not fill the memory with open sky.
        most = max(_AFFORDABLE_CELLS, 4 * sum(grid.cells.size for grid in ground.grids))
        while cls._with_cell(ground, cell).size > most:
            cell *= 2
        return cls._with_cell(ground, cell)

    @classmethod
    def _with_cell(cls, ground: Ground, cell: float) -> "Raster":
        extents = np.array([grid.extent for grid in ([ground.map] if ground.map else ground.grids)])
        anchor = np.array(ground.grids[0].origin)
        rim = 1 if ground.map else math.ceil(ground.radius / cell) + 4
        low = np.floor((extents[:, ::2].min(axis=0) - anchor) / cell + _ROUNDING) - rim
        high = np.ceil((extents[:, 1::2].max(axis=0) - anchor) / cell - _ROUNDING) + rim
        x, y = (anchor + low * cell).tolist()
        columns, rows = high - low
        return cls((x, y), cell, (int(rows), int(columns)), bounded=ground.map is not None)

    @property
    def size(self) -> int:
        return self.shape[0] * self.shape[1]

    def to_cells(self, points: Floats | Point) -> Floats:
        cells = (np.asarray(points, dtype=float) - self.origin) / self.cell
        if self.bounded:  # a point on the map's very edge is on the map
            inside = cells.clip(1 + _ROUNDING, np.array(self.shape[::-1]) - 1 - _ROUNDING)
            cells = np.where(abs(inside - cells) < 2 * _ROUNDING, inside, cells)
        return cells

    def to_metres(self, cells: Floats) -> Floats:
        return cells * self.cell + self.origin

    def index(self, cells: Floats) -> tuple[Indices, Indices]:
        """The row and the column that hold each point, given in cell coordinates."""
        whole = cells.clip(0, np.array(self.shape[::-1]) - 1).astype(np.intp)
        return whole[..., 1], whole[..., 0]

    def borders_in(self, grid: Grid) -> tuple[Floats, Floats]:
        """The borders of the rows and of the columns, in the grid's own cell coordinates."""
        rows, columns = self.shape
        ys = self.origin[1] - grid.origin[1] + np.arange(rows + 1) * self.cell
        xs = self.origin[0] - grid.origin[0] + np.arange(columns + 1) * self.cell
        return ys / grid.resolution, xs / grid.resolution

    def highest(self, values: Bytes, grid: Grid) -> Bytes:
        """For each cell, the highest value among the grid's cells that it overlaps, or 0."""
        values = np.pad(values, 1)
        for axis, borders in enumerate(self.borders_in(grid)):
            top = values.shape[axis] - 1
            first = (np.floor(borders[:-1] + _ROUNDING) + 1).clip(0, top).astype(np.intp)
            last = np.ceil(borders[1:] - _ROUNDING).clip(0, top).astype(np.intp)
            highest = values.take(first, axis)
            for step in range(1, (last - first).max() + 1):
                np.maximum(highest, values.take(np.minimum(first + step, last), axis), out=highest)
            values = highest
        return np.ascontiguousarray(values)
