"""A working robot as a new plan finds it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from fleet_design.execution.forecast import Outlook
from fleet_design.execution.robot import Robot
from fleet_design.execution.stays import Charge
from fleet_design.execution.stops import PendingStop, Subject
from fleet_design.model import Task

_IMMINENT = 2.0  # seconds before its work from which a stop stays with its robot


@dataclass(frozen=True, kw_only=True)
class Snapshot:
    """What the thread that plans knows of a robot. Times count from the start of the mission."""

    name: str
    outlook: Outlook
    committed: PendingStop | None  # it sees that through, and its new tour begins there
    stops: tuple[PendingStop, ...]  # the rest of its present tour
    aboard: frozenset[Task]  # the loads that it then has, and is to deliver
    room: float  # its capacity, less the loads that it cannot deliver
    excluded: frozenset[Subject]
    departure: float | None  # if it is parked, and may stay so
    is_at_depot: bool  # where it can take loads on at once
    pace: float  # how many times longer it takes than its catalogue says, at its best


def outlook_of(robot: Robot, *, may_turn: bool = False) -> tuple[Outlook, Sequence[PendingStop]]:
    """From the end of its stay or, unless it may turn, of its leg; and the stops from there on."""
    drag, stops = robot.meter.drag, robot.stops
    position, time, level = robot.position, robot.now, robot.battery_left
    if robot.stay:
        position, stops = stops[0].position, stops[1:]
        time, level = robot.stay.leaving(stops)
    elif robot.is_parked:
        time = max(time, robot.departure)
    elif robot.pilot.is_on_a_leg and not may_turn:
        # The time lost at a stop is mostly that of setting off, which is behind it.
        seconds = drag * robot.driver.seconds_left - (robot.type.stop_time if stops else 0.0)
        position, time, level = robot.pilot.way_end, time + seconds, level - seconds
    return Outlook(robot.legs, position, time, level, drag), stops


def is_committed(robot: Robot) -> bool:
    """Whether it is at work, or at a charger that it has to undock from."""
    return robot.stay is not None and robot.stay.start < robot.now + _IMMINENT


def snapshot(robot: Robot, excluded: Collection[Subject]) -> Snapshot:
    stops, committed = robot.stops, None
    position, time, level = robot.position, robot.now, robot.battery_left
    aboard = set(robot.ledger.loads_of(robot.name))
    if robot.stay and is_committed(robot) and not isinstance(robot.stay, Charge):
        committed, *stops = stops
        position, (time, level) = committed.position, robot.stay.leaving(stops)
        if committed.task:
            (aboard.add if committed.kind == "pickup" else aboard.discard)(committed.task)
    stuck = {task for task in aboard if task in excluded}
    return Snapshot(
        name=robot.name,
        outlook=Outlook(robot.legs, position, time, level, robot.meter.drag),
        committed=committed,
        stops=tuple(stops),
        aboard=frozenset(aboard - stuck),
        room=max(0.0, robot.type.capacity - sum(task.load for task in stuck)),
        excluded=frozenset(excluded),
        departure=max(robot.now, robot.departure) if robot.is_parked else None,
        is_at_depot=not robot.has_left or (committed is not None and committed.kind == "reload"),
        pace=robot.meter.pace,
    )
