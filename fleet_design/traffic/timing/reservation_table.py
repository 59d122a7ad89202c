"""Which robot has reserved which space, and when. Compiled: the .pxd gives the types."""

from typing import Any

import cython
import numpy as np
from cython.cimports.fleet_design.traffic.timing.zone_map import ZoneMap
from cython.cimports.fleet_design.vehicle.shapes import box_gap
from cython.cimports.libc.math import INFINITY, floor

_SLACK = 1e-6  # metres that a search keeps, so that rounding never brings its route into conflict


class ReservationTable:
    """The samples of all routes, in a spatial hash. Robots' own holds are never in their way."""

    def __init__(
        self,
        shapes: Any,
        labels: Any,
        owners: Any,
        enter: Any,
        leave: Any,
        largest: float,
        zones: ZoneMap,
    ) -> None:
        """`labels` are of the zones. No shape that is asked about has a radius over `largest`."""
        self._shapes, self.owners, self.enter, self.leave = shapes, owners, enter, leave
        self._cell = 2 * largest + 1e-3
        self._mask = (1 << max(8, len(shapes).bit_length())) - 1
        self._starts = np.zeros(self._mask + 2, np.intc)
        self._members = np.empty(len(shapes), np.intc)
        self.found = np.empty(10 * len(shapes), np.intc)  # cells may share a bucket
        self._sort()
        zoned = np.flatnonzero(labels)
        zoned = zoned[np.argsort(labels[zoned], kind="stable")]
        self._zones, self._zoned = zones, zoned.astype(np.intc)
        firsts = np.searchsorted(labels[zoned], np.arange(zones.turns.shape[0] + 1))
        self._zoned_starts = firsts.astype(np.intc)

    def _sort(self) -> None:
        for i in range(self._shapes.shape[0]):
            self._starts[self._bucket(self._shapes[i, 0], self._shapes[i, 1], 0, 0)] += 1
        for bucket in range(self._mask + 1):
            self._starts[bucket + 1] += self._starts[bucket]
        for i in range(self._shapes.shape[0] - 1, -1, -1):
            bucket = self._bucket(self._shapes[i, 0], self._shapes[i, 1], 0, 0)
            self._starts[bucket] -= 1
            self._members[self._starts[bucket]] = i

    def _bucket(self, x: float, y: float, right: int, up: int) -> int:
        return (
            (cython.cast(cython.longlong, floor(x / self._cell)) + right) * 7919
            + (cython.cast(cython.longlong, floor(y / self._cell)) + up)
        ) & self._mask

    def find(self, robot: int, x: float, y: float, z: float, shape: Any, slack: float) -> int:
        """Put into `found` the holds that rule out this shape at this point, and count them."""
        count = 0
        for right in range(-1, 2):
            for up in range(-1, 2):
                bucket = self._bucket(x, y, right, up)
                for slot in range(self._starts[bucket], self._starts[bucket + 1]):
                    i = self._members[slot]
                    other = cython.address(self._shapes[i, 0])
                    dx, dy, dz = other[0] - x, other[1] - y, other[2] - z
                    apart = max(0.0, shape[3] + slack + other[3])
                    if (
                        dx * dx + dy * dy + dz * dz < apart * apart
                        and self.owners[i] != robot
                        and (
                            min(shape[6], other[6]) == INFINITY
                            or box_gap(shape, other, dx, dy) < slack
                        )
                    ):
                        self.found[count] = i
                        count += 1
        if self._zoned.shape[0]:
            count = self._find_in_zones(robot, self._zones.label(x, y, z), count)
        return count

    def _find_in_zones(self, robot: int, label: int, count: int) -> int:
        for other in range(self._zones.turns.shape[0] if label else 0):
            tokens = self._zones.turns[label, other]
            for slot in range(
                self._zoned_starts[other], self._zoned_starts[other + 1] * (tokens > 0)
            ):
                i = self._zoned[slot]
                if self.owners[i] != robot and (self.owners[i] - robot) % tokens == 0:
                    self.found[count] = i
                    count += 1
        return count

    def find_at(self, robot: int, shape: Any, slack: float) -> int:
        return self.find(robot, shape[0], shape[1], shape[2], shape, slack)

    def find_between(self, robot: int, shape: Any, a: Any, b: Any, share: float) -> int:
        x, y = a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])
        return self.find(robot, x, y, a[2] + share * (b[2] - a[2]), shape, _SLACK)

    def departure(
        self,
        robot: int,
        shape: Any,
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
            checked += 1
            share = k / cython.cast(cython.double, steps)
            for slot in range(self.find_between(robot, shape, a, b, share)):
                i = self.found[slot]
                if (
                    self.enter[i] - margin < earliest + (k + 1) * tick
                    and self.leave[i] + margin > earliest + (k - 1) * tick
                ):
                    earliest, checked = self.leave[i] + margin - (k - 1) * tick + 1e-6, 0
            if checked:
                k = k % (steps - 1) + 1
        return earliest

    def swept_departure(
        self,
        robot: int,
        shapes: Any,
        offsets: Any,
        first: int,
        last: int,
        earliest: float,
        latest: float,
        margin: float,
    ) -> float:
        """The same for a move through the shapes from `first` to `last`, which it reaches at their
        `offsets`. It holds them all from when it sets off."""
        k, checked = first, 0
        while checked < last - first and earliest <= latest and earliest < INFINITY:
            checked += 1
            for slot in range(self.find_at(robot, cython.address(shapes[k, 0]), _SLACK)):
                i = self.found[slot]
                if (
                    self.enter[i] - margin < earliest + offsets[k + 1]
                    and self.leave[i] + margin > earliest
                ):
                    earliest, checked = self.leave[i] + margin + 1e-6, 0
            if checked:
                k = k + 1 if k + 1 < last else first
        return earliest

    def allows(
        self,
        robot: int,
        shape: Any,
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
                self.find_between(
                    robot,
                    cython.address(shape[0]),
                    cython.address(a[0]),
                    cython.address(b[0]),
                    share,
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
            count = self.find_at(robot, cython.address(self._shapes[j, 0]), 0.0)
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
        for j in range(wanted._shapes.shape[0]):
            if wanted.owners[j] == robot:
                for slot in range(self.find_at(robot, cython.address(wanted._shapes[j, 0]), 0.0)):
                    i = self.found[slot]
                    if self.enter[i] <= wanted.leave[j] and self.leave[i] >= wanted.enter[j]:
                        others.append(self.owners[i])
        return list(dict.fromkeys(others))
