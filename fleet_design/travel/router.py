"""What planning needs to know about getting around a site."""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from fleet_design.model import Point

Floats = NDArray[np.float64]


class Route(NamedTuple):
    """A collision-free polyline, with both of its ends."""

    points: Floats  # (n, 2), n >= 2
    lengths: Floats  # (n,), summed from the first point; the last is the matrix entry


class Router(Protocol):
    """Shortest ways for the robots that cross the same ground. Safe to share between threads.

    Lengths are in metres at full speed: a metre at half speed counts as two, so a time is a
    length divided by the robot's speed. Where there is no way, the length is infinite.
    """

    def serving_points(self, positions: Floats, tolerances: Floats, depot: Point) -> Floats:
        """For each position, the nearest point within its tolerance that can be reached from
        the depot; NaN where there is none. The robot fits there, unless it is the depot."""

    def lengths(self, origins: Floats, destinations: Floats) -> Floats:
        """The (origins, destinations) matrix, in C order. A NaN point has no way to or from it.

        A point that is only too near a wall is a dock, left by the nearest point that fits.
        """

    def route(self, origin: Point, destination: Point) -> Route:
        """The way behind a finite entry of `lengths`."""

    def obstruction(self, point: Point) -> str | None:
        """Why a robot cannot stand at the point, as in "inside a keepout zone"; None if it can."""
