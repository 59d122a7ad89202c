"""A straight leg against a map or a mask, judged by sampling it twice per cell."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage
from scipy.spatial import KDTree

from fleet_design.model.site import Grid, SpeedMask

Floats = NDArray[np.float64]

_CACHED_GRIDS = 8


def collides(grid: Grid, start: Floats, end: Floats, radius: float, *, is_map: bool) -> bool:
    """Whether the leg comes too near the centre of a blocked cell, or leaves a map.

    A grid places an obstacle no better than to a cell, so one cell of the radius is forgiven.
    """
    least = max(radius - grid.resolution, grid.resolution / 2) - 1e-9
    if is_map and not _covers(grid, np.array([start, end])).all():
        return True
    rim, core = _rim_and_core(grid, is_map)
    samples, _ = _samples_near(grid, start, end, least)
    return bool(
        core[_cells(grid, samples[_covers(grid, samples)])].any()
        or np.isfinite(rim.query(samples, distance_upper_bound=least)[0]).any()
    )


def mean_pace(mask: SpeedMask, start: Floats, end: Floats, speed: float) -> float:
    """Seconds per metre along the leg, forgiving one cell at the edge of each slow zone."""
    samples, share = _samples_near(mask.grid, start, end, 0.0)
    if not len(samples):
        return 1 / speed
    limits = _lenient_limits(mask)[_cells(mask.grid, samples)].astype(float)
    speeds = np.minimum(speed, limits * speed / 100 if mask.percent else limits)
    return float(share * np.mean(1 / speeds) + (1 - share) / speed) * (1 - 1e-6)


@lru_cache(_CACHED_GRIDS)
def _rim_and_core(grid: Grid, is_map: bool) -> tuple[KDTree, NDArray[np.bool_]]:
    """From outside, the nearest blocked cell is on a rim; the far larger core needs no tree."""
    blocked = grid.as_obstacles() if is_map else grid.as_keepout()
    core = ndimage.binary_erosion(blocked)
    centres = (np.argwhere(blocked & ~core)[:, ::-1] + 0.5) * grid.resolution + grid.origin
    return KDTree(centres, balanced_tree=False), core


@lru_cache(_CACHED_GRIDS)
def _lenient_limits(mask: SpeedMask) -> NDArray[np.float32]:
    """For each cell, the highest limit within one cell of it."""
    limits = mask.base + mask.multiplier * mask.grid.cells.astype(np.float32)
    limits[(mask.grid.cells <= 0) | (limits <= 0)] = np.inf  # Nav2 reads these as no limit
    return np.asarray(ndimage.maximum_filter(limits, size=3, mode="constant", cval=np.inf))


def _samples_near(grid: Grid, start: Floats, end: Floats, reach: float) -> tuple[Floats, float]:
    """Points on the part of the leg within reach of the grid, and that part's share of the leg."""
    first, last = 0.0, 1.0
    for axis, (low, high) in enumerate(np.reshape(grid.extent, (2, 2))):
        step = float(end[axis] - start[axis])
        edges = float(low - reach - start[axis]), float(high + reach - start[axis])
        if step:
            enters, leaves = sorted(edge / step for edge in edges)
            first, last = max(first, enters), min(last, leaves)
        elif not edges[0] <= 0 <= edges[1]:
            last = -1.0
    if first > last:
        return np.empty((0, 2)), 0.0
    count = int(2 * (last - first) * math.dist(start, end) / grid.resolution) + 2
    return start + np.linspace(first, last, count)[:, None] * (end - start), last - first


def _covers(grid: Grid, points: Floats) -> NDArray[np.bool_]:
    low, high = np.reshape(grid.extent, (2, 2)).T
    return np.asarray(((points >= low - 1e-9) & (points <= high + 1e-9)).all(axis=1))


def _cells(grid: Grid, points: Floats) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    columns, rows = np.floor((points - grid.origin) / grid.resolution).astype(np.intp).T
    height, width = grid.cells.shape
    return rows.clip(0, height - 1), columns.clip(0, width - 1)
