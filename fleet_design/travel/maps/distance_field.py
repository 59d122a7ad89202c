"""How far each cell of the raster is from the nearest obstacle."""

import math

import numpy as np
from numpy.typing import NDArray

from fleet_design.model import Grid
from fleet_design.travel.maps.raster import Bools, Raster

Clearances = NDArray[np.float32]

_ROWS_AT_ONCE = 64  # few enough to stay in the processor's cache


def clearances(raster: Raster, grid: Grid, blocked: Bools, limit: float) -> Clearances:
    """From each cell's centre to the edge of the grid's nearest blocked cell, up to `limit`.

    Both are in raster cells. Unlike scipy's distance transform, this measures to squares and not
    to their centres, and is exact between grids that do not line up.
    """
    scale = grid.resolution / raster.cell
    ys, xs = (((b[:-1] + b[1:]) / 2).astype(np.float32) for b in raster.borders_in(grid))
    along_rows = _gaps_along_rows(blocked, xs) ** 2
    last_row = len(blocked) - 1
    reach = min(math.ceil(limit / scale), last_row)
    squares = np.full(raster.shape, (limit / scale) ** 2, dtype=np.float32)
    for first in range(0, len(ys), _ROWS_AT_ONCE):
        block, y = squares[first : first + _ROWS_AT_ONCE], ys[first : first + _ROWS_AT_ONCE]
        own_rows = y.clip(0, last_row).astype(np.intp)
        for offset in range(-reach, reach + 1):
            rows = (own_rows + offset).clip(0, last_row)
            candidates = along_rows[rows]
            candidates += _gap(y, rows.astype(np.float32))[:, None] ** 2
            np.minimum(block, candidates, out=block)
    np.sqrt(squares, out=squares)
    squares *= scale
    return squares


def _gaps_along_rows(blocked: Bools, xs: Clearances) -> Clearances:
    """In each row, from each x to the nearest blocked cell of that row."""
    columns = np.arange(blocked.shape[1], dtype=np.float32)
    own_columns = xs.clip(0, len(columns) - 1).astype(np.intp)
    gaps = np.empty((len(blocked), len(xs)), dtype=np.float32)
    for first in range(0, len(blocked), _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        left = np.maximum.accumulate(np.where(blocked[rows], columns, -np.inf), axis=1)
        right = np.minimum.accumulate(np.where(blocked[rows], columns, np.inf)[:, ::-1], axis=1)
        gaps[rows] = np.minimum(
            _gap(xs, left.take(own_columns, 1)), _gap(xs, right[:, ::-1].take(own_columns, 1))
        )
    return gaps


def _gap(positions: Clearances, cells: Clearances) -> Clearances:
    """Along one axis, from a position to the cell that spans from `cell` to `cell + 1`."""
    return np.maximum(abs(positions - cells - 0.5) - 0.5, 0)
