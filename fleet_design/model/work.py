"""The work to be done: visits, transports, and the flows that stand for many transports."""

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from fleet_design.model.frozen import freeze
from fleet_design.model.places import name_of
from fleet_design.model.site import Point

Parameters = Mapping[str, Any]  # of an action: text, numbers, flags, and lists of them


@dataclass(frozen=True)
class Pickup:
    """Where and when a task's load is fetched."""

    position: Point
    _: KW_ONLY
    deadline: float = math.inf
    release: float = 0.0
    service_time: float = 0.0
    tolerance: float = 0.0
    action: str | None = None
    parameters: Parameters = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        freeze(self, points=["position"], mappings=["parameters"])


@dataclass(frozen=True)
class Task:
    """A place to visit. Service starts between `release` and `deadline`, in seconds."""

    id: str
    position: Point
    _: KW_ONLY
    requirements: frozenset[str] = frozenset()
    deadline: float = math.inf
    release: float = 0.0
    service_time: float = 0.0
    reward: float = 1.0
    tolerance: float = 0.0  # metres from which it may be served
    load: float = 0.0  # in the unit of the types' capacity
    pickup: Pickup | None = None  # without one, the load comes on board at the depot
    action: str | None = None  # what the robot does there; without one, it waits
    parameters: Parameters = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        freeze(self, points=["position"], names=["requirements"], mappings=["parameters"])


@dataclass(frozen=True)
class Flow:
    """Loads that go from one place to another at a steady rate."""

    origin: Point
    destination: Point
    _: KW_ONLY
    per_hour: float
    within: float  # from a load's release to the start of its unloading
    id: str | None = None  # None: the two places' names
    pickup_time: float = 0.0
    service_time: float = 0.0
    load: float = 1.0
    requirements: frozenset[str] = frozenset()
    reward: float = 1.0
    tolerance: float = 0.0
    start: float = 0.0
    end: float | None = None  # of the releases; None: the shift less `within`
    action: str | None = None
    parameters: Parameters = field(default_factory=dict, hash=False)
    pickup_action: str | None = None
    pickup_parameters: Parameters = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        freeze(
            self,
            points=["origin", "destination"],
            names=["requirements"],
            mappings=["parameters", "pickup_parameters"],
        )

    @property
    def name(self) -> str:
        """What its transports' ids begin with."""
        return self.id or f"{_label(self.origin)}_{_label(self.destination)}"

    def count(self, shift: float | None) -> float:
        """How many transports it stands for, without making them. It may be infinite."""
        end = self.end
        if end is None:
            end = math.inf if shift is None else shift - self.within
        if self.per_hour <= 0 or not self.start < end:
            return 0
        estimate = (end - self.start) * self.per_hour / 3600
        if estimate > 2**50:
            return estimate
        # Rounding may put the estimate one off, and the releases themselves decide.
        count = max(0, math.ceil(estimate) - 1)
        while self._release(count) < end:
            count += 1
        return count

    def transports(self, shift: float | None) -> tuple[Task, ...]:
        return tuple(map(self._transport, range(int(self.count(shift)))))

    def _release(self, index: int) -> float:
        return self.start + index * 3600 / self.per_hour

    def _transport(self, index: int) -> Task:
        release = self._release(index)
        return Task(
            f"{self.name}_{index + 1}",
            self.destination,
            requirements=self.requirements,
            deadline=release + self.within,
            service_time=self.service_time,
            reward=self.reward,
            tolerance=self.tolerance,
            load=self.load,
            pickup=Pickup(
                self.origin,
                release=release,
                service_time=self.pickup_time,
                tolerance=self.tolerance,
                action=self.pickup_action,
                parameters=self.pickup_parameters,
            ),
            action=self.action,
            parameters=self.parameters,
        )


def _label(point: Point) -> str:
    return name_of(point) or str(list(point))
