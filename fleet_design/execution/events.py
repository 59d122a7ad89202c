"""What the fleet manager tells its policy, its journal and whoever else listens."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from fleet_design.execution.progress import TaskStatus
from fleet_design.execution.stops import PendingStop

RobotEventKind = Literal["done", "unable", "cut_off", "failed", "back", "freed"]


class MissionEvent(NamedTuple):
    """A command has been carried out, or the mission has ended."""

    kind: Literal["restored", "paused", "resumed", "tasks_changed", "finished", "cancelled"]
    cause: str = ""


class TaskEvent(NamedTuple):
    """A task's status has changed, or where its load is."""

    status: TaskStatus


class RobotEvent(NamedTuple):
    """A robot has left a stop, or has gone out of use or come back."""

    robot: str
    kind: RobotEventKind
    stop: PendingStop | None = None
    cause: str = ""


Event = MissionEvent | TaskEvent | RobotEvent
Listener = Callable[[Event], None]
