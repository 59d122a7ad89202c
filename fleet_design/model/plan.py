"""What is answered: the fleet, each robot's timed waypoints, and the tasks left out."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from fleet_design.model.site import Point

Reason = Literal[
    "no_capable_type",
    "unaffordable",
    "unreachable",
    "deadline",
    "battery",
    "traded_off",
    "capacity",
    "shift",
    "traffic",
    "parking",
]
# Each of these tasks could be served, were it not for the others.
CROWDED_OUT: tuple[Reason, ...] = ("traded_off", "traffic", "parking")
StopKind = Literal["task", "pickup", "reload", "charge"]


@dataclass(frozen=True)
class Waypoint:
    """A corner of a path, and its time of arrival. Two in a row at one point are a wait."""

    x: float
    y: float
    z: float
    time: float
    task: str | None = None  # the task that is served here
    stop: int | None = None  # an index into the robot's stops; None in plans of version 1

    @property
    def position(self) -> Point:
        return self.x, self.y


@dataclass(frozen=True)
class Stop:
    """A halt for work. It starts after the arrival when the robot waits for a release or a slot."""

    task: str  # empty at a reload or a charge
    arrival: float
    start: float
    end: float | None = None  # None in plans of version 1, where it follows from the service time
    kind: StopKind = "task"
    charger: str | None = None


@dataclass(frozen=True)
class RobotPlan:
    """One robot's tour, from depot to depot. Its name is a valid ROS namespace."""

    name: str
    type: str
    duration: float  # from leaving to return
    stops: tuple[Stop, ...]
    waypoints: tuple[Waypoint, ...]

    @property
    def departure(self) -> float:
        return self.waypoints[0].time

    @property
    def tasks(self) -> tuple[str, ...]:
        """The ids of the tasks that it serves, in order."""
        return tuple(stop.task for stop in self.stops if stop.kind == "task")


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
    cost: float  # robots and charger slots bought, and every tour's time and distance
    robots: tuple[RobotPlan, ...]
    unserved: tuple[Unserved, ...]
    bound: float | None = None  # no plan of this mission has a higher reward
    optimal: bool = False  # proved: no plan has more reward, or as much at a lower cost
    time_margin: float = 0.0  # the share by which travel times were lengthened
    chargers: Mapping[str, int] = field(default_factory=dict, hash=False)  # slots needed, by id
    cost_bound: float | None = None  # no plan with this much reward costs less
    robots_bound: int | None = None  # nor has fewer robots

    @property
    def served(self) -> int:
        return sum(len(robot.tasks) for robot in self.robots)

    @property
    def fleet(self) -> dict[str, int]:
        """The number of robots of each deployed type."""
        return dict(Counter(robot.type for robot in self.robots))
