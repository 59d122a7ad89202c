"""The stops of a robot's tour, as the fleet manager keeps them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from fleet_design.drivers.kinematics import Position
from fleet_design.model import Charger, Pickup, Point, RobotType, StopKind, Task

Subject = Task | Charger | None  # what a stop is for; None is a reload


@dataclass(frozen=True)
class PendingStop:
    """One planned. Times count from the start of the mission."""

    kind: StopKind
    position: Position
    subject: Subject = None
    release: float = 0.0  # at a charger: when the plan has a slot for it
    deadline: float = math.inf
    seconds: float = 0.0  # of work or, at a charger, of docking
    in_time: bool = True  # false for a stop that is to be made although it is late
    # At a charger:
    end: float = 0.0  # when the plan has it leave
    level: float = 0.0  # and with how many seconds of battery

    @property
    def task(self) -> Task | None:
        return self.subject if isinstance(self.subject, Task) else None

    @property
    def work(self) -> Task | Pickup | None:
        return self.task.pickup if self.task and self.kind == "pickup" else self.task

    @property
    def stay(self) -> float:
        """The seconds from its start to its end, by the plan."""
        return max(self.seconds, self.end - self.release)

    @property
    def label(self) -> str:
        if self.subject is None:
            return "the depot"
        prefix = {"pickup": "the pickup of ", "charge": "the charger "}.get(self.kind, "")
        return prefix + self.subject.id

    def is_same_stop(self, other: "PendingStop") -> bool:
        return (self.kind, self.subject) == (other.kind, other.subject)


def has_load(task: Task) -> bool:
    """Whether only the robot that has taken something on board can serve it."""
    return task.pickup is not None or task.load > 0


def is_from_depot(task: Task) -> bool:
    return task.pickup is None and task.load > 0


def loaded_legs(robot_type: RobotType, stops: Sequence[PendingStop]) -> list[bool]:
    """For each stop, whether a load slows the robot on its way there."""
    aboard: dict[str, Task] = {}
    legs = [False] * len(stops)
    for index in reversed(range(len(stops) if robot_type.loaded_speed else 0)):
        kind, task = stops[index].kind, stops[index].task
        if kind == "reload":
            aboard = {id_: each for id_, each in aboard.items() if each.pickup}
        elif task and kind == "pickup":
            aboard.pop(task.id, None)
        elif task and has_load(task):
            aboard[task.id] = task
        legs[index] = bool(aboard)
    return legs


def work_stop(kind: StopKind, task: Task, position: Position) -> PendingStop:
    work = task.pickup if task.pickup and kind == "pickup" else task
    return PendingStop(kind, position, task, work.release, work.deadline, work.service_time)


def reload_stop(robot_type: RobotType, parking: Point) -> PendingStop:
    return PendingStop("reload", (*parking, 0.0), seconds=robot_type.reload_time or 0.0)


def charge_stop(robot_type: RobotType, charger: Charger) -> PendingStop:
    return PendingStop("charge", (*charger.position, 0.0), charger, seconds=robot_type.dock_time)
