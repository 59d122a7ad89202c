"""The room that a robot has, off its planned path as well as on it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import compress

import numpy as np
from scipy import ndimage
from scipy.spatial import KDTree

from fleet_design.model import Grid, Mission, RobotType
from fleet_design.traffic.polyline import (
    Floats,
    Point3,
    length,
    sample,
    split,
    without_repeats,
)
from fleet_design.traffic.spacing import WALL_GAP, body_radius

AMPLE = 1.0  # metres of room; more makes no difference
_SIGHT_STEP = 0.05


@dataclass(frozen=True)
class Floor:
    """What confines one robot: the map, its keepout zones, and circles round other robots."""

    radius: float
    map: Grid | None = None
    keepout: Grid | None = None
    may_leave_map: bool = False
    circles: tuple[tuple[Point3, float], ...] = ()  # centre and radius; its centre stays outside

    @classmethod
    def of(cls, mission: Mission, robot_type: RobotType) -> "Floor":
        site = mission.map if robot_type.is_bound_by_site else None
        return cls(body_radius(robot_type), site, robot_type.keepout)

    def room(self, points: Floats) -> Floats:
        """Metres to spare at each point, up to AMPLE; negative where the robot does not fit."""
        room = np.full(len(points), AMPLE)
        flat = points[:, :2]
        for grid, is_map in ((self.map, True), (self.keepout, False)):
            if grid is not None:
                clearance = _clearance(grid, is_map, flat, self.radius + AMPLE)
                room = np.minimum(room, clearance - self.radius)
        if self.map is not None and not self.may_leave_map:
            low, high = np.reshape(self.map.extent, (2, 2)).T
            room = np.minimum(room, np.minimum(flat - low, high - flat).min(axis=1) - self.radius)
        for centre, radius in self.circles:
            room = np.minimum(room, np.linalg.norm(points - centre, axis=1) - radius + WALL_GAP)
        return room

    def sees(self, start: Point3, end: Point3) -> bool:
        """Whether the straight line keeps its distance, or at least as much as its ends do."""
        room = self.room(sample([start, end], _SIGHT_STEP)[0])
        return bool(room.min() >= min(room[0], room[-1], WALL_GAP) - 0.01)

    def straighten(self, line: Sequence[Point3]) -> list[Point3]:
        """The line without the corners that can be cut."""
        kept, index = [line[0]], 0
        while index < len(line) - 1:
            index += 1
            while index < len(line) - 1 and self.sees(kept[-1], line[index + 1]):
                index += 1
            kept.append(line[index])
        return kept

    def join(self, way: Sequence[Point3], rest: Sequence[Point3]) -> list[Point3]:
        """A way that ends where `rest` starts, then `rest`, merging as far along it as it can."""
        reaches = [0.5 * 2**power for power in range(10) if 0.5 * 2**power < length(rest[:2])]
        points = [*(split(rest, reach)[1][0] for reach in reaches), *rest[1:2]]
        # A robot swings wide as it merges, so it must not do so where the path grazes a wall.
        has_room = self.room(np.reshape(points, (-1, 3))) >= WALL_GAP
        merges = list(compress(points, has_room))
        return without_repeats([*self.straighten([*way, *merges]), *rest[1:]])


def _clearance(grid: Grid, is_map: bool, points: Floats, reach: float) -> Floats:
    """Metres to the nearest blocked cell: negative inside one, and infinite beyond the reach."""
    blocked, rim = _blocked_and_rim(grid, is_map)
    clearance, nearest = rim.query(points, distance_upper_bound=reach + grid.resolution)
    is_near = np.isfinite(clearance)
    to_edges = np.abs(points[is_near] - rim.data[nearest[is_near]]) - grid.resolution / 2
    clearance[is_near] = np.linalg.norm(to_edges.clip(min=0), axis=1)
    cells = np.floor((points - grid.origin) / grid.resolution)[:, ::-1]
    on_grid = np.flatnonzero(((cells >= 0) & (cells < blocked.shape)).all(axis=1))
    clearance[on_grid[blocked[tuple(cells[on_grid].astype(int).T)]]] = -grid.resolution
    return np.asarray(clearance)


@lru_cache(8)
def _blocked_and_rim(grid: Grid, is_map: bool) -> tuple[np.ndarray, KDTree]:
    blocked = grid.as_obstacles() if is_map else grid.as_keepout()
    rows, columns = np.nonzero(blocked & ~ndimage.binary_erosion(blocked))
    return blocked, KDTree((np.column_stack([columns, rows]) + 0.5) * grid.resolution + grid.origin)
