"""A way, for a robot that steers itself: how far along it is, and what it may be sent to."""

import cmath
import math
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise

from fleet_design.drivers.follower import SpeedLimit
from fleet_design.drivers.kinematics import Pose, Position
from fleet_design.vehicle.profile import is_curve

_SAME_POINT = 0.01  # metres


class Leg:
    """Places on it are metres from its start."""

    def __init__(
        self,
        points: Sequence[Position],
        heading: float,
        limit: SpeedLimit,
        *,
        halts_to_turn: bool = False,
    ) -> None:
        """`heading` is the one to keep if the way has no length."""
        self._points = [points[0]]
        for point in points:
            if math.dist(point, self._points[-1]) > _SAME_POINT:
                self._points.append(point)
        self._marks = [0.0, *accumulate(math.dist(*line) for line in pairwise(self._points))]
        self._speeds = [limit(*line) for line in pairwise(self._points)]
        self._heading = heading
        self.length = self._marks[-1]
        self.progress = 0.0
        inner = range(1, len(self._points) - 1) if halts_to_turn else ()
        self._halts = [*(self._marks[i] for i in inner if self._is_a_corner(i)), self.length]

    @property
    def next_halt(self) -> float:
        """The end, or a corner before it at which the robot is to turn on the spot."""
        return self._halts[0]

    def pass_halt(self) -> None:
        self.progress = self._halts.pop(0)

    def advance(self, position: Position, farthest: float) -> None:
        """Note where the robot is. It only moves on, and not past where it was sent."""
        places = [self.progress]
        for index in range(self._line_at(self.progress), len(self._points) - 1):
            (x, y, _), (next_x, next_y, _) = self._points[index : index + 2]
            start, end = self._marks[index : index + 2]
            if start > farthest:
                break
            along = (position[0] - x) * (next_x - x) + (position[1] - y) * (next_y - y)
            places.append(
                max(self.progress, start, min(start + along / (end - start), end, farthest))
            )
        self.progress = min(places, key=lambda at: math.dist(self.pose_at(at)[:2], position[:2]))

    def corners(self, start: float, end: float) -> list[float]:
        return [mark for mark in self._marks[1:] if start < mark < end - _SAME_POINT]

    def speed_limit(self, reach: float) -> float:
        """The lowest from where the robot is to `reach` metres on."""
        first, last = self._line_at(self.progress), self._line_at(self.progress + reach)
        return min(self._speeds[first : last + 1], default=math.inf)

    def pose_at(self, place: float) -> Pose:
        """It faces the way that it came."""
        if not self.length:
            return Pose(*self._points[0], self._heading)
        index = self._line_at(place - 1e-9)
        start, end = self._points[index : index + 2]
        first, last = self._marks[index : index + 2]
        share = (place - first) / (last - first)
        x, y, z = (a + share * (b - a) for a, b in zip(start, end, strict=True))
        return Pose(x, y, z, math.atan2(end[1] - start[1], end[0] - start[0]))

    def _is_a_corner(self, index: int) -> bool:
        before, here, after = (complex(x, y) for x, y, _ in self._points[index - 1 : index + 2])
        angle = abs(cmath.phase((after - here) / (here - before)))
        return not is_curve(angle, abs(here - before), abs(after - here))

    def _line_at(self, place: float) -> int:
        return max(0, min(bisect_right(self._marks, place), len(self._marks) - 1) - 1)
