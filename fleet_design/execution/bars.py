"""What each robot has tried, and cannot do."""

from collections.abc import Sequence
from typing import NamedTuple

from fleet_design.execution.robot import Robot
from fleet_design.execution.visits import Subject

_ENOUGH_TRIES = 2  # robots of a type that fail at a stop, after which the others are spared it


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

    def add(self, robot: Robot, subject: Subject, bar: Bar) -> None:
        self._bars[robot][subject] = bar
        alike = [bars for other, bars in self._bars.items() if other.type == robot.type]
        if sum(subject in bars for bars in alike) >= _ENOUGH_TRIES:
            for bars in alike:
                bars.setdefault(subject, bar)

    def lift(self) -> None:
        """A robot has come back, so what it cut off is worth another try."""
        for robot, bars in self._bars.items():
            self._bars[robot] = {key: bar for key, bar in bars.items() if not bar.may_pass}

    def causes(self, subject: Subject) -> list[str]:
        return [bars[subject].cause for bars in self._bars.values() if subject in bars]
