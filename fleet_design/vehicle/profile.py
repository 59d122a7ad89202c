"""The quickest drive along a polyline, from rest to rest. Compiled: profile.pxd gives the types.

A vehicle halts and turns on the spot at a corner. A vertex of a curve is no corner: the vehicle
steers round it over a short stretch, the blend, as fast as its turn rate allows.
"""

from typing import Any

import numpy as np
from cython.cimports.libc.math import atan2, fabs, sqrt

from fleet_design.vehicle.motion import Motion

_PI = 3.141592653589793
_STRAIGHT = 1e-6  # radians
_SAME_POINT = 1e-7  # metres
# Chords stand for a curve if they turn by no more than this, and are this near to its arc.
GENTLE = 0.35  # radians
_SAG = 0.01  # metres
_GENTLE = GENTLE  # as a C number


def is_curve(angle: float, before: float, after: float) -> bool:
    """Whether lines of these lengths that meet at this angle are chords of one curve."""
    return angle <= _GENTLE and min(before, after) * angle <= 8 * _SAG


def blend(own: float, other: float) -> float:
    """The metres of a chord over which a vehicle steers onto, or off, the other."""
    return min(own / 2, other)


class Profile:
    """Not to be shared between threads. Compiled callers `clear`, `add` vertices, and `run`."""

    def __init__(self, motion: Motion) -> None:
        self._speed, self._per_radian = motion.speed, 1 / motion.turn_rate
        self._rising, self._falling = 1 / motion.acceleration, 1 / motion.deceleration
        self._count = 0
        self._vertices = np.empty((64, 5))
        self._work = np.empty((64, 5))
        self._parts = np.empty((192, 3))

    def times(self, vertices: Any) -> Any:
        """When it reaches each of these vertices, before any turn there.

        A row has x, y, the speed limit and whether it is in reverse on the line that leads there,
        and whether it must halt there.
        """
        self.clear()
        rows = np.asarray(vertices, float)
        kept = np.empty(rows.shape[0], np.intp)
        for i in range(rows.shape[0]):
            self.add(rows[i, 0], rows[i, 1], rows[i, 2], rows[i, 3], rows[i, 4])
            kept[i] = self._count - 1
        self.run()
        return np.asarray(self._work)[np.asarray(kept), 4]

    def clear(self) -> None:
        self._count = 0

    def add(self, x: float, y: float, limit: float, in_reverse: float, must_halt: float) -> None:
        n, length = self._count, 0.0
        if n:
            dx, dy = x - self._vertices[n - 1, 0], y - self._vertices[n - 1, 1]
            length = sqrt(dx * dx + dy * dy)
            if length < _SAME_POINT:
                self._vertices[n - 1, 4] = max(self._vertices[n - 1, 4], must_halt)
                return
        if n == self._vertices.shape[0]:
            self._vertices = np.tile(self._vertices, (2, 1))
            self._work = np.tile(self._work, (2, 1))
            self._parts = np.empty((6 * n, 3))
        self._vertices[n, 0], self._vertices[n, 1] = x, y
        self._vertices[n, 2], self._vertices[n, 3] = min(limit, self._speed), in_reverse
        self._vertices[n, 4], self._work[n, 0] = must_halt, length
        self._count = n + 1

    def run(self) -> float:
        """The seconds to the last vertex."""
        self._measure_angles()
        self._cut_into_parts()
        last, parts = 3 * (self._count - 1), self._parts
        # It is no faster than it can have become, nor than it can brake from.
        for k in range(1, last + 1):
            parts[k, 2] = _within(parts[k, 2], parts[k - 1, 2], parts[k, 0], self._rising)
        for k in range(last, 0, -1):
            parts[k - 1, 2] = _within(parts[k - 1, 2], parts[k, 2], parts[k, 0], self._falling)
        clock = 0.0
        self._work[0, 4] = 0.0
        for k in range(1, last + 1):
            if k % 3 == 1:
                clock += self._work[k // 3, 3] * self._per_radian
            clock += self._seconds(parts[k, 0], parts[k, 1], parts[k - 1, 2], parts[k, 2])
            self._work[(k + 2) // 3, 4] = clock
        return clock

    def _measure_angles(self) -> None:
        """The work's columns are then the line's length, the vertex's angle, and the length of
        the whole straight that ends there. `run` adds the turn on the spot, and the time."""
        vertices, work = self._vertices, self._work
        work[0, 1] = work[self._count - 1, 1] = 0.0
        for i in range(1, self._count):
            is_straight_on = i > 1 and work[i - 1, 1] < _STRAIGHT
            work[i, 2] = work[i, 0] + (work[i - 1, 2] if is_straight_on else 0.0)
            if i + 1 < self._count:
                ax, ay = vertices[i, 0] - vertices[i - 1, 0], vertices[i, 1] - vertices[i - 1, 1]
                bx, by = vertices[i + 1, 0] - vertices[i, 0], vertices[i + 1, 1] - vertices[i, 1]
                work[i, 1] = atan2(fabs(ax * by - ay * bx), ax * bx + ay * by)

    def _cut_into_parts(self) -> None:
        """Three for each line: a blend, the middle and a blend. A part has a length, a speed
        limit, and the highest speed at its end."""
        vertices, work, parts, last = self._vertices, self._work, self._parts, self._count - 1
        after = 0.0
        work[0, 3] = parts[0, 2] = 0.0
        for i in range(last, 0, -1):
            for k in range(3 * i - 2, 3 * i + 1):
                parts[k, 0], parts[k, 1] = 0.0, vertices[i, 2]
            angle, halts = work[i, 1], i == last or vertices[i, 4] > 0
            work[i, 3] = 0.0
            if i < last and vertices[i, 3] != vertices[i + 1, 3]:
                halts, work[i, 3] = True, _PI - angle
            elif angle >= _STRAIGHT and (halts or not is_curve(angle, work[i, 2], after)):
                halts, work[i, 3] = True, angle
            elif angle >= _STRAIGHT and self._per_radian > 0:
                parts[3 * i, 0] = blend(work[i, 0], work[i + 1, 0])
                parts[3 * i + 1, 0] = blend(work[i + 1, 0], work[i, 0])
                steered = (parts[3 * i, 0] + parts[3 * i + 1, 0]) / (angle * self._per_radian)
                parts[3 * i, 1] = min(parts[3 * i, 1], steered)
                parts[3 * i + 1, 1] = min(parts[3 * i + 1, 1], steered)
            parts[3 * i, 2] = 0.0 if halts else self._speed
            parts[3 * i - 1, 2] = parts[3 * i - 2, 2] = self._speed
            if i == last or angle >= _STRAIGHT:
                after = work[i, 2]
        for i in range(1, last + 1):
            parts[3 * i - 1, 0] = max(0.0, work[i, 0] - parts[3 * i - 2, 0] - parts[3 * i, 0])
        for k in range(1, 3 * last + 1):
            parts[k - 1, 2] = min(parts[k - 1, 2], parts[k, 1])
            parts[k, 2] = min(parts[k, 2], parts[k, 1])

    def _seconds(self, metres: float, limit: float, first: float, last: float) -> float:
        rising, falling, peak = self._rising, self._falling, limit
        if metres <= 0:
            return 0.0
        if rising + falling > 0:
            room = 2 * metres + first * first * rising + last * last * falling
            peak = min(limit, sqrt(room / (rising + falling)))
        ramps = (peak * peak - first * first) * rising + (peak * peak - last * last) * falling
        return (peak - first) * rising + (peak - last) * falling + (metres - ramps / 2) / peak


def _within(speed: float, other: float, metres: float, per_rate: float) -> float:
    return min(speed, sqrt(other * other + 2 * metres / per_rate)) if per_rate > 0 else speed
