"""How each robot type gets around, and what the types can share."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from fleet_design.model import Mission, Point, RobotType
from fleet_design.planning.places import Bools, Places
from fleet_design.solvers.problem import COST_SLACK, Floats, Indices
from fleet_design.travel import Route, Router, router_for
from fleet_design.vehicle import vehicle_of


@dataclass(frozen=True, eq=False)
class RoutingProfile:
    """How one robot type gets around in one mission."""

    robot_type: RobotType
    router: Router
    start: Point
    end: Point
    serving_points: Floats  # where it stands for each task, or each place; NaN where it cannot
    lengths: Floats  # between those
    pace: float  # seconds per unit of length, with the margin
    climb_time: float  # with the margin
    loaded_router: Router
    loaded_legs: Bools | None
    # What bounds go by: the best heading, load and node of a station. Often `lengths` itself.
    least_lengths: Callable[[], Floats]

    def point(self, place: int) -> Point:
        x, y = self.serving_points[place].tolist()
        return x, y

    def route(self, origin: int, destination: int) -> Route:
        is_loaded = self.loaded_legs is not None and self.loaded_legs[origin, destination]
        router = self.loaded_router if is_loaded else self.router
        return router.route(self.point(origin), self.point(destination))


def profiles_of(mission: Mission, places: Places, time_margin: float) -> tuple[RoutingProfile, ...]:
    """A profile for each type. Those that share a router, and stand at the same points, share
    one matrix."""
    stands: dict[tuple[Router, Point], tuple[Floats, Indices, Floats]] = {}
    matrices: dict[tuple[Router, bytes], Floats] = {}

    def matrix(router: Router, points: Floats) -> Floats:
        if (key := (router, points.tobytes())) not in matrices:
            matrices[key] = router.lengths(points, points)
        return matrices[key]

    def least_lengths(kind: RobotType, choices: Floats, firsts: Indices) -> Floats:
        empty, loaded = (
            _least(
                matrix(router_for(mission, kind, is_loaded=each, is_optimistic=True), choices),
                firsts,
            )
            for each in (False, True)
        )
        legs = places.loaded_legs(kind, if_in_doubt=False)
        return empty if legs is None else np.where(legs, loaded, empty)

    stretch, profiles = 1 + time_margin, []
    for kind in mission.robot_types:
        router, loaded = (router_for(mission, kind, is_loaded=each) for each in (False, True))
        start, end = mission.start_of(kind), mission.end_of(kind)
        if (router, start) not in stands:
            choices, firsts = _choices(router, places, start, is_guided=kind.guided)
            stands[router, start] = choices, firsts, _best(router, choices, firsts)
        choices, firsts, points = stands[router, start]
        lengths = matrix(router, points)
        if (legs := places.loaded_legs(kind, if_in_doubt=True)) is not None:
            lengths = np.where(legs, matrix(loaded, points), lengths)
        motion, climb_time = vehicle_of(kind).motion.as_planned(), 0.0
        if kind.climb_time:
            climb_time = stretch * float(motion.rest_to_rest(kind.altitude, motion.climb_speed))
        least = cache(partial(least_lengths, kind, choices, firsts))
        pace = stretch / kind.speed
        profiles.append(
            RoutingProfile(
                kind, router, start, end, points, lengths, pace, climb_time, loaded, legs, least
            )
        )
    return tuple(profiles)


def _choices(
    router: Router, places: Places, depot: Point, *, is_guided: bool
) -> tuple[Floats, Indices]:
    """Where a robot could stand for each place in turn, and each place's first row."""
    spots = places.spots
    positions = np.array([point for spot in spots for point in spot.points], float).reshape(-1, 2)
    tolerances = np.array([spot.tolerance for spot in spots for _ in spot.points], float)
    pads = np.array([*places.pads, *places.ends], float).reshape(-1, 2)
    if is_guided:  # a pad may be typed a little off its node
        on_lanes = router.serving_points(pads, np.zeros(len(pads)), depot)
        pads = np.where(np.isnan(on_lanes), pads, on_lanes)
    counts = [len(spot.points) for spot in spots] + [1] * len(pads)
    choices = np.concatenate([router.serving_points(positions, tolerances, depot), pads])
    return choices, np.cumsum([0, *counts[:-1]])


def _best(router: Router, choices: Floats, firsts: Indices) -> Floats:
    """Of a station's nodes, that with ways to and from the most places, and the shortest."""
    points = choices[firsts]
    counts = np.diff(firsts, append=len(choices))
    for place in np.flatnonzero(counts > 1):
        nodes, others = choices[firsts[place] :][: counts[place]], np.delete(points, place, axis=0)
        ways = np.hstack([router.lengths(nodes, others), router.lengths(others, nodes).T])
        is_lacking = np.isinf(ways)
        total = np.where(is_lacking, 0.0, ways).sum(axis=1)
        points[place] = nodes[np.lexsort([total, is_lacking.sum(axis=1)])[0]]
    return points


def _least(lengths: Floats, firsts: Indices) -> Floats:
    if len(firsts) == len(lengths):
        return lengths
    return np.minimum.reduceat(np.minimum.reduceat(lengths, firsts), firsts, axis=1)


def most_robots(mission: Mission, robot_type: RobotType, task_count: int) -> int:
    """No plan needs more robots than tasks, which keeps free types and huge budgets in check."""
    limits: list[float] = [task_count]
    if robot_type.max_count is not None:
        limits.append(robot_type.max_count)
    if mission.parking:
        limits.append(len(mission.parking_places))
    if robot_type.cost > 0:
        limits.append(robot_type.owned + (mission.budget + COST_SLACK) / robot_type.cost)
    return int(min(limits))
