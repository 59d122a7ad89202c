"""How each robot type gets around, and what the types can share."""

from dataclasses import dataclass

import numpy as np

from fleet_design.model import Mission, Point, RobotType
from fleet_design.solvers.problem import COST_SLACK, Floats
from fleet_design.travel import Router, router_for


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


def profiles_of(
    mission: Mission, spots: list[tuple[Point, float]], pads: list[Point], time_margin: float
) -> tuple[RoutingProfile, ...]:
    """A profile for each type, between `spots` (a position and its tolerance) and then `pads`.

    Types that share a router, and stand at the same points, share one matrix.
    """
    positions = np.array([position for position, _ in spots], float).reshape(-1, 2)
    tolerances = np.array([tolerance for _, tolerance in spots], float)
    exact = np.array(pads, float).reshape(-1, 2)
    stands: dict[tuple[Router, Point], Floats] = {}
    matrices: dict[tuple[Router, bytes], Floats] = {}
    stretch, profiles = 1 + time_margin, []
    for robot_type in mission.robot_types:
        router = router_for(mission, robot_type)
        start, end = mission.start_of(robot_type), mission.end_of(robot_type)
        if (router, start) not in stands:
            nearest = router.serving_points(positions, tolerances, start)
            stands[router, start] = np.concatenate([nearest, exact])
        points = stands[router, start]
        if (key := (router, points.tobytes())) not in matrices:
            matrices[key] = router.lengths(points, points)
        pace, climb_time = stretch / robot_type.speed, stretch * robot_type.climb_time
        profiles.append(
            RoutingProfile(robot_type, router, start, end, points, matrices[key], pace, climb_time)
        )
    return tuple(profiles)


def most_robots(mission: Mission, robot_type: RobotType, task_count: int) -> int:
    """No plan needs more robots than tasks, which keeps free types and huge budgets in check."""
    limits: list[float] = [task_count]
    if robot_type.max_count is not None:
        limits.append(robot_type.max_count)
    if robot_type.cost > 0:
        limits.append(robot_type.owned + (mission.budget + COST_SLACK) / robot_type.cost)
    return int(min(limits))
