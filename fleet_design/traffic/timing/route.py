"""One robot's route: samples a short step apart, ending where it can stay for good."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from fleet_design.traffic.terms import StopRequest
from fleet_design.travel.polyline import Floats, Point3
from fleet_design.vehicle.footprint import HALVES, POINT, RADIUS, SHAPE_COLUMNS, Footprint

# A sample begins with the robot's shape there. SPEED, REVERSE and DRIVE, in seconds, are of the
# step that leads to it. YAW is NaN where it is not known. A robot cannot wait at a PASSING sample.
SHAPE = slice(0, SHAPE_COLUMNS)
SPEED, REVERSE, YAW, PASSING, DRIVE = range(SHAPE_COLUMNS, SHAPE_COLUMNS + 5)
RELEASE, DWELL, ARRIVE, DEPART, COLUMNS = range(DRIVE + 1, DRIVE + 6)

# A `reserve` also ends at home, but its way there from the last stop is only a fallback.
Ending = Literal["reserve", "home", "refuge", "anywhere"]


class Stance(NamedTuple):
    """Where a robot stands, and which way it faces."""

    point: Point3
    yaw: float | None = None

    @classmethod
    def at(cls, sample: Floats) -> "Stance":
        x, y, z = sample[POINT].tolist()
        return cls((x, y, z), None if math.isnan(sample[YAW]) else float(sample[YAW]))


class Dwell(NamedTuple):
    """A sample at which the robot halts: for a stop, or at a holding point until a time."""

    sample: int
    stop: StopRequest | None
    time: float  # in a holding point, of leaving; at a stop, of starting if nobody were in the way


@dataclass(eq=False)
class Route:
    """The robot has reached sample `at`, and may go as far as `granted`."""

    samples: Floats
    radius: float  # of the robot's ball; a sample's is less where it stands too near another
    dwells: list[Dwell] = field(default_factory=list)
    ending: Ending = "anywhere"
    at: int = 0
    granted: int = 0
    odometer: float = 0.0  # metres that the robot's routes had run before the first sample
    hoped_end: float = math.inf  # when it would end if nobody were in the way
    vacated_at: float = math.inf  # in a draft: when the robot is taken to have left its last sample

    # What the forecast starts from.
    past: float = 0.0  # metres beyond the sample that it has reached
    stalled_for: float = 0.0
    is_disabled: bool = False  # it may be anywhere on its grant, for good
    arrived_at: float | None = None  # at its first stop

    @classmethod
    def standing(cls, stance: Stance, footprint: Footprint) -> "Route":
        samples, yaw = np.zeros((1, COLUMNS)), math.nan if stance.yaw is None else stance.yaw
        samples[:, SHAPE] = footprint.shapes(yaw)
        samples[0, POINT], samples[0, SPEED], samples[0, YAW] = stance.point, 1.0, yaw
        return cls(samples, footprint.reach)

    def full_shapes(self, first: int = 0, end: int | None = None) -> Floats:
        """Of some samples, as they were before any had to shrink."""
        shapes = self.samples[first:end, SHAPE].copy()
        shapes[:, HALVES] += self.radius - shapes[:, [RADIUS]]
        shapes[:, RADIUS] = self.radius
        return shapes

    def shrink(self, metres: Floats) -> None:
        """Make each sample smaller than the robot by at least so much."""
        more = np.maximum(0.0, metres - (self.radius - self.samples[:, RADIUS]))
        self.samples[:, RADIUS] -= more
        self.samples[:, HALVES] -= more[:, None]

    @cached_property
    def points(self) -> list[Point3]:
        return list(map(tuple, self.samples[:, POINT].tolist()))

    @cached_property
    def along(self) -> list[float]:
        lengths = np.linalg.norm(np.diff(self.samples[:, POINT], axis=0), axis=1)
        return list(np.cumsum([self.odometer, *lengths]).tolist())

    @cached_property
    def turns(self) -> Floats:
        """The angle by which the route turns at each sample."""
        steps = np.diff(self.samples[:, POINT], axis=0)
        lengths = np.linalg.norm(steps, axis=1)
        real = np.flatnonzero(lengths > 1e-6)
        directions = steps[real] / lengths[real, None]
        turns = np.zeros(len(self.samples))
        turns[real[1:]] = np.arccos((directions[1:] * directions[:-1]).sum(axis=1).clip(-1, 1))
        return turns

    @cached_property
    def passing(self) -> list[bool]:
        return list((self.samples[:, PASSING] > 0).tolist())

    @property
    def last(self) -> int:
        return len(self.samples) - 1

    @property
    def stops(self) -> list[Dwell]:
        return [dwell for dwell in self.dwells if dwell.stop]
