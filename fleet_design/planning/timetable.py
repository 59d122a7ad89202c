"""From a solver's tours to named robots with timed waypoints."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

from fleet_design.model import Point, RobotPlan, Stop, Waypoint
from fleet_design.planning.instance import Instance
from fleet_design.solvers import Tour

_LONGEST_STEM = 64  # leaves room for the rest of a topic name under DDS's limit


def robot_plans(instance: Instance, tours: Iterable[Tour]) -> tuple[RobotPlan, ...]:
    """The robots in catalogue order, numbered from 1 within each type."""
    numbers: Counter[str] = Counter()
    robots = []
    for tour in sorted(tours):
        # Counting by stem keeps names apart when two types differ only in what was dropped.
        stem = _namespace_stem(instance.movers[tour.vehicle].robot_type.name)
        numbers[stem] += 1
        robots.append(robot_plan(instance, tour, f"{stem}_{numbers[stem]}"))
    return tuple(robots)


def robot_plan(instance: Instance, tour: Tour, name: str) -> RobotPlan:
    """One tour's stops and waypoints, at the very times that the solver worked with."""
    mover = instance.movers[tour.vehicle]
    schedule = instance.problem.schedule(tour)
    pace = instance.problem.vehicles[tour.vehicle].pace
    height = mover.robot_type.cruise_height
    waypoints = [Waypoint(*mover.start, 0.0, 0.0)]

    def travel(to: Point, leaving: float, arrival: float, task: str | None = None) -> None:
        route = mover.router.route(waypoints[-1].position, to)
        for (x, y), length in zip(route.points[1:-1].tolist(), route.lengths[1:-1], strict=True):
            waypoints.append(Waypoint(x, y, height, leaving + pace * float(length)))
        waypoints.append(Waypoint(*to, height, arrival, task))

    clock = mover.climb_time
    if height:
        waypoints.append(Waypoint(*mover.start, height, clock))

    stops = []
    for index, arrival, start in zip(tour.tasks, schedule.arrivals, schedule.starts, strict=True):
        task = instance.mission.tasks[index]
        x, y = mover.serving_points[index].tolist()
        travel((x, y), clock, arrival, task.id)
        stops.append(Stop(task.id, arrival, start))
        clock = start + task.service_time

    travel(mover.end, clock, max(clock, schedule.duration - mover.climb_time))
    if height:
        waypoints.append(Waypoint(*mover.end, 0.0, schedule.duration))
    return RobotPlan(name, mover.robot_type.name, schedule.duration, tuple(stops), tuple(waypoints))


def _namespace_stem(type_name: str) -> str:
    """ROS allows ASCII letters, digits and single underscores, and no digit in front."""
    letters = unicodedata.normalize("NFKD", type_name)
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    stem = re.sub(r"[^A-Za-z0-9]+", "_", plain)[:_LONGEST_STEM].strip("_")
    return stem if stem[:1].isalpha() else f"robot_{stem}".rstrip("_")
