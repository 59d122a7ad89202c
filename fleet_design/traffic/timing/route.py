"""One robot's route: samples a short step apart, ending where it can stay for good."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from fleet_design.traffic.terms import StopRequest
from fleet_design.travel.polyline import Floats, Point3

# A sample's columns. SPEED and DRIVE, in seconds, are of the step that leads to it.
POINT, BALL = slice(0, 3), slice(0, 4)
RADIUS, SPEED, DRIVE, RELEASE, DWELL, ARRIVE, DEPART, COLUMNS = range(3, 11)

# A `reserve` also ends at home, but its way there from the last stop is only a fallback.
Ending = Literal["reserve", "home", "refuge", "anywhere"]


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
    def standing(cls, point: Point3, radius: float) -> "Route":
        samples = np.zeros((1, COLUMNS))
        samples[0, BALL], samples[0, SPEED] = (*point, radius), 1.0
        return cls(samples, radius)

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

    @property
    def last(self) -> int:
        return len(self.samples) - 1

    @property
    def stops(self) -> list[Dwell]:
        return [dwell for dwell in self.dwells if dwell.stop]
