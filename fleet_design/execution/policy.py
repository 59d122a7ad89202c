"""The interface behind which a dispatch policy decides which robot does what."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from concurrent.futures import Future
from typing import Any, NamedTuple

from fleet_design.execution.chargers import Chargers
from fleet_design.execution.events import Event
from fleet_design.execution.ledger import Ledger
from fleet_design.execution.legs import Distances
from fleet_design.execution.robot import Robot
from fleet_design.execution.settings import Settings


class Resources(NamedTuple):
    """What a policy works with. It acts by `Robot.assign`, and by noting tasks' robots."""

    robots: Mapping[str, Robot]
    ledger: Ledger
    chargers: Chargers
    distances: Distances
    settings: Settings


class Policy(ABC):
    """The fleet manager calls it on the thread of its control steps."""

    replans = 0
    pending: Future[Any] | None = None  # work on another thread, which a simulator waits for

    @abstractmethod
    def notice(self, event: Event) -> None: ...

    @abstractmethod
    def assign(self, now: float) -> None:
        """Before the robots act in a control step: give them what has been decided."""

    @abstractmethod
    def review(self, now: float) -> bool:
        """After they have acted, unless the mission is paused. Returns whether all is done."""

    @abstractmethod
    def planned_end(self, robot: str) -> float:
        """When the robot was to be home."""

    @abstractmethod
    def close(self) -> None: ...
