# cython: infer_types=True
"""The chargers that lie least out of the way between two places."""

from typing import Any

import cython
from cython.cimports.fleet_design.solvers.shifts.stops import leg_from, leg_into

from fleet_design.solvers.shifts.step import Operator, Step

FEW = 4  # chargers tried on a leg: the best is nearly always among the least detours
MANY = 64  # and in a wild step, or to reach a task at all
REMEMBERED = 1 << 14  # legs, which fit in the processor's cache


class Detours(Operator):
    def __init__(self, step: Step) -> None:
        super().__init__(step)
        size = (MANY + 1) * cython.sizeof(self.found[0])
        self.found: Any = cython.cast("Detour*", self.allocate(size))
        size = REMEMBERED * cython.sizeof(self._remembered[0])
        self._remembered: Any = cython.cast("Remembered*", self.allocate(size))

    def find(self, vehicle: int, origin: int, destination: int, is_broad: bool) -> int:
        """Put them in `found`, and return how many they are."""
        if is_broad or self.data.charger_count <= FEW:
            return self._rank(vehicle, origin, destination, MANY)
        key = cython.cast(cython.longlong, origin) * 181 + destination + 7919 * vehicle
        known = self._remembered + (key & (REMEMBERED - 1))
        if (
            known.vehicle != vehicle + 1
            or known.origin != origin
            or known.destination != destination
        ):
            known.vehicle, known.origin, known.destination = vehicle + 1, origin, destination
            known.count = self._rank(vehicle, origin, destination, FEW)
            for index in range(known.count):
                known.chargers[index] = self.found[index].charger
            return known.count
        robot = self.data.robots + vehicle
        for index in range(known.count):
            detour = self.found + index
            detour.charger = known.chargers[index]
            place = self.data.charger_place[detour.charger]
            detour.there = leg_from(robot, origin, place)
            detour.onward = leg_into(robot, place, destination)
        return known.count

    def _rank(self, vehicle: int, origin: int, destination: int, most: int) -> int:
        robot, found = self.data.robots + vehicle, self.found
        count = cython.declare(cython.int, 0)
        for charger in range(self.data.charger_count):
            if not robot.chargers[charger]:
                continue
            place = self.data.charger_place[charger]
            there, onward = leg_from(robot, origin, place), leg_into(robot, place, destination)
            seconds, index = there.seconds + onward.seconds, count
            while (
                index and found[index - 1].there.seconds + found[index - 1].onward.seconds > seconds
            ):
                found[index] = found[index - 1]
                index -= 1
            found[index].charger, found[index].there, found[index].onward = charger, there, onward
            count = min(count + 1, most)
        return count
