"""One robot's tour, replayed from its waypoints."""

import math
from collections.abc import Iterator, Mapping
from itertools import accumulate

from fleet_design.model.checker.charging import Battery
from fleet_design.model.checker.ground import Ground
from fleet_design.model.checker.loads import arrives_loaded, check_loads
from fleet_design.model.checker.motion import Driving, Leg
from fleet_design.model.checker.slack import SLACK
from fleet_design.model.checker.stops import Demands, check_stop
from fleet_design.model.mission import Mission, RobotType
from fleet_design.model.plan import RobotPlan, Waypoint
from fleet_design.model.site import ON_A_LANE
from fleet_design.model.work import Task


def check_tour(mission: Mission, tasks: Mapping[str, Task], robot: RobotPlan) -> Iterator[str]:
    """What is wrong with the tour, in words."""
    numbers = (value for p in robot.waypoints for value in (p.x, p.y, p.z, p.time))
    if not robot.tasks:
        yield "is bought but serves no task"
    elif not _marks_its_stops(robot):
        yield "its stops are not the tasks marked on its waypoints"
    elif not all(map(math.isfinite, numbers)):
        yield "has a waypoint that is not a finite number"
    else:
        robot_type = mission.robot_type(robot.type)
        ground = Ground(mission, robot_type, robot.waypoints)
        demands = Demands(mission, tasks, robot_type)
        yield from _check_ends(mission, robot_type, robot)
        yield from ground.trespasses()
        yield from check_loads(robot_type.capacity, tasks, robot.stops)
        speeds = _top_speeds(robot_type, tasks, robot)
        yield from _check_timetable(
            mission.shift, robot_type, demands, robot, ground.least_times(speeds)
        )
        if robot_type.is_rated or robot_type.guided:
            yield from _check_motion(robot_type, demands, robot, ground.legs(speeds))


def _top_speeds(kind: RobotType, tasks: Mapping[str, Task], robot: RobotPlan) -> list[float]:
    """For each leg."""
    loaded = [*arrives_loaded(tasks, robot.stops), False]
    passed = accumulate(map(_is_stop, robot.waypoints[:-1]), initial=0)
    slow = kind.loaded_speed or kind.speed
    return [slow if loaded[stops] else kind.speed for stops in passed][1:]


def _check_motion(
    kind: RobotType, demands: Demands, robot: RobotPlan, legs: list[Leg]
) -> Iterator[str]:
    """Whether each drive from a stop to the next has the time to speed up, turn and brake."""
    driving, first, left, stops = Driving(kind), 0, robot.departure, iter(robot.stops)
    for index, point in enumerate(robot.waypoints):
        if not _is_stop(point) and index < len(legs):
            continue
        if point.time - left < (least := driving.seconds(legs[first:index])) - SLACK:
            yield (
                f"has {point.time - left:g} s for the drive to waypoint {index}, "
                f"which takes {least:g} s with its acceleration and turning"
            )
            return
        if _is_stop(point):
            stop = next(stops)
            first, left = index, max(stop.start + demands.of(stop).seconds, stop.end or 0.0)
    if at := driving.forbidden_turn:
        yield f"turns on the spot at ({at[0]:g}, {at[1]:g}), where the layout forbids it"


def _is_stop(point: Waypoint) -> bool:
    return bool(point.task) or point.stop is not None


def _marks_its_stops(robot: RobotPlan) -> bool:
    marked = list(filter(_is_stop, robot.waypoints))
    return len(marked) == len(robot.stops) and all(
        point.stop in (None, index) and point.task in (None, "", stop.task)
        for index, (point, stop) in enumerate(zip(marked, robot.stops, strict=True))
    )


def _check_ends(mission: Mission, robot_type: RobotType, robot: RobotPlan) -> Iterator[str]:
    for verb, point, depot in (
        ("start", robot.waypoints[0], mission.start_of(robot_type)),
        ("end", robot.waypoints[-1], mission.end_of(robot_type)),
    ):
        if math.dist(point.position, depot) > SLACK + ON_A_LANE * robot_type.guided:
            yield f"does not {verb} at its depot ({depot[0]:g}, {depot[1]:g})"
        if abs(point.z) > SLACK and robot_type.climb_time:
            yield f"does not {verb} on the ground"


def _stop_time(robot_type: RobotType, driven: float, allowed: float) -> float:
    """Only a robot that has moved needs it.

    Plans of format version 2 allow it at every stop, and count it as travel, so that must not
    drain more than travel does.
    """
    if driven > SLACK:
        return robot_type.stop_time
    return max(0.0, min(robot_type.stop_time, allowed)) * (robot_type.idle_drain > 1)


def _check_timetable(
    shift: float | None,
    robot_type: RobotType,
    demands: Demands,
    robot: RobotPlan,
    leg_times: list[float],
) -> Iterator[str]:
    """The clock is worked out anew, so that the plan's own times cannot hide a miss."""
    stops, battery = iter(robot.stops), Battery(robot_type)
    clock = departure = 0.0 if shift is None else max(0.0, robot.departure)
    last, too_fast, driven = robot.waypoints[0], False, 0.0
    for index, (point, leg_time) in enumerate(zip(robot.waypoints, [0.0, *leg_times], strict=True)):
        least, driven = leg_time, driven + leg_time
        if _is_stop(point):
            least, driven = least + _stop_time(robot_type, driven, point.time - clock - least), 0.0
        clock += least
        if point.time < clock - SLACK and not too_fast:
            too_fast = True  # once is enough: every later waypoint would repeat it
            yield f"is at waypoint {index} at {point.time:g} s, but cannot be before {clock:g} s"
        spare = max(0.0, point.time - clock)
        clock = max(clock, point.time)
        # A leg that is driven slowly, or a wait in the air, drains as travel does.
        if point.position == last.position and not point.z and not last.z:
            battery.drain(until=clock, moving=least, standing=spare)
        else:
            battery.drain(until=clock, moving=least + spare)
        last = point
        if _is_stop(point):
            stop = next(stops)
            demand = demands.of(stop)
            start = max(clock, demand.release, stop.start)
            end = max(start + demand.seconds, stop.end or 0.0)
            yield from check_stop(robot_type, demand, point, stop, start)
            if stop.kind == "charge":
                battery.drain(until=start, standing=start - clock)
                battery.charge(end - start - demand.seconds)
            else:
                battery.drain(until=end, standing=end - clock)
            clock = end
    if not abs(robot.duration - (clock - departure)) <= SLACK and not too_fast:
        yield f"its duration is {robot.duration:g} s, but its tour takes {clock - departure:g} s"
    if shift is not None and clock > shift + SLACK:
        yield f"is home at {clock:g} s, after the shift's end at {shift:g} s"
    yield from battery.faults()
