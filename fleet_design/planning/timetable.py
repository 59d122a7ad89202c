"""From a solver's tours to named robots with timed waypoints, and back."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from fleet_design.model import Plan, Point, RobotPlan, Stop, Waypoint
from fleet_design.planning.instance import Instance
from fleet_design.planning.movers import Mover
from fleet_design.solvers import AnyTour, Problem, ShiftProblem, ShiftTour, Tour
from fleet_design.solvers.shift_problem import NOWHERE, Call

_LONGEST_STEM = 64  # leaves room for the rest of a topic name under DDS's limit


class _Halt(NamedTuple):
    """Where a leg ends: at a stop, or at home."""

    point: Point
    arrival: float
    stop: Stop | None = None

    @property
    def is_on_the_ground(self) -> bool:
        return self.stop is None or self.stop.kind in ("reload", "charge")


def robot_plans(instance: Instance, tours: Iterable[AnyTour]) -> tuple[RobotPlan, ...]:
    """The robots in catalogue order, numbered from 1 within each type."""
    numbers: Counter[str] = Counter()
    robots = []
    for tour in sorted(tours):
        # Counting by stem keeps names apart when two types differ only in what was dropped.
        stem = _namespace_stem(instance.movers[tour.vehicle].robot_type.name)
        numbers[stem] += 1
        robots.append(robot_plan(instance, tour, f"{stem}_{numbers[stem]}"))
    return tuple(robots)


def robot_plan(instance: Instance, tour: AnyTour, name: str) -> RobotPlan:
    """One tour's stops and waypoints, at the very times that the solver worked with."""
    problem, mover = instance.problem, instance.movers[tour.vehicle]
    if isinstance(problem, Problem):
        start, departure, halts = mover.start, 0.0, _trip_halts(instance, problem, tour)
    else:
        start, departure = _point(mover, problem.vehicles[tour.vehicle].start), tour.departure
        halts = _shift_halts(instance, problem, tour)
    stops = tuple(halt.stop for halt in halts if halt.stop)
    waypoints = _waypoints(mover, start, departure, halts)
    robot = RobotPlan(name, mover.robot_type.name, halts[-1].arrival - departure, stops, waypoints)
    return as_version_1(robot) if isinstance(problem, Problem) else robot


def as_version_1(robot: RobotPlan) -> RobotPlan:
    """Without what follows from the mission, where the robot leaves at 0 and only serves tasks."""
    return replace(
        robot,
        stops=tuple(replace(stop, end=None) for stop in robot.stops),
        waypoints=tuple(replace(waypoint, stop=None) for waypoint in robot.waypoints),
    )


def tours_of(instance: Instance, plan: Plan) -> tuple[AnyTour, ...]:
    """The tours behind a plan of this instance's mission. Idle robots have none."""
    mission, tasks = instance.mission, instance.mission.all_tasks
    kinds = {robot_type.name: kind for kind, robot_type in enumerate(mission.robot_types)}
    task_numbers = {task.id: number for number, task in enumerate(tasks)}
    charger_numbers = {charger.id: number for number, charger in enumerate(mission.chargers)}

    def call(stop: Stop) -> Call:
        if stop.kind in ("reload", "charge"):
            number, seconds = charger_numbers.get(stop.charger or "", NOWHERE), 0.0
        else:
            number = task_numbers[stop.task]
            seconds = tasks[number].service_time
        return Call(
            stop.kind, number, stop.start, stop.start + seconds if stop.end is None else stop.end
        )

    def tour(robot: RobotPlan) -> AnyTour:
        if isinstance(instance.problem, Problem):
            return Tour(kinds[robot.type], tuple(task_numbers[task] for task in robot.tasks))
        return ShiftTour(kinds[robot.type], robot.departure, tuple(map(call, robot.stops)))

    return tuple(tour(robot) for robot in plan.robots if robot.tasks)


def _trip_halts(instance: Instance, problem: Problem, tour: Tour) -> list[_Halt]:
    mover, schedule, halts = instance.movers[tour.vehicle], problem.schedule(tour), []
    for index, arrival, start in zip(tour.tasks, schedule.arrivals, schedule.starts, strict=True):
        task = instance.mission.tasks[index]
        stop = Stop(task.id, arrival, start, start + task.service_time)
        halts.append(_Halt(_point(mover, index), arrival, stop))
    return [*halts, _Halt(mover.end, schedule.duration)]


def _shift_halts(instance: Instance, problem: ShiftProblem, tour: ShiftTour) -> list[_Halt]:
    mission, mover = instance.mission, instance.movers[tour.vehicle]
    carrier, drive, halts = problem.vehicles[tour.vehicle], problem.drive(tour), []
    for call, arrival in zip(tour.calls, drive.arrivals, strict=True):
        task = mission.all_tasks[call.number].id if call.kind in ("task", "pickup") else ""
        charger = mission.chargers[call.number].id if call.kind == "charge" else None
        arrival = min(arrival, call.start)  # they may differ in their last bits
        stop = Stop(task, arrival, call.start, call.end, call.kind, charger)
        halts.append(_Halt(_point(mover, problem.place_of(carrier, call)), arrival, stop))
    return [*halts, _Halt(_point(mover, carrier.end), drive.home)]


def _waypoints(
    mover: Mover, start: Point, departure: float, halts: Sequence[_Halt]
) -> tuple[Waypoint, ...]:
    waypoints, clock = [Waypoint(*start, 0.0, departure)], departure
    for number, halt in enumerate(halts):
        here, height = waypoints[-1], mover.robot_type.cruise_height
        if not here.z and halt.is_on_the_ground and here.position == halt.point:
            height = 0.0  # from one pad to another at the same point, an aircraft stays down
        if height and not here.z:
            clock += mover.climb_time
            waypoints.append(Waypoint(*here.position, height, clock))
        route = mover.router.route(here.position, halt.point)
        for (x, y), length in zip(route.points[1:-1].tolist(), route.lengths[1:-1], strict=True):
            waypoints.append(Waypoint(x, y, height, clock + mover.pace * float(length)))
        if height and halt.is_on_the_ground:
            stop_time = mover.robot_type.stop_time if halt.stop else 0.0
            overhead = max(clock, halt.arrival - mover.climb_time - stop_time)
            waypoints.append(Waypoint(*halt.point, height, overhead))
            height = 0.0
        if stop := halt.stop:
            served = stop.task if stop.kind == "task" else None
            waypoints.append(Waypoint(*halt.point, height, halt.arrival, served, number))
            clock = stop.end or 0.0
        else:
            waypoints.append(Waypoint(*halt.point, height, halt.arrival))
    return tuple(waypoints)


def _point(mover: Mover, index: int) -> Point:
    x, y = mover.serving_points[index].tolist()
    return x, y


def _namespace_stem(type_name: str) -> str:
    """ROS allows ASCII letters, digits and single underscores, and no digit in front."""
    letters = unicodedata.normalize("NFKD", type_name)
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    stem = re.sub(r"[^A-Za-z0-9]+", "_", plain)[:_LONGEST_STEM].strip("_")
    return stem if stem[:1].isalpha() else f"robot_{stem}".rstrip("_")
