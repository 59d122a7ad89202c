"""What the mission asks of each kind of stop."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from fleet_design.model.checker.slack import SLACK
from fleet_design.model.mission import Mission, RobotType
from fleet_design.model.plan import Stop, Waypoint
from fleet_design.model.site import ON_A_LANE, Point
from fleet_design.model.work import Task


class Demand(NamedTuple):
    """Where, when and for how long a robot must halt. Aircraft land to reload and to charge."""

    name: str
    points: tuple[Point, ...]  # any of which will do
    seconds: float
    objection: str | None  # why this robot may not stop here at all
    height: float = 0.0
    tolerance: float = 0.0
    release: float = 0.0
    deadline: float = math.inf


class Demands:
    """The demands on the robots of one type."""

    def __init__(self, mission: Mission, tasks: Mapping[str, Task], robot_type: RobotType) -> None:
        self._tasks, self._nodes_of = tasks, mission.nodes_of
        self._chargers = {charger.id: charger for charger in mission.chargers}
        self._type = robot_type
        self._depot = mission.start_of(robot_type)

    def of(self, stop: Stop) -> Demand:
        if stop.kind == "reload":
            seconds = self._type.reload_time
            objection = "reloads, but its type has no reload_time" if seconds is None else None
            return Demand("a reload", (self._depot,), seconds or 0.0, objection)
        if stop.kind == "charge":
            charger = self._chargers[str(stop.charger)]
            name = f"charger {charger.id!r}"
            objection = None if charger.takes(self._type) else f"cannot charge at {name}"
            return Demand(name, (charger.position,), self._type.dock_time, objection)
        task = self._tasks[stop.task]
        name, objection = f"task {task.id!r}", None
        if stop.kind == "pickup":
            name = f"the pickup of {name}"
        elif missing := task.requirements - self._type.capabilities:
            objection = f"lacks {', '.join(map(repr, sorted(missing)))} for {name}"
        visit = task.pickup if stop.kind == "pickup" and task.pickup else task
        return Demand(
            name,
            self._nodes_of(visit.position),
            visit.service_time,
            objection,
            self._type.cruise_height,
            visit.tolerance,
            visit.release,
            visit.deadline,
        )


def check_stop(
    robot_type: RobotType, demand: Demand, point: Waypoint, stop: Stop, start: float
) -> Iterator[str]:
    """`start` is the earliest that the stop can truly begin."""
    name = demand.name
    if demand.objection:
        yield demand.objection
    distance = min(math.dist(point.position, each) for each in demand.points)
    if distance > max(demand.tolerance, ON_A_LANE * robot_type.guided) + SLACK:
        yield f"stops {distance:g} m from {name}, whose tolerance is {demand.tolerance:g} m"
    if robot_type.climb_time and abs(point.z - demand.height) > SLACK:
        yield f"serves {name} at a height of {point.z:g} m, not {demand.height:g} m"
    if not abs(stop.arrival - point.time) <= SLACK:
        yield f"arrives at {name} at {stop.arrival:g} s, but at its waypoint at {point.time:g} s"
    if not stop.start >= max(stop.arrival, demand.release) - SLACK:
        yield f"starts {name} at {stop.start:g} s, before its arrival or the release"
    if start > demand.deadline + SLACK:
        yield f"starts {name} at {start:g} s, after its deadline of {demand.deadline:g} s"
    if stop.end is None and stop.kind == "charge":
        yield f"does not say when it leaves {name}"
    if stop.end is not None and not stop.end - stop.start >= demand.seconds - SLACK:
        yield f"spends {stop.end - stop.start:g} s on {name}, which takes {demand.seconds:g} s"
