"""What each robot has tried, and cannot do."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fleet_design.execution.ledger import Ledger
from fleet_design.execution.robot import Robot
from fleet_design.execution.visits import Subject, Visit
from fleet_design.model import Task
from fleet_design.traffic import body_radius

_ENOUGH_TRIES = 2  # robots of a type that fail at a stop, after which the others are spared it
_ENOUGH_CUT_OFF = 4  # more of those that find no way, as they may be the ones who are shut in


class Bar(NamedTuple):
    """Why a robot is not sent to a stop again."""

    cause: str
    may_pass: bool  # when a robot that is in the way comes back


class Bars:
    """By robot, and by task, charger or depot."""

    def __init__(self, robots: Sequence[Robot]) -> None:
        self._bars: dict[Robot, dict[Subject, Bar]] = {robot: {} for robot in robots}

    def of(self, robot: Robot) -> dict[Subject, Bar]:
        return self._bars[robot]

    def add(self, robot: Robot, visit: Visit, bar: Bar) -> None:
        """A place that is cut off is so for all its tasks, or their loads would fill the fleet."""
        subjects: list[Subject] = [visit.subject]
        enough = _ENOUGH_TRIES
        if bar.may_pass:
            subjects += _tasks_at(visit, robot.ledger)
            is_covered = any(_is_wreck_on(visit, other, robot) for other in self._bars)
            enough = 1 if is_covered else _ENOUGH_CUT_OFF
        alike = [bars for other, bars in self._bars.items() if other.type is robot.type]
        for subject in subjects:
            self._bars[robot].setdefault(subject, bar)
            if sum(subject in bars for bars in alike) >= enough:
                for bars in alike:
                    bars.setdefault(subject, bar)

    def lift(self) -> None:
        """A robot has come back, so what it cut off is worth another try."""
        for robot, bars in self._bars.items():
            self._bars[robot] = {key: bar for key, bar in bars.items() if not bar.may_pass}

    def causes(self, subject: Subject) -> list[str]:
        return [bars[subject].cause for bars in self._bars.values() if subject in bars]


def _tasks_at(visit: Visit, ledger: Ledger) -> Iterator[Task]:
    """The open ones that still need a stop at the same place."""
    for task in filter(ledger.is_open, ledger.tasks.values()) if visit.work else ():
        stops = task, None if task.id in ledger.aboard else task.pickup
        if any(stop and visit.work and stop.position == visit.work.position for stop in stops):
            yield task


def _is_wreck_on(visit: Visit, other: Robot, robot: Robot) -> bool:
    apart = body_radius(other.type) + body_radius(robot.type)
    return bool(other.failure) and math.dist(other.position, visit.position) < apart
