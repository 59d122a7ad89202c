# cython: infer_types=True
"""Ways to get somewhere, of which none is at once cheaper, sooner and fuller than another."""

from typing import Any

import cython
from cython.cimports.fleet_design.solvers.shifts.battery import full_by, used_at
from cython.cimports.fleet_design.solvers.shifts.stops import SLACK

from fleet_design.solvers.compiled.arena import Arena


class Labels(Arena):
    """At most `most` are kept. Unless `is_exact`, the room to wait without drain is ignored."""

    def __init__(self, room: int) -> None:
        size = (room + 1) * cython.sizeof(self.labels[0])
        self.labels: Any = cython.cast("Label*", self.allocate(size))
        self.count, self.most, self.is_exact = 0, room, False

    def add(self, robot: Any, label: Any) -> bool:
        """Whether it was new. It is then the last."""
        head = cython.address(label.head)
        label.full_by = full_by(robot, head)
        label.least_used = used_at(robot, head, max(head.time, min(head.full, head.last)))
        for index in range(self.count):
            if self._beats(robot, self.labels + index, label):
                return False
        for index in range(self.count - 1, -1, -1):
            if self._beats(robot, label, self.labels + index):
                self.count -= 1
                self.labels[index] = self.labels[self.count]
        if self.count >= self.most:
            self._thin_out()
        self.labels[self.count] = label[0]
        self.count += 1
        return True

    def _beats(self, robot: Any, one: Any, other: Any) -> bool:
        return (
            one.price <= other.price
            and one.least_used <= other.least_used + SLACK
            and one.head.time <= other.head.time + SLACK
            and one.full_by <= other.full_by + SLACK
            and one.detour == other.detour
            and (not self.is_exact or robot.idle_drain == 0 or one.head.last >= other.head.last)
        )

    def _thin_out(self) -> None:
        """Drop the dearest, but for the one with most charge: it may be the only one to go on."""
        fullest = cython.declare(cython.int, 0)
        for index in range(1, self.count):
            if self.labels[index].least_used < self.labels[fullest].least_used:
                fullest = index
        dearest = cython.declare(cython.int, 0 if fullest else 1)
        for index in range(self.count):
            if index != fullest and self.labels[index].price > self.labels[dearest].price:
                dearest = index
        self.count -= 1
        self.labels[dearest] = self.labels[self.count]
