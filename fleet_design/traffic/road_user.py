"""One robot as the right-of-way rule sees it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fleet_design.traffic import polyline
from fleet_design.traffic.floor import Floor
from fleet_design.traffic.polyline import Floats, Point3
from fleet_design.traffic.spacing import GAP, LEAST_GAP

_LANE_STEP = 0.1  # metres between the points at which a lane is tested
_REACTION = 0.15  # seconds from a new command to braking
_STIRRED = 0.1  # metres that count as having moved


@dataclass(frozen=True)
class Mover:
    """What a robot is doing now."""

    position: Point3
    speed: float = 0.0
    route: Sequence[Point3] = ()  # the points ahead, to its next stop; none while it stands
    stays: float = 0.0  # seconds that it will still stand; infinite if for good, 0 if unknown


@dataclass(frozen=True)
class LayBy:
    """Where a robot waits, until each robot in `passing` is past the point given for it."""

    point: Point3
    passing: dict[str, Point3]


class RoadUser:
    """A robot's state from tick to tick. Its lane is the next stretch of its route."""

    def __init__(
        self, name: str, floor: Floor, speed: float, braking: float, *, is_aerial: bool
    ) -> None:
        self.name = name
        self.floor = floor
        self.radius = floor.radius
        self.top_speed = speed
        self.is_aerial = is_aerial
        self.lookahead = 0.0
        self._braking = braking

        self.mover = Mover((math.inf, math.inf, math.inf))
        self.route: list[Point3] = [self.position]  # from its position
        self.lay_by: LayBy | None = None
        self.waiting_for: RoadUser | None = None
        self.clear = math.inf
        self.is_rerouted = False
        self.still_since = 0.0
        self.next_search = -math.inf  # searches are costly, so a failed one is not repeated at once
        self._resting_place = self.position
        self._samples: tuple[Floats, Floats] | None = None

    @property
    def position(self) -> Point3:
        return self.mover.position

    @property
    def is_standing(self) -> bool:
        return len(self.route) == 1

    def braking_distance(self, speed: float | None = None) -> float:
        speed = abs(self.mover.speed) if speed is None else speed
        return speed * (speed / (2 * self._braking) + _REACTION)

    def observe(self, now: float, mover: Mover) -> None:
        was_standing = self.is_standing
        self.mover = mover
        self.is_rerouted = False
        self._follow([mover.position, *mover.route])
        has_moved = math.dist(mover.position, self._resting_place) > _STIRRED
        if has_moved or was_standing != self.is_standing:
            self._resting_place, self.still_since = mover.position, now

    def reroute(self, route: Sequence[Point3], lay_by: LayBy | None = None) -> None:
        self.lay_by = lay_by
        self.is_rerouted = True
        self._follow(polyline.without_repeats(route))

    def leave_lay_by(self) -> None:
        self.lay_by = None
        self._follow(self.route)

    def is_near(self, other: "RoadUser") -> bool:
        """Whether the boxes round the two lanes overlap: a quick test that most pairs fail."""
        apart = self.radius + other.radius + LEAST_GAP
        return all(
            low - apart < other_high and other_low < high + apart
            for (low, high), (other_low, other_high) in zip(self._box, other._box, strict=True)
        )

    def run_before(self, other: "RoadUser", line: Sequence[Point3]) -> float:
        """How far it may go and stay clear of `other`, wherever on the line that is."""
        if self._samples is None:
            self._samples = polyline.sample(self.lane, _LANE_STEP)
        points, along = self._samples
        gaps = polyline.distances(points, line) - self.radius - other.radius
        # A robot that is too near already may still move away.
        conflicts = np.flatnonzero(gaps < min(LEAST_GAP, gaps[0] - 1e-3))
        if not len(conflicts):
            return math.inf
        roomy = np.flatnonzero(gaps[: conflicts[0]] >= GAP)
        return float(along[roomy[-1]]) if len(roomy) else 0.0

    def _follow(self, route: list[Point3]) -> None:
        self.route = route
        self.course = route  # as far as it means to go for now
        if self.lay_by is not None:
            if self.lay_by.point in route:
                self.course = route[: route.index(self.lay_by.point) + 1]
            elif math.dist(self.lay_by.point, self.position) < GAP and not self.is_standing:
                self.course = route[:1]
            else:  # it has been given another leg
                self.lay_by = None
        self.lane = polyline.split(self.course, self.lookahead)[0]
        self._box = [(min(axis), max(axis)) for axis in zip(*self.lane, strict=True)]
        self._samples = None
