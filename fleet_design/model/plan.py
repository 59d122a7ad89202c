"""What is answered: the fleet, each robot's timed waypoints, and the tasks left out."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

from fleet_design.model.site import Point

Reason = Literal[
    "no_capable_type", "unaffordable", "unreachable", "deadline", "battery", "traded_off"
]


@dataclass(frozen=True)
class Waypoint:
    """A corner of a path. `time` is the arrival, and `task` marks a stop."""

    x: float
    y: float
    z: float
    time: float
    task: str | None = None

    @property
    def position(self) -> Point:
        return self.x, self.y


@dataclass(frozen=True)
class Stop:
    """A visit to a task. Service starts after the arrival when the robot waits for the release."""

    task: str
    arrival: float
    start: float


@dataclass(frozen=True)
class RobotPlan:
    """One robot's tour, from depot to depot. Its name is a valid ROS namespace."""

    name: str
    type: str
    duration: float
    stops: tuple[Stop, ...]
    waypoints: tuple[Waypoint, ...]


@dataclass(frozen=True)
class Unserved:
    """A task that the plan leaves out, and why."""

    task: str
    reason: Reason
    detail: str


@dataclass(frozen=True, kw_only=True)
class Plan:
    """A fleet and its tours."""

    reward: float
    cost: float  # robots bought, and the operating cost of every tour
    robots: tuple[RobotPlan, ...]
    unserved: tuple[Unserved, ...]
    bound: float | None = None  # no plan of this mission has a higher reward
    optimal: bool = False  # proved: no plan has more reward, or as much at a lower cost
    time_margin: float = 0.0  # the share by which travel times were lengthened

    @property
    def served(self) -> int:
        return sum(len(robot.stops) for robot in self.robots)

    @property
    def fleet(self) -> dict[str, int]:
        """The number of robots of each deployed type."""
        return dict(Counter(robot.type for robot in self.robots))
