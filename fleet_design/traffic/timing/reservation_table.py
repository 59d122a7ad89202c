"""Which robot has reserved which space, and when. Compiled: the .pxd gives the types."""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.math import INFINITY, floor


class ReservationTable:
    """The samples of all routes, in a spatial hash. Robots' own holds are never in their way."""

    def __init__(self, balls: Any, owners: Any, enter: Any, leave: Any, largest: float) -> None:
        """A ball is x, y, z and a radius. None that is asked about is larger than `largest`."""
        self._balls, self.owners, self.enter, self.leave = balls, owners, enter, leave
        self._cell = 2 * largest + 1e-3
        self._mask = (1 << max(8, len(balls).bit_length())) - 1
        self._starts = np.zeros(self._mask + 2, np.intc)
        self._members = np.empty(len(balls), np.intc)
        self.found = np.empty(9 * len(balls), np.intc)  # cells may share a bucket
        self._sort()

    def _sort(self) -> None:
        for i in range(self._balls.shape[0]):
            self._starts[self._bucket(self._balls[i, 0], self._balls[i, 1], 0, 0)] += 1
        for bucket in range(self._mask + 1):
            self._starts[bucket + 1] += self._starts[bucket]
        for i in range(self._balls.shape[0] - 1, -1, -1):
            bucket = self._bucket(self._balls[i, 0], self._balls[i, 1], 0, 0)
            self._starts[bucket] -= 1
            self._members[self._starts[bucket]] = i

    def _bucket(self, x: float, y: float, right: int, up: int) -> int:
        return (
            (cython.cast(cython.longlong, floor(x / self._cell)) + right) * 7919
            + (cython.cast(cython.longlong, floor(y / self._cell)) + up)
        ) & self._mask

    def find(self, robot: int, x: float, y: float, z: float, radius: float) -> int:
        """Put the holds that overlap a ball into `found`, and count them."""
        count = 0
        for right in range(-1, 2):
            for up in range(-1, 2):
                bucket = self._bucket(x, y, right, up)
                for slot in range(self._starts[bucket], self._starts[bucket + 1]):
                    i = self._members[slot]
                    dx, dy, dz = self._balls[i, 0] - x, self._balls[i, 1] - y, self._balls[i, 2] - z
                    apart = max(0.0, radius + self._balls[i, 3])
                    if dx * dx + dy * dy + dz * dz < apart * apart and self.owners[i] != robot:
                        self.found[count] = i
                        count += 1
        return count

    def departure(
        self,
        robot: int,
        radius: float,
        a: Any,
        b: Any,
        steps: int,
        seconds: float,
        earliest: float,
        latest: float,
        margin: float,
    ) -> float:
        """The first time to set off from a that finds the samples between it and b free."""
        tick, k, checked = seconds / steps, 1, 0
        while checked < steps - 1 and earliest <= latest and earliest < INFINITY:
            share = k / cython.cast(cython.double, steps)
            checked += 1
            for slot in range(
                self.find(
                    robot,
                    a[0] + share * (b[0] - a[0]),
                    a[1] + share * (b[1] - a[1]),
                    a[2] + share * (b[2] - a[2]),
                    radius,
                )
            ):
                i = self.found[slot]
                if (
                    self.enter[i] - margin < earliest + (k + 1) * tick
                    and self.leave[i] + margin > earliest + (k - 1) * tick
                ):
                    earliest, checked = self.leave[i] + margin - (k - 1) * tick + 1e-6, 0
            if checked:
                k = k % (steps - 1) + 1
        return earliest

    def allows(
        self,
        robot: int,
        radius: float,
        a: Any,
        b: Any,
        steps: int,
        start: float,
        end: float,
        margin: float,
    ) -> bool:
        """Whether a robot may go from a to b at an even pace, between these times."""
        tick = (end - start) / steps
        for k in range(steps + 1):
            share = k / cython.cast(cython.double, steps)
            for slot in range(
                self.find(
                    robot,
                    a[0] + share * (b[0] - a[0]),
                    a[1] + share * (b[1] - a[1]),
                    a[2] + share * (b[2] - a[2]),
                    radius,
                )
            ):
                i = self.found[slot]
                if (
                    self.enter[i] - margin < start + min(k + 1, steps) * tick
                    and self.leave[i] + margin > start + max(k - 1, 0) * tick
                ):
                    return False
        return True

    def precedences(self, robot: int, first: int, end: int, robots: int) -> list[int]:
        """Pairs in a flat list: a reservation, and one that must end before it. One is the robot's.

        Pairs that follow from others, since a robot takes its samples in order, are left out.
        """
        pairs: list[int] = []
        latest = np.full(robots, -1, np.intc)
        before, after = np.full(robots, -1, np.intc), np.full(robots, -1, np.intc)
        for j in range(first, end):
            count = self.find(
                robot, self._balls[j, 0], self._balls[j, 1], self._balls[j, 2], self._balls[j, 3]
            )
            for slot in range(count):
                i = self.found[slot]
                other = self.owners[i]
                if self.enter[i] < self.enter[j]:
                    before[other] = max(before[other], i)
                elif self.enter[i] > self.enter[j] and not 0 <= after[other] < i:
                    after[other] = i
            for slot in range(count):
                other = self.owners[self.found[slot]]
                if before[other] > latest[other]:
                    latest[other] = before[other]
                    pairs.extend((j, before[other]))
                if after[other] >= 0:
                    pairs.extend((after[other], j))
                    after[other] = -1
        return pairs

    def clashes(self, robot: int, wanted: "ReservationTable") -> list[int]:
        """The robots whose holds overlap those that one has in `wanted`, as it meets them."""
        others = []
        for j in range(wanted._balls.shape[0]):
            if wanted.owners[j] == robot:
                for slot in range(
                    self.find(
                        robot,
                        wanted._balls[j, 0],
                        wanted._balls[j, 1],
                        wanted._balls[j, 2],
                        wanted._balls[j, 3],
                    )
                ):
                    i = self.found[slot]
                    if self.enter[i] <= wanted.leave[j] and self.leave[i] >= wanted.enter[j]:
                        others.append(self.owners[i])
        return list(dict.fromkeys(others))
