"""What each robot has tried, and cannot do."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fleet_design.execution.ledger import Ledger
from fleet_design.execution.robot import Robot
from fleet_design.execution.stops import PendingStop, Subject
from fleet_design.model import Task
from fleet_design.vehicle import vehicle_of

_ENOUGH_TRIES = 2  # robots of a type that fail at a stop, after which the others are spared it
_ENOUGH_CUT_OFF = 4  # more of those that find no way, as they may be the ones who are shut in


class Exclusion(NamedTuple):
    """Why a robot is not sent to a stop again."""

    cause: str
    may_pass: bool  # when a robot that is in the way comes back


class Exclusions:
    """By robot, and by task, charger or depot."""

    def __init__(self, robots: Sequence[Robot]) -> None:
        self._exclusions: dict[Robot, dict[Subject, Exclusion]] = {robot: {} for robot in robots}

    def of(self, robot: Robot) -> dict[Subject, Exclusion]:
        return self._exclusions[robot]

    def add(self, robot: Robot, stop: PendingStop, exclusion: Exclusion) -> None:
        """A place that is cut off is so for all its tasks, or their loads would fill the fleet."""
        subjects: list[Subject] = [stop.subject]
        enough = _ENOUGH_TRIES
        if exclusion.may_pass:
            subjects += _tasks_at(stop, robot.ledger)
            is_covered = any(_is_disabled_on(stop, other, robot) for other in self._exclusions)
            enough = 1 if is_covered else _ENOUGH_CUT_OFF
        alike = [
            exclusions for other, exclusions in self._exclusions.items() if other.type is robot.type
        ]
        for subject in subjects:
            self._exclusions[robot].setdefault(subject, exclusion)
            if sum(subject in exclusions for exclusions in alike) >= enough:
                for exclusions in alike:
                    exclusions.setdefault(subject, exclusion)

    def lift(self) -> None:
        """A robot has come back, so what it cut off is worth another try."""
        for robot, exclusions in self._exclusions.items():
            self._exclusions[robot] = {
                key: exclusion for key, exclusion in exclusions.items() if not exclusion.may_pass
            }

    def causes(self, subject: Subject) -> list[str]:
        return [
            exclusions[subject].cause
            for exclusions in self._exclusions.values()
            if subject in exclusions
        ]


def _tasks_at(stop: PendingStop, ledger: Ledger) -> Iterator[Task]:
    """The open ones that still need a stop at the same place."""
    for task in filter(ledger.is_open, ledger.tasks.values()) if stop.work else ():
        ends = task, None if task.id in ledger.aboard else task.pickup
        if any(end and stop.work and end.position == stop.work.position for end in ends):
            yield task


def _is_disabled_on(stop: PendingStop, other: Robot, robot: Robot) -> bool:
    apart = vehicle_of(other.type).footprint.radius + vehicle_of(robot.type).footprint.radius
    return bool(other.failure) and math.dist(other.position, stop.position) < apart
