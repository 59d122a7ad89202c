"""One robot's tour, replayed from its waypoints."""

import math
from collections.abc import Iterator, Mapping

from fleet_design.model.checker.ground import Ground
from fleet_design.model.mission import Mission, RobotType
from fleet_design.model.plan import RobotPlan, Stop, Waypoint
from fleet_design.model.work import Task

_SLACK = 1e-3  # metres or seconds: room for plans whose numbers were rounded


def check_tour(mission: Mission, tasks: Mapping[str, Task], robot: RobotPlan) -> Iterator[str]:
    """What is wrong with the tour, in words."""
    marked = [point.task for point in robot.waypoints if point.task is not None]
    numbers = [value for p in robot.waypoints for value in (p.x, p.y, p.z, p.time)]
    if not robot.stops:
        yield "is bought but serves no task"
    elif marked != [stop.task for stop in robot.stops]:
        yield "its stops are not the tasks marked on its waypoints"
    elif not all(map(math.isfinite, numbers)):
        yield "has a waypoint that is not a finite number"
    else:
        robot_type = mission.robot_type(robot.type)
        ground = Ground(mission, robot_type, robot.waypoints)
        yield from _check_ends(mission, robot_type, robot)
        yield from ground.trespasses()
        yield from _check_timetable(robot_type, tasks, robot, ground.least_times())


def _check_ends(mission: Mission, robot_type: RobotType, robot: RobotPlan) -> Iterator[str]:
    for verb, point, depot in (
        ("start", robot.waypoints[0], mission.start_of(robot_type)),
        ("end", robot.waypoints[-1], mission.end_of(robot_type)),
    ):
        if math.dist(point.position, depot) > _SLACK:
            yield f"does not {verb} at its depot ({depot[0]:g}, {depot[1]:g})"
        if abs(point.z) > _SLACK and robot_type.climb_time:
            yield f"does not {verb} on the ground"


def _check_timetable(
    robot_type: RobotType, tasks: Mapping[str, Task], robot: RobotPlan, leg_times: list[float]
) -> Iterator[str]:
    """The clock is worked out anew, so that the plan's own times cannot hide a miss."""
    stops = iter(robot.stops)
    clock, too_fast = 0.0, False
    for index, (point, leg_time) in enumerate(zip(robot.waypoints, [0.0, *leg_times], strict=True)):
        clock += leg_time + (robot_type.stop_time if point.task is not None else 0.0)
        if point.time < clock - _SLACK and not too_fast:
            too_fast = True  # once is enough: every later waypoint would repeat it
            yield f"is at waypoint {index} at {point.time:g} s, but cannot be before {clock:g} s"
        clock = max(clock, point.time)
        if point.task is not None:
            task, stop = tasks[point.task], next(stops)
            clock = max(clock, task.release, stop.start)
            yield from _check_stop(robot_type, task, point, stop, clock)
            clock += task.service_time
    if not abs(robot.duration - clock) <= _SLACK and not too_fast:
        yield f"its duration is {robot.duration:g} s, but its tour takes {clock:g} s"
    if clock > robot_type.battery + _SLACK:
        yield f"its tour takes {clock:g} s, but its battery lasts {robot_type.battery:g} s"


def _check_stop(
    robot_type: RobotType, task: Task, point: Waypoint, stop: Stop, start: float
) -> Iterator[str]:
    name = f"task {task.id!r}"
    if missing := task.requirements - robot_type.capabilities:
        yield f"lacks {', '.join(map(repr, sorted(missing)))} for {name}"
    if (distance := math.dist(point.position, task.position)) > task.tolerance + _SLACK:
        yield f"stops {distance:g} m from {name}, whose tolerance is {task.tolerance:g} m"
    if robot_type.climb_time and abs(point.z - robot_type.altitude) > _SLACK:
        yield f"serves {name} at a height of {point.z:g} m, not {robot_type.altitude:g} m"
    if not abs(stop.arrival - point.time) <= _SLACK:
        yield f"arrives at {name} at {stop.arrival:g} s, but at its waypoint at {point.time:g} s"
    if not stop.start >= max(stop.arrival, task.release) - _SLACK:
        yield f"starts {name} at {stop.start:g} s, before its arrival or the release"
    if start > task.deadline + _SLACK:
        yield f"starts {name} at {start:g} s, after its deadline of {task.deadline:g} s"
