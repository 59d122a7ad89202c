"""What the fleet manager and traffic tell each other."""

import math
from bisect import bisect_right
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from fleet_design.travel import polyline
from fleet_design.travel.polyline import Point3

_NO_ROOM = 0.3  # metres: with less ahead, a robot cannot be expected to make headway


@dataclass(frozen=True)
class StopRequest:
    """A place where a robot stands until it is sent on. The times only guide the routing."""

    key: Hashable  # tells it from other stops at the same place
    position: Point3
    release: float = 0.0
    stay: float = 0.0  # seconds expected, from the arrival or the release
    deadline: float = math.inf
    is_loaded: bool = False  # on its way there

    def is_same_stop(self, other: "StopRequest") -> bool:
        return self.key == other.key and self.position == other.position


@dataclass(frozen=True)
class Handling:
    """How a robot keeps to its way, in metres. The defaults suit our own follower."""

    lead: float = 0.0  # granted ahead, beyond the braking distance
    precision: float = 0.08  # how far short of a point it may come to rest
    astray: float = 0.6  # how far off its way it gets a new one


class Observation(NamedTuple):
    """Where a robot was last known to be, how fast it went, and which way it faced."""

    position: Point3
    speed: float = 0.0
    yaw: float | None = None


@dataclass(frozen=True, eq=False)
class Way:
    """Corners, how far along the way each lies, and the speed and gear from each to the next."""

    points: list[Point3]
    along: list[float]
    speeds: list[float]
    reverses: Sequence[bool] = ()

    def speed_limit(self, start: Point3, end: Point3) -> float:
        """On the line of the way that is nearest to the middle of this one."""
        if len(set(self.speeds)) == 1:
            return self.speeds[0]
        middle = polyline.between(start, end, 0.5)
        gaps = [polyline.gap(middle, *line) for line in pairwise(self.points)]
        return self.speeds[gaps.index(min(gaps))]

    def part(self, start: float, end: float) -> list[Point3]:
        corners = zip(self.points, self.along, strict=True)
        inner = [point for point, along in corners if start + 1e-6 < along < end - 1e-6]
        return [self._at(start), *inner, self._at(max(start, end))]

    def _at(self, along: float) -> Point3:
        index = max(1, bisect_right(self.along, along))
        if index == len(self.points):
            return self.points[-1]
        before, after = self.along[index - 1 : index + 1]
        share = max(0.0, along - before) / max(after - before, 1e-9)
        return polyline.between(self.points[index - 1], self.points[index], share)


class Grant(NamedTuple):
    """The one answer for every driver: the way ahead, and how far along it the robot may go."""

    way: Way  # to its first goal, or home; the same object until the route changes
    along: float  # the robot's place on the way
    limit: float  # and the place up to which it is granted
    arrived: bool = False
    waiting_for: str | None = None
    cut_off: str = ""  # why there is no way at all to its first goal

    @property
    def clear(self) -> float:
        """The metres that it may still go; infinite if that is to the end of the way."""
        return math.inf if self.limit >= self.way.along[-1] else self.limit - self.along

    @property
    def is_held(self) -> bool:
        return self.limit - self.along < _NO_ROOM

    @property
    def ahead(self) -> list[Point3]:
        return self.way.part(self.along, math.inf)

    @property
    def reverses(self) -> Sequence[bool]:
        """For each line of what is `ahead`, whether the robot drives it backwards."""
        return self.way.reverses[1 - len(self.ahead) :]

    @property
    def base(self) -> list[Point3]:
        return self.way.part(self.along, self.limit)
