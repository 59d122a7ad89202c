"""How a robot of a plan spends its time and its battery."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple, get_args

from fleet_design.model.checker.loads import arrives_loaded
from fleet_design.model.mission import Mission
from fleet_design.model.plan import RobotPlan, Stop
from fleet_design.vehicle import vehicle_of

Activity = Literal["loaded", "empty", "handling", "waiting", "charging"]
ACTIVITIES: tuple[Activity, ...] = get_args(Activity)


class Span(NamedTuple):
    """A stretch of one activity, and the share of the battery that is left at its end."""

    activity: Activity
    start: float
    end: float
    level: float
    stop: Stop | None  # that it drives to or stands at; None on the way home


@dataclass(frozen=True)
class Usage:
    """One robot's tour, without gaps from its departure on a full battery to its return."""

    spans: tuple[Span, ...]
    metres: float

    @cached_property
    def seconds(self) -> dict[Activity, float]:
        return {
            activity: math.fsum(s.end - s.start for s in self.spans if s.activity == activity)
            for activity in ACTIVITIES
        }

    @property
    def lowest_level(self) -> float:
        return min((span.level for span in self.spans), default=1.0)


def usage_of(mission: Mission, robot: RobotPlan) -> Usage:
    """Of a robot whose plan suits the mission."""
    battery, spans = vehicle_of(mission.robot_type(robot.type)).battery, []
    level = battery.full
    for activity, start, end, stop in _timeline(mission, robot):
        if activity in ("loaded", "empty"):
            level = battery.drained(level, end - start)
        else:
            level = battery.after_stop(
                level, "charge" if activity == "charging" else "task", end - start
            )
        if end > start or activity == "charging":
            spans.append(Span(activity, start, end, battery.share(level), stop))
    metres = math.fsum(math.dist(a.position, b.position) for a, b in pairwise(robot.waypoints))
    return Usage(tuple(spans), metres)


def _timeline(
    mission: Mission, robot: RobotPlan
) -> Iterator[tuple[Activity, float, float, Stop | None]]:
    clock = robot.departure
    tasks = {stop.task: mission.task(stop.task) for stop in robot.stops if stop.task}
    for stop, is_loaded in zip(robot.stops, arrives_loaded(tasks, robot.stops), strict=True):
        yield "loaded" if is_loaded else "empty", clock, stop.arrival, stop
        yield "waiting", stop.arrival, stop.start, stop
        clock = stop.start + mission.task(stop.task).service_time if stop.end is None else stop.end
        yield "charging" if stop.kind == "charge" else "handling", stop.start, clock, stop
    yield "empty", clock, robot.departure + robot.duration, None
