"""A tour's legs against the site: where they may go, and how fast."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from fleet_design.model.checker.grids import collides, mean_pace
from fleet_design.model.checker.lanes import lane_speeds
from fleet_design.model.mission import Mission, RobotType
from fleet_design.model.plan import Waypoint


class Ground:
    """The ground that one robot covers. Leg i runs from waypoint i to waypoint i + 1."""

    def __init__(
        self, mission: Mission, robot_type: RobotType, waypoints: Sequence[Waypoint]
    ) -> None:
        self._type = robot_type
        self._map = mission.map if robot_type.is_bound_by_site else None
        self._points = np.array([point.position for point in waypoints], dtype=float)
        self._climbs = np.abs(np.diff([point.z for point in waypoints]))
        self._lane_speeds = np.full(len(self._climbs), np.inf)
        if mission.graph is not None and robot_type.is_bound_by_site:
            self._lane_speeds = lane_speeds(mission.graph, robot_type, waypoints)

    def trespasses(self) -> Iterator[str]:
        radius, keepout = self._type.radius, self._type.keepout
        for index, (start, end) in enumerate(pairwise(self._points)):
            where = f"between waypoints {index} and {index + 1}"
            if np.isnan(self._lane_speeds[index]):
                yield f"is on no lane that is open to it {where}"
            if self._map is not None and collides(self._map, start, end, radius, is_map=True):
                yield f"hits an obstacle or leaves the map {where}"
            if keepout is not None and collides(keepout, start, end, radius, is_map=False):
                yield f"enters a keepout zone {where}"

    def least_times(self) -> list[float]:
        """The seconds that each leg takes at the very least."""
        speed, mask = self._type.speed, self._type.speed_mask
        paces = 1 / np.fmin(speed, self._lane_speeds)
        if mask is not None:
            masked = [mean_pace(mask, start, end, speed) for start, end in pairwise(self._points)]
            paces = np.maximum(paces, masked)
        driving = paces * np.hypot(*np.diff(self._points, axis=0).T)
        climbing = self._climbs / (self._type.climb_speed or np.inf)
        return [float(seconds) for seconds in np.maximum(driving, climbing)]
