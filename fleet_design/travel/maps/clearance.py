"""The room that a robot has at each point, and how fast it may go there."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from fleet_design.model import Grid, Mission, RobotType, SpeedMask
from fleet_design.travel.maps.ground import Ground
from fleet_design.travel.maps.walls import Walls
from fleet_design.travel.polyline import Floats
from fleet_design.travel.spacing import CREEP, TIGHT, WALL_GAP
from fleet_design.vehicle import vehicle_of

Bools = NDArray[np.bool_]

_CELL = 0.05  # metres: coarser grids are divided, or the middle of a passage would be blurred
_MOST_CELLS = 4e6
_KEEPOUT_RIM = 2.0  # metres beyond a keepout mask in which distances are still exact
_RING = np.exp(2j * np.pi * np.arange(16) / 16).view(float).reshape(-1, 2)


@dataclass(frozen=True)
class Clearance:
    """What confines one robot type, and slows it."""

    radius: float
    map: Grid | None = None
    keepout: Grid | None = None
    speed: float = 1.0
    speed_mask: SpeedMask | None = None
    may_leave_map: bool = False

    @classmethod
    def of(cls, mission: Mission, kind: RobotType) -> "Clearance":
        site = mission.map if kind.is_bound_by_site else None
        return cls(
            vehicle_of(kind).footprint.radius, site, kind.keepout, kind.speed, kind.speed_mask
        )

    def room(self, starts: Floats, ends: Floats | None = None, ample: float = 1.0) -> Floats:
        """Metres to spare at each point, or on each line, up to `ample`. Negative: no fit."""
        least = np.full(len(starts), ample + self.radius)
        for field in self._fields:
            field.walls.lower(starts, starts if ends is None else ends, least)
        return least - self.radius

    def room_between(self, start: Sequence[float], end: Sequence[float]) -> float:
        """`room` on one line, up to WALL_GAP."""
        least = WALL_GAP + self.radius
        for field in self._fields:
            least = field.walls.along(start[0], start[1], end[0], end[1], least)
        return least - self.radius

    def speeds(self, starts: Floats, ends: Floats) -> Floats:
        """On short lines: the top speed, or less in a slow zone or close to an obstacle."""
        is_tight = self.room(starts, ends, WALL_GAP) < TIGHT
        return np.minimum(np.where(is_tight, CREEP, math.inf), self.limits((starts + ends) / 2))

    def limits(self, points: Floats) -> Floats:
        """The speed that the mask allows at each point."""
        if (mask := self.speed_mask) is None:
            return np.full(len(points), float(self.speed))
        ground = Ground(speed_mask=mask, full_speed=100.0 if mask.percent else self.speed)
        cells = np.floor((points[:, :2] - mask.grid.origin) / mask.grid.resolution)[:, ::-1]
        on_grid = ((cells >= 0) & (cells < mask.grid.cells.shape)).all(axis=1)
        values = np.zeros(len(points), dtype=int)
        values[on_grid] = mask.grid.cells[tuple(cells[on_grid].astype(int).T)]
        return np.asarray(self.speed / ground.slowness_by_value()[values])

    def eased(self, points: Floats, farthest: float) -> Floats:
        """The points, moved away from obstacles until they have WALL_GAP or can gain no more."""
        points = points.copy()
        moving = np.flatnonzero(self.room(points) < WALL_GAP)
        for share in (0.3, 0.25, 0.2, 0.125, 0.075, 0.05) if len(moving) else ():
            moves = np.vstack([(0, 0), share * farthest * _RING[::2]])
            choices = points[moving, None, :2] + moves
            rooms = self.room(choices.reshape(-1, 2)).reshape(choices.shape[:2])
            is_settled = rooms[:, 0] >= WALL_GAP
            best = np.where(is_settled, 0, rooms.round(4).argmax(axis=1))
            points[moving, :2] = choices[np.arange(len(moving)), best]
        return points

    def middles(self) -> Floats:
        """Points on the middle lines of passages that are too narrow for a lattice to find."""
        found = [np.empty((0, 2))]
        for distances, origin, cell, _ in self._fields:
            inner = distances[1:-1, 1:-1]
            rows, columns = np.nonzero((inner > self.radius) & (inner < self.radius + 2 * WALL_GAP))
            rows, columns = rows + 1, columns + 1
            across = distances[rows, columns - 1] + distances[rows, columns + 1]
            up = distances[rows - 1, columns] + distances[rows + 1, columns]
            is_ridge = 2 * distances[rows, columns] - np.minimum(across, up) > 0.6 * cell
            found.append(np.column_stack([columns, rows])[is_ridge] * cell + origin)
        return np.vstack(found)

    def can_be_passed(self, points: Floats, apart: float, others: Floats | None = None) -> Bools:
        """Whether a robot that stands at each point cuts no way: those who keep `apart` from it,
        and from `others`, find one unbroken arc round it."""
        ring = (points[:, None, :2] + (apart + WALL_GAP) * _RING).reshape(-1, 2)
        is_free = self.room(ring) > TIGHT
        for other in () if others is None else others:
            is_free &= np.hypot(*(ring - other[:2]).T) > apart
        is_free = is_free.reshape(-1, len(_RING))
        return np.asarray((is_free & ~np.roll(is_free, 1, axis=1)).sum(axis=1) <= 1)

    @cached_property
    def _fields(self) -> list["_Field"]:
        grids = (self.map, True, self.may_leave_map), (self.keepout, False, True)
        return [_field(grid, is_map, is_open) for grid, is_map, is_open in grids if grid]


class _Field(NamedTuple):
    distances: NDArray[np.float32]
    origin: Floats
    cell: float
    walls: Walls


@lru_cache(4)
def _field(grid: Grid, is_map: bool, is_open: bool) -> _Field:
    """From a cell's corner, the nearest point of a square is a corner too, so this is exact."""
    blocked = grid.as_obstacles() if is_map else grid.as_keepout()
    affordable = int(math.sqrt(_MOST_CELLS / blocked.size))
    parts = max(1, min(math.ceil(grid.resolution / _CELL - 1e-6), affordable))
    cell = grid.resolution / parts
    rim = math.ceil(_KEEPOUT_RIM / cell) if is_open else 1
    blocked = np.pad(blocked.repeat(parts, 0).repeat(parts, 1), rim, constant_values=not is_open)
    corners = blocked[:-1, :-1] | blocked[1:, :-1] | blocked[:-1, 1:] | blocked[1:, 1:]
    if corners.any():
        distances = (ndimage.distance_transform_edt(~corners) * cell).astype(np.float32)
    else:
        distances = np.full(corners.shape, 1e6, np.float32)
    origin = np.array(grid.origin) - (rim - 1) * cell
    return _Field(distances, origin, cell, Walls(distances, origin, cell, is_open))
