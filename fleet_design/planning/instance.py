"""A mission with its travel times worked out: the bridge between the model and the solvers."""

import math
from dataclasses import dataclass, replace

import numpy as np

from fleet_design.model import InputError, Mission, Point, RobotType, validate
from fleet_design.solvers.problem import COST_SLACK, Floats, Problem, Vehicle
from fleet_design.travel import Router, router_for


@dataclass(frozen=True, eq=False)
class Mover:
    """How one robot type gets around in one mission."""

    robot_type: RobotType
    router: Router
    start: Point
    end: Point
    serving_points: Floats  # where it stands for each task; NaN where it cannot
    climb_time: float  # with the margin


@dataclass(frozen=True, eq=False)
class Instance:
    """Robot types, movers and vehicles share their indices, as the tasks do."""

    mission: Mission
    movers: tuple[Mover, ...]
    problem: Problem
    time_margin: float

    def with_budget(self, budget: float) -> "Instance":
        """The same travel times under another budget."""
        mission = replace(self.mission, budget=budget)
        vehicles = tuple(
            replace(vehicle, max_count=_most_robots(mission, robot_type))
            for vehicle, robot_type in zip(self.problem.vehicles, mission.robot_types, strict=True)
        )
        problem = replace(self.problem, vehicles=vehicles, budget=budget)
        return replace(self, mission=mission, problem=problem)


def prepare(mission: Mission, time_margin: float = 0.0) -> Instance:
    """Validate the mission and find its travel times, each lengthened by `time_margin`."""
    validate(mission)
    if not 0 <= time_margin < math.inf:
        raise InputError.at("time_margin", f"must be 0 or more, not {time_margin}")
    matrices = _SharedMatrices(mission)
    stretch = 1 + time_margin
    movers, vehicles = [], []
    for robot_type in mission.robot_types:
        router = router_for(mission, robot_type)
        start, end = mission.start_of(robot_type), mission.end_of(robot_type)
        points, lengths = matrices.for_router(router, start)
        movers.append(
            Mover(robot_type, router, start, end, points, robot_type.climb_time * stretch)
        )
        vehicles.append(_vehicle(mission, movers[-1], lengths, stretch / robot_type.speed))

    def column(key: str) -> Floats:
        return np.array([getattr(task, key) for task in mission.tasks], dtype=float)

    problem = Problem(
        reward=column("reward"),
        release=column("release"),
        deadline=column("deadline"),
        service_time=column("service_time"),
        vehicles=tuple(vehicles),
        budget=float(mission.budget),
    )
    return Instance(mission, tuple(movers), problem, time_margin)


class _SharedMatrices:
    """One matrix for all the types that share a router and serve the tasks from the same points."""

    def __init__(self, mission: Mission) -> None:
        self._positions = np.array([task.position for task in mission.tasks], float).reshape(-1, 2)
        self._tolerances = np.array([task.tolerance for task in mission.tasks], float)
        self._points: dict[tuple[Router, Point], Floats] = {}
        self._lengths: dict[tuple[Router, bytes], Floats] = {}

    def for_router(self, router: Router, depot: Point) -> tuple[Floats, Floats]:
        if (router, depot) not in self._points:
            self._points[router, depot] = router.serving_points(
                self._positions, self._tolerances, depot
            )
        points = self._points[router, depot]
        key = router, points.tobytes()
        if key not in self._lengths:
            self._lengths[key] = router.lengths(points, points)
        return points, self._lengths[key]


def _vehicle(mission: Mission, mover: Mover, lengths: Floats, pace: float) -> Vehicle:
    robot_type, points = mover.robot_type, mover.serving_points
    way_out = mover.router.lengths(np.array([mover.start], float), points)[0]
    way_home = mover.router.lengths(points, np.array([mover.end], float))[:, 0]
    return Vehicle(
        lengths=lengths,
        pace=pace,
        stop_time=float(robot_type.stop_time),
        outbound=mover.climb_time + pace * way_out + robot_type.stop_time,
        inbound=pace * way_home + mover.climb_time,
        capable=np.array([robot_type.can_serve(task) for task in mission.tasks], dtype=bool),
        battery=float(robot_type.battery),
        cost=float(robot_type.cost),
        max_count=_most_robots(mission, robot_type),
        owned=robot_type.owned,
        operating_cost=float(robot_type.operating_cost),
    )


def _most_robots(mission: Mission, robot_type: RobotType) -> int:
    """No plan needs more robots than tasks, which keeps free types and huge budgets in check."""
    limits: list[float] = [len(mission.tasks)]
    if robot_type.max_count is not None:
        limits.append(robot_type.max_count)
    if robot_type.cost > 0:
        limits.append(robot_type.owned + (mission.budget + COST_SLACK) / robot_type.cost)
    return int(min(limits))
