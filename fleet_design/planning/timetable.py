"""From a solver's tours to named robots with timed waypoints, and back."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from fleet_design.model import Plan, RobotPlan, Stop, Waypoint
from fleet_design.planning.instance import Instance
from fleet_design.planning.profiles import RoutingProfile
from fleet_design.solvers import Tour
from fleet_design.solvers.problem import NOWHERE, TourStop

_LONGEST_STEM = 64  # leaves room for the rest of a topic name under DDS's limit


class _LegEnd(NamedTuple):
    """Where a leg ends: at a stop, or at home."""

    place: int
    arrival: float
    stop: Stop | None = None

    @property
    def is_on_the_ground(self) -> bool:
        return self.stop is None or self.stop.kind in ("reload", "charge")


def robot_plans(instance: Instance, tours: Iterable[Tour]) -> tuple[RobotPlan, ...]:
    """The robots in catalogue order, numbered from 1 within each type."""
    numbers: Counter[str] = Counter()
    robots = []
    for tour in sorted(tours):
        # Counting by stem keeps names apart when two types differ only in what was dropped.
        stem = _namespace_stem(instance.profiles[tour.vehicle].robot_type.name)
        numbers[stem] += 1
        robots.append(robot_plan(instance, tour, f"{stem}_{numbers[stem]}"))
    return tuple(robots)


def robot_plan(instance: Instance, tour: Tour, name: str) -> RobotPlan:
    """One tour's stops and waypoints, at the very times that the solver worked with."""
    problem, profile = instance.problem, instance.profiles[tour.vehicle]
    start, departure = problem.vehicles[tour.vehicle].start, tour.departure
    ends = _leg_ends(instance, tour)
    stops = tuple(end.stop for end in ends if end.stop)
    waypoints = _waypoints(profile, start, departure, ends)
    return RobotPlan(name, profile.robot_type.name, ends[-1].arrival - departure, stops, waypoints)


def as_version_1(robot: RobotPlan) -> RobotPlan:
    """Without what follows from the mission, where the robot leaves at 0 and only serves tasks."""
    return replace(
        robot,
        stops=tuple(replace(stop, end=None) for stop in robot.stops),
        waypoints=tuple(replace(waypoint, stop=None) for waypoint in robot.waypoints),
    )


def tours_of(instance: Instance, plan: Plan) -> tuple[Tour, ...]:
    """The tours behind a plan of this instance's mission. Idle robots have none."""
    mission, tasks = instance.mission, instance.mission.all_tasks
    kinds = {robot_type.name: kind for kind, robot_type in enumerate(mission.robot_types)}
    task_numbers = {task.id: number for number, task in enumerate(tasks)}
    charger_numbers = {charger.id: number for number, charger in enumerate(mission.chargers)}

    def tour_stop(stop: Stop) -> TourStop:
        if stop.kind in ("reload", "charge"):
            number, seconds = charger_numbers.get(stop.charger or "", NOWHERE), 0.0
        else:
            number = task_numbers[stop.task]
            seconds = tasks[number].service_time
        return TourStop(
            stop.kind, number, stop.start, stop.start + seconds if stop.end is None else stop.end
        )

    def tour(robot: RobotPlan) -> Tour:
        return Tour(kinds[robot.type], robot.departure, tuple(map(tour_stop, robot.stops)))

    return tuple(tour(robot) for robot in plan.robots if robot.tasks)


def _leg_ends(instance: Instance, tour: Tour) -> list[_LegEnd]:
    mission, problem = instance.mission, instance.problem
    vehicle, drive, ends = problem.vehicles[tour.vehicle], problem.drive(tour), []
    for stop, arrival in zip(tour.stops, drive.arrivals, strict=True):
        task = mission.all_tasks[stop.number].id if stop.kind in ("task", "pickup") else ""
        charger = mission.chargers[stop.number].id if stop.kind == "charge" else None
        arrival = min(arrival, stop.start)  # they may differ in their last bits
        timed = Stop(task, arrival, stop.start, stop.end, stop.kind, charger)
        ends.append(_LegEnd(problem.place_of(vehicle, stop), arrival, timed))
    return [*ends, _LegEnd(vehicle.end, drive.home)]


def _waypoints(
    profile: RoutingProfile, start: int, departure: float, ends: Sequence[_LegEnd]
) -> tuple[Waypoint, ...]:
    waypoints, clock = [Waypoint(*profile.point(start), 0.0, departure)], departure
    for number, end in enumerate(ends):
        here, height = waypoints[-1], profile.robot_type.cruise_height
        point = profile.point(end.place)
        if not here.z and end.is_on_the_ground and here.position == point:
            height = 0.0  # from one pad to another at the same point, an aircraft stays down
        if height and not here.z:
            clock += profile.climb_time
            waypoints.append(Waypoint(*here.position, height, clock))
        route, start = profile.route(start, end.place), end.place
        for (x, y), length in zip(route.points[1:-1].tolist(), route.lengths[1:-1], strict=True):
            waypoints.append(Waypoint(x, y, height, clock + profile.pace * float(length)))
        if height and end.is_on_the_ground:
            stop_time = profile.robot_type.stop_time if end.stop else 0.0
            overhead = max(clock, end.arrival - profile.climb_time - stop_time)
            waypoints.append(Waypoint(*point, height, overhead))
            height = 0.0
        if stop := end.stop:
            served = stop.task if stop.kind == "task" else None
            waypoints.append(Waypoint(*point, height, end.arrival, served, number))
            clock = stop.end or 0.0
        else:
            waypoints.append(Waypoint(*point, height, end.arrival))
    return tuple(waypoints)


def _namespace_stem(type_name: str) -> str:
    """ROS allows ASCII letters, digits and single underscores, and no digit in front."""
    letters = unicodedata.normalize("NFKD", type_name)
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    stem = re.sub(r"[^A-Za-z0-9]+", "_", plain)[:_LONGEST_STEM].strip("_")
    return stem if stem[:1].isalpha() else f"robot_{stem}".rstrip("_")
