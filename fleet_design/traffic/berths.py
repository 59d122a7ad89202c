"""A parking place for each robot, and an altitude for each UAV."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from fleet_design.model import InputError, Mission, Plan, Point, RobotPlan
from fleet_design.traffic.floor import Floor
from fleet_design.traffic.polyline import Floats, Point3, distances, without_repeats
from fleet_design.traffic.spacing import GAP, WALL_GAP, body_radius
from fleet_design.traffic.surroundings import SCALES, Surroundings

_LEVEL_GAP = GAP + 0.2  # metres between UAVs' bodies, as they hold their height only so well
_IN_THE_WAY = 8.0  # metres that a robot would rather drive than park on another's path
_AT_A_TASK = 100.0  # and than park where a task is served


@dataclass(frozen=True)
class Berth:
    """Where one robot parks before and after its tour, and how high it flies."""

    altitude: float  # 0 for a ground robot
    _way_out: tuple[Point3, ...] = field(repr=False)  # from the first place to the depot
    _way_in: tuple[Point3, ...] = field(repr=False)  # from the end depot to the last place
    _floor: Floor | None = field(repr=False)  # None where lanes forbid short cuts
    heading: float = 0.0

    @property
    def start(self) -> Point:
        return self._way_out[0][:2]

    @property
    def end(self) -> Point:
        return self._way_in[-1][:2]

    def adapt(self, points: Sequence[Point3], *, leaving: bool, returning: bool) -> list[Point3]:
        """A planned leg at this robot's altitude, with its parking places for the depots."""
        line = without_repeats([(x, y, 0.0) for x, y, _ in points])
        if leaving:
            line = self._join(self._way_out, line)
        if returning:
            line = self._join(self._way_in[::-1], line[::-1])[::-1]
        line = [(x, y, self.altitude) for x, y, _ in line]
        take_off = [(*self.start, 0.0)] if leaving else []
        landing = [(*self.end, 0.0)] if returning else []
        return without_repeats([*take_off, *line, *landing])

    def _join(self, way: Sequence[Point3], line: list[Point3]) -> list[Point3]:
        return self._floor.join(way, line) if self._floor else [*way, *line[1:]]


def assign_berths(mission: Mission, plan: Plan) -> dict[str, Berth]:
    """Each robot's berth, by name. The same mission and plan always give the same berths."""
    car_park = _CarPark(mission, plan)
    altitudes = _altitudes(mission, plan)
    berths = {}
    for robot in plan.robots:
        robot_type = mission.robot_type(robot.type)
        start, end = mission.start_of(robot_type), mission.end_of(robot_type)
        way_out = car_park.take(robot, start)
        way_in = way_out if end == start else car_park.take(robot, end)
        on_lanes = mission.graph is not None and robot_type.is_bound_by_site
        floor = None if on_lanes else Floor.of(mission, robot_type)
        berth = Berth(altitudes.get(robot.name, 0.0), way_out[::-1], way_in, floor)
        berths[robot.name] = replace(berth, heading=_heading(berth, robot))
    return berths


def _altitudes(mission: Mission, plan: Plan) -> dict[str, float]:
    """Each UAV flies at its type's altitude, or as little above it as keeps the levels apart."""
    types = {robot.name: mission.robot_type(robot.type) for robot in plan.robots}
    ceiling = max((body_radius(each) for each in types.values()), default=0.0)
    altitudes = {}
    # The longest tour has the least battery to spare for climbing, so it gets the lowest level.
    for robot in sorted(plan.robots, key=lambda each: (types[each.name].altitude, -each.duration)):
        name, robot_type = robot.name, types[robot.name]
        if robot_type.is_aerial:
            radius = body_radius(robot_type)
            altitudes[name] = max(robot_type.altitude, ceiling + _LEVEL_GAP + radius)
            ceiling = altitudes[name] + radius
    return altitudes


def _heading(berth: Berth, robot: RobotPlan) -> float:
    """Robots are parked facing the way that they leave."""
    for x, y, _ in berth.adapt(_track(robot), leaving=True, returning=False):
        if math.dist((x, y), berth.start) > 1e-6:
            return math.atan2(y - berth.start[1], x - berth.start[0])
    return 0.0


def _track(robot: RobotPlan) -> list[Point3]:
    return without_repeats([(point.x, point.y, 0.0) for point in robot.waypoints])


class _CarPark:
    """Hands out places near the depots: free on the map, apart, and out of others' way."""

    def __init__(self, mission: Mission, plan: Plan) -> None:
        self._mission = mission
        self._robots = plan.robots
        self._radii = {r.name: body_radius(mission.robot_type(r.type)) for r in plan.robots}
        self._taken: list[tuple[Point3, float]] = []
        self._surroundings = cache(Surroundings)
        self._paths = cache(self._find_paths)
        # Tasks that the plan leaves out count too: a new plan may take them in.
        stops = [point.position for robot in plan.robots for point in robot.waypoints if point.task]
        self._tasks = KDTree(np.reshape([*stops, *(t.position for t in mission.tasks)], (-1, 2)))

    def take(self, robot: RobotPlan, depot: Point) -> tuple[Point3, ...]:
        """The way from the depot to a new place."""
        floor = Floor.of(self._mission, self._mission.robot_type(robot.type))
        passage = 2 * (max(self._radii.values()) + GAP + WALL_GAP)
        for spacing in (passage, GAP):  # room to drive between parked robots, if it can be had
            for reach, step in SCALES[1:]:
                around = self._surroundings(floor, (*depot, 0.0), reach, step)
                costs = self._costs(robot, around, spacing)
                if np.isfinite(costs.min()):
                    way = around.way_to(int(costs.round(3).argmin()))
                    self._taken.append((way[-1], floor.radius))
                    return tuple(way)
        raise InputError.at(
            f"depot ({depot[0]:g}, {depot[1]:g})",
            f"no room to park {robot.name} within {SCALES[-1][0]:g} m; move the depot",
        )

    def _costs(self, robot: RobotPlan, around: Surroundings, spacing: float) -> Floats:
        radius, points = self._radii[robot.name], around.points
        # A UAV may fly over obstacles, but it cannot land on them.
        ground = Floor(radius, self._mission.map, may_leave_map=True)
        costs = np.where(ground.room(points) >= 0, around.walks, np.inf)
        for place, other_radius in self._taken:
            costs[distances(points, [place]) < radius + other_radius + spacing] = np.inf
        at_tasks = self._tasks.query(points[:, :2])[0] < radius + max(self._radii.values()) + GAP
        others = [path for name, path in self._paths(around, radius).items() if name != robot.name]
        costs += _AT_A_TASK * at_tasks + _IN_THE_WAY * np.any(others, axis=0)
        # Of places equally near, the best is on the side where the robot leaves.
        return np.asarray(costs + 0.5 * distances(points, _track(robot)[:2][-1:]))

    def _find_paths(self, around: Surroundings, radius: float) -> dict[str, np.ndarray]:
        """For each AGV, the places where a robot of this radius would be in its way."""
        paths = {}
        for robot in self._robots:
            if self._mission.robot_type(robot.type).is_aerial:
                continue
            apart = radius + self._radii[robot.name] + GAP
            low, high = around.points.min(axis=0) - apart, around.points.max(axis=0) + apart
            paths[robot.name] = np.zeros(len(around.points), dtype=bool)
            for leg in pairwise(_track(robot)):
                if (np.min(leg, axis=0) <= high).all() and (np.max(leg, axis=0) >= low).all():
                    paths[robot.name] |= distances(around.points, leg) < apart
        return paths
