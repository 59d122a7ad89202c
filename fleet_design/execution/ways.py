"""The ways that one robot takes: the plan's own, and new ones from wherever it stands."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from fleet_design.drivers.kinematics import Position
from fleet_design.model import Mission, Point, RobotPlan, RobotType, Task
from fleet_design.traffic import Berth, polyline
from fleet_design.travel import Router, free_space_for, router_for

_SNAP = 3.0  # metres within which a robot that is off the free space, or off the lanes, rejoins
_ON_THE_WAY = 0.1  # metres from a way within which a robot simply takes it
_ELBOW_ROOM = 0.05  # metres by which corners are taken wide, where there is room
_LAST_STEP = 0.4  # metres by which a robot may stop short; less than the arrival tolerance
_OVERHEAD = 0.3  # metres from a point within which a UAV is above it


@dataclass(frozen=True)
class Way:
    """A line over the ground, and the planned lines that hold its speed limits."""

    points: list[Position]  # at z = 0
    speeds: list[tuple[list[Position], float]]

    def speed_near(self, point: Position) -> float:
        if len(self.speeds) == 1:
            return self.speeds[0][1]
        return min(self.speeds, key=lambda entry: polyline.distance(point, entry[0]))[1]


@dataclass(frozen=True)
class Visit:
    """The next thing for a robot to do: serve a task or, with none, go home."""

    task: Task | None
    way: Way
    seconds: float  # that the way takes at the catalogue's speed, with a UAV's landing
    in_time: bool = True  # false for a task that is to be served although it is late

    @property
    def place(self) -> Point:
        return self.way.points[-1][:2]


class Wayfinder:
    """Finds one robot's ways, with its own parking places and altitude."""

    def __init__(self, mission: Mission, robot_type: RobotType, berth: Berth) -> None:
        self.type, self.berth = robot_type, berth
        self.climb_speed = robot_type.climb_speed or robot_type.speed
        self.depot, self.end_depot = mission.start_of(robot_type), mission.end_of(robot_type)
        self._mission = mission

    @property
    def router(self) -> Router:
        return router_for(self._mission, self.type)

    def planned_visits(self, robot: RobotPlan, time_margin: float) -> list[Visit]:
        """The tour as its waypoints give it, but from and to the parking places."""
        tasks = {task.id: task for task in self._mission.tasks}
        starts = {stop.task: stop.start for stop in robot.stops}
        visits: list[Visit] = []
        points: list[Point] = []
        times: list[float] = []
        for waypoint in robot.waypoints:
            task = tasks[waypoint.task] if waypoint.task else None
            points.append(waypoint.position)
            times.append((waypoint.time - (self.type.stop_time if task else 0)) / (1 + time_margin))
            if task:
                visits.append(self._visit(task, points, times, leaving=not visits))
                points = [waypoint.position]
                times = [(starts[task.id] + task.service_time) / (1 + time_margin)]
        return [
            *visits,
            self._visit(None, points or [self.depot], times or [0], leaving=not visits),
        ]

    def way_on(self, position: Position) -> list[Point] | None:
        """From where the robot is to a point from which there are routes, if one is near."""
        here = position[:2]
        if self._mission.graph is not None and self.type.is_bound_by_site:
            way_out = self.berth.adapt([(*self.depot, 0)], leaving=True, returning=False)
            way_in = self.berth.adapt([(*self.end_depot, 0)], leaving=False, returning=True)
            for line in (way_out, way_in[::-1]):
                if math.dist(here, line[0][:2]) < _OVERHEAD:
                    return [here, *(point[:2] for point in line[1:])]
        x, y = self.router.serving_points(np.array([here]), np.array([_SNAP]), self.depot)[0]
        return None if math.isnan(x) else [here, (float(x), float(y))]

    def new_visit(self, start: Sequence[Point], task: Task | None, place: Point) -> Visit:
        """A visit by a new route, from the end of `start` to a place that can be reached."""
        route = self.router.route(start[-1], place)
        points = [*start[:-1], *map(tuple, route.points.tolist())]
        times = [0.0] * (len(start) - 1) + (route.lengths / self.type.speed).tolist()
        return self._visit(task, points, times)

    def from_here(self, position: Position, visit: Visit) -> Visit | None:
        """The visit with a way that begins where the robot is, or None if there is no way."""
        here, points = (*position[:2], 0.0), visit.way.points
        lines = list(pairwise(points)) or [(points[0], points[0])]
        for index, line in enumerate(lines):
            if polyline.distance(here, line) < _ON_THE_WAY:
                way = Way([here, *(points[index + 1 :] or points)], visit.way.speeds)
                return replace(visit, way=way)
        if math.dist(here, points[-1]) < 2 * _OVERHEAD:
            return replace(visit, way=Way([here, points[-1]], visit.way.speeds))
        start, place = self.way_on(position), visit.place if visit.task else self.end_depot
        if not start or math.isinf(self.router.lengths(*np.array([[start[-1]], [place]]))[0, 0]):
            return None
        return replace(self.new_visit(start, visit.task, place), in_time=visit.in_time)

    def path(self, position: Position, visit: Visit) -> list[Position]:
        """The points to follow: for a UAV, with its climb, and its landing at home."""
        points = self._widen_corners(self._spare_the_walls(visit.way.points))
        altitude = self.berth.altitude
        if not altitude:
            return points
        landing = [] if visit.task else points[-1:]
        if landing and polyline.length(points) < _OVERHEAD:
            return [(*visit.place, position[2]), *landing]
        climb = [position] if abs(position[2] - altitude) > _OVERHEAD else []
        return [*climb, *((x, y, altitude) for x, y, _ in points), *landing]

    def speed_limit(self, way: Way, start: Position, end: Position) -> float:
        if abs(end[2] - start[2]) > math.dist(start[:2], end[:2]):
            return self.climb_speed
        return way.speed_near(((start[0] + end[0]) / 2, (start[1] + end[1]) / 2, 0.0))

    def _spare_the_walls(self, points: list[Position]) -> list[Position]:
        """Stop short of a place where the robot only just fits, as the plan may have it touch."""
        space, start, end = free_space_for(self._mission, self.type), points[0], points[-1]
        free = space.nearest_free(end[:2])
        if free is not None and math.dist(free, end[:2]) < _LAST_STEP:
            end = *free, 0.0
        between = [
            point
            for point in points[1:-1]
            if min(math.dist(point, start), math.dist(point, end)) >= _LAST_STEP
            or space.is_free(point[:2])
        ]
        return polyline.without_repeats([start, *between, end])

    def _widen_corners(self, points: list[Position]) -> list[Position]:
        """A shortest way touches what it turns round, and no robot follows a line exactly."""
        space, wide = free_space_for(self._mission, self.type), list(points)
        for index in range(1, len(points) - 1):
            before, corner, after = np.array(points[index - 1 : index + 2])
            outward = _unit(_unit(corner - before) + _unit(corner - after))
            x, y, _ = (corner + _ELBOW_ROOM * outward).tolist()
            if all(space.is_clear(wide[index + side][:2], (x, y)) for side in (-1, 1)):
                wide[index] = x, y, 0.0
        return wide

    def _visit(
        self, task: Task | None, points: list[Point], times: list[float], *, leaving: bool = False
    ) -> Visit:
        planned = _on_the_ground(points)
        speeds = self._speeds(planned, times)
        line = self.berth.adapt(planned, leaving=leaving, returning=task is None)
        way = Way(polyline.without_repeats(_on_the_ground(line)), speeds)
        seconds = sum(
            math.dist(*ends) / self.speed_limit(way, *ends) for ends in pairwise(way.points)
        )
        landing = 0.0 if task else self.berth.altitude / self.climb_speed
        return Visit(task, way, seconds + landing)

    def _speeds(
        self, line: list[Position], times: list[float]
    ) -> list[tuple[list[Position], float]]:
        """Speed masks and lanes' limits show in the times that were planned."""
        top = self.type.speed
        speeds = [
            ([start, end], min(top, length / max(arrival - leaving, 1e-9)))
            for (start, end), (leaving, arrival) in zip(
                pairwise(line), pairwise(times), strict=True
            )
            if (length := math.dist(start, end)) > 1e-3
        ]
        return speeds if any(speed < 0.98 * top for _, speed in speeds) else [(line, top)]


def _unit(vector: np.ndarray) -> np.ndarray:
    """Of length 1, unless it is too short to have a direction."""
    return vector / max(float(np.linalg.norm(vector)), 1e-3)


def _on_the_ground(points: Iterable[Sequence[float]]) -> list[Position]:
    return [(point[0], point[1], 0.0) for point in points]
