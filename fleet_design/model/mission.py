"""What is asked: tasks, a catalogue of robot types, a budget and a site."""

import math
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Literal

import numpy as np

from fleet_design.model.site import Grid, Point, SiteGraph, SpeedMask

Kind = Literal["ground", "aerial"]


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

    def __post_init__(self) -> None:
        _freeze(self, points=["position"], names=["requirements"])


@dataclass(frozen=True)
class RobotType:
    """One line of the catalogue, in metres and seconds."""

    name: str
    _: KW_ONLY
    cost: float
    speed: float
    battery: float  # the longest tour, with waiting, service and the way back
    kind: Kind = "ground"
    capabilities: frozenset[str] = frozenset()
    radius: float = 0.0
    max_count: int | None = None
    owned: int = 0  # these cost nothing to buy, and count in max_count
    operating_cost: float = 0.0  # per second of tour
    depot: Point | None = None
    end_depot: Point | None = None
    keepout: Grid | None = None
    speed_mask: SpeedMask | None = None
    avoids_obstacles: bool | None = None  # None: ground robots do, aerial ones fly over the map
    altitude: float = 10.0
    climb_speed: float | None = None
    stop_time: float = 0.0  # lost at each task to braking and turning

    def __post_init__(self) -> None:
        _freeze(self, points=["depot", "end_depot"], names=["capabilities"])

    @property
    def is_aerial(self) -> bool:
        return self.kind == "aerial"

    @property
    def is_bound_by_site(self) -> bool:
        """Whether the mission's map or graph confines this type."""
        return not self.is_aerial if self.avoids_obstacles is None else self.avoids_obstacles

    @property
    def cruise_height(self) -> float:
        return self.altitude if self.is_aerial else 0.0

    @property
    def climb_time(self) -> float:
        """Seconds to take off, and again to land."""
        return self.cruise_height / self.climb_speed if self.climb_speed else 0.0

    def can_serve(self, task: Task) -> bool:
        return task.requirements <= self.capabilities

    def purchase_cost(self, count: int) -> float:
        """What it costs to have `count` robots of this type."""
        return self.cost * max(0, count - self.owned)


@dataclass(frozen=True, kw_only=True)
class Mission:
    """A fleet design problem. With neither `map` nor `graph`, the site is an open plane."""

    depot: Point
    budget: float
    robot_types: tuple[RobotType, ...]
    tasks: tuple[Task, ...]
    end_depot: Point | None = None
    map: Grid | None = None
    graph: SiteGraph | None = None

    def __post_init__(self) -> None:
        _freeze(self, points=["depot", "end_depot"], sequences=["robot_types", "tasks"])

    def robot_type(self, name: str) -> RobotType:
        return {robot_type.name: robot_type for robot_type in self.robot_types}[name]

    def start_of(self, robot_type: RobotType) -> Point:
        return robot_type.depot or self.depot

    def end_of(self, robot_type: RobotType) -> Point:
        """A robot returns to where it started, unless its type or the mission has an end depot."""
        return robot_type.end_depot or self.end_depot or self.start_of(robot_type)


def _freeze(
    instance: object,
    *,
    points: Iterable[str] = (),
    names: Iterable[str] = (),
    sequences: Iterable[str] = (),
) -> None:
    """Let scripts pass lists, sets or a single name, and still get hashable, unchanging values."""
    for key, value in vars(instance).items():
        object.__setattr__(instance, key, _plain(value))
    for key in (*points, *sequences):
        if isinstance(value := getattr(instance, key), Iterable):
            object.__setattr__(instance, key, tuple(map(_plain, value)))
    for key in names:
        value = getattr(instance, key)
        object.__setattr__(instance, key, frozenset([value] if isinstance(value, str) else value))


def _plain(value: object) -> object:
    """A numpy scalar as Python's own, since one float32 would coarsen every sum that it enters."""
    return value.item() if isinstance(value, np.generic) else value
