"""A tour's legs against the site: where they may go, and how fast."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise

import numpy as np

from fleet_design.model.checker.grids import collides, mean_pace
from fleet_design.model.checker.lanes import LaneRules, lane_rules
from fleet_design.model.checker.motion import Leg, Posture
from fleet_design.model.mission import Mission, RobotType
from fleet_design.model.plan import Waypoint
from fleet_design.model.site import Grid, Point, dock_reach

_DOUBTFUL_CELLS = 4  # beyond the radius: nearer than this, a planner may judge either way


class Ground:
    """The ground that one robot covers. Leg i runs from waypoint i to waypoint i + 1."""

    def __init__(
        self, mission: Mission, robot_type: RobotType, waypoints: Sequence[Waypoint]
    ) -> None:
        self._type = robot_type
        grids = (
            (mission.map if robot_type.is_bound_by_site else None, True),
            (robot_type.keepout, False),
        )
        self._grids = [(grid, is_map) for grid, is_map in grids if grid is not None]
        self._docks = [mission.start_of(robot_type), mission.end_of(robot_type)]
        self._docks += [each.position for each in mission.chargers if each.takes(robot_type)]
        self._legs = list(pairwise(point.position for point in waypoints))
        self._climbs = np.abs(np.diff([point.z for point in waypoints]))
        # Off the lanes a rectangle must be free to turn. On them it takes only its width.
        self._radius = self._lane_radius = robot_type.radius
        if robot_type.length and robot_type.width:
            self._radius = math.hypot(robot_type.length, robot_type.width) / 2
            self._lane_radius = min(robot_type.length, robot_type.width) / 2
        lanes = LaneRules(np.full(len(self._legs), np.inf), [frozenset()] * len(self._legs))
        if mission.graph is not None and robot_type.is_bound_by_site:
            is_tight = cache(self._is_tight) if self._grids else None
            lanes = lane_rules(mission.graph, robot_type, waypoints, is_tight)
        self._lane_speeds, self._postures = lanes

    def trespasses(self) -> Iterator[str]:
        collisions = cache(self._collisions)  # a shift repeats its legs thousands of times
        for index, leg in enumerate(self._legs):
            where = f"between waypoints {index} and {index + 1}"
            if np.isnan(self._lane_speeds[index]):
                yield f"is on no lane that is open to it {where}"
            for what in collisions(
                *leg,
                self._lane_radius if self._postures[index] or leg[0] == leg[1] else self._radius,
            ):
                yield f"{what} {where}"

    def least_times(self, speeds: Sequence[float]) -> list[float]:
        """The seconds that each leg takes at the very least, at the speeds that loads allow."""
        speed, mask = self._type.speed, self._type.speed_mask
        paces = 1 / np.fmin(speeds, self._lane_speeds)
        if mask is not None:
            masked = {
                (a, b): mean_pace(mask, np.array(a), np.array(b), speed) for a, b in set(self._legs)
            }
            paces = np.maximum(paces, [masked[leg] for leg in self._legs])
        driving = paces * [math.dist(*leg) for leg in self._legs]
        climbing = self._climbs / (self._type.climb_speed or np.inf)
        return [float(seconds) for seconds in np.maximum(driving, climbing)]

    def legs(self, speeds: Sequence[float]) -> list[Leg]:
        """Only a guided vehicle is held to braking for the limits of its lanes."""
        limits = np.fmin(speeds, self._lane_speeds).tolist() if self._type.guided else speeds
        return [
            Leg(*ends, limit, postures or frozenset([Posture(False)]))
            for ends, limit, postures in zip(self._legs, limits, self._postures, strict=True)
        ]

    def _collisions(self, start: Point, end: Point, radius: float) -> list[str]:
        line = np.array(start, float), np.array(end, float)
        return [
            "hits an obstacle or leaves the map" if is_map else "enters a keepout zone"
            for grid, is_map in self._grids
            if collides(grid, *line, radius, is_map=is_map)
            and (not self._is_docking(grid, start, end) or collides(grid, *line, 0, is_map=is_map))
        ]

    def _is_docking(self, grid: Grid, start: Point, end: Point) -> bool:
        """Whether the leg stays by a depot or charger at a wall, where the radius is forgiven."""
        reach = dock_reach(self._radius, grid.resolution) + 1e-6
        return any(
            max(math.dist(dock, start), math.dist(dock, end)) <= reach
            and self._is_tight(dock, dock)
            for dock in self._docks
        )

    def _is_tight(self, start: Point, end: Point) -> bool:
        line = np.array(start, float), np.array(end, float)
        doubt = _DOUBTFUL_CELLS * max(grid.resolution for grid, _ in self._grids)
        return any(
            collides(grid, *line, self._radius + doubt, is_map=is_map)
            for grid, is_map in self._grids
        )
