# cython: infer_types=True
"""Lets two tours that pass each other swap the rest of their ways.

Strings are short, so without this a long tour could only change hands a few stops at a time.
"""

from typing import Any

import cython
from cython.cimports.fleet_design.solvers.shifts.stops import (
    DELIVERY,
    DEPOT,
    PICKUP,
    SLACK,
    Stop,
    leg_from,
    price_of,
)
from cython.cimports.fleet_design.solvers.shifts.tour import copy_tour, link, reserve
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.string import memcpy

from fleet_design.solvers.shifts.step import Operator, Step
from fleet_design.solvers.shifts.tours import Tours
from fleet_design.solvers.shifts.upkeep import Upkeep

SHIFT = 3  # stops each way from where the tours pass, among which the best cuts are sought


class Crossing(Operator):
    def __init__(self, step: Step, upkeep: Upkeep) -> None:
        super().__init__(step)
        self._upkeep, self._spare = upkeep, Tours(1)

    def swap_tails(self, one: int, near_one: int, other: int, near_other: int) -> bool:
        """Cut two tours near a stop of each, if that is in time. False if the step must be undone.

        What overloads a robot or outlasts its battery goes to the pool.
        """
        first, second = self.fleet.tours + one, self.fleet.tours + other
        if first.outside.tasks or second.outside.tasks:
            return True
        best, cut_one, cut_other = INFINITY, -1, -1
        for here in range(max(near_one - SHIFT, 0), min(near_one + SHIFT, first.size - 1)):
            if not _can_be_cut(first, here):
                continue
            for there in range(
                max(near_other - SHIFT, 0), min(near_other + SHIFT, second.size - 1)
            ):
                if not here + there or here + there + 4 == first.size + second.size:
                    continue  # the tours would stay as they are
                price = self._price(first, here, second, there + 1)
                price += self._price(second, there, first, here + 1)
                if price < best and _can_be_cut(second, there):
                    best, cut_one, cut_other = price, here, there
        if best == INFINITY:
            return True
        copy_tour(self._spare.tours, first)
        self.fleet.edit(one)
        self.fleet.edit(other)
        self._graft(first, cut_one, second, cut_other + 1)
        self._graft(second, cut_other, self._spare.tours, cut_one + 1)
        return self._upkeep.mend(one) and self._upkeep.mend(other)

    def _price(self, head: Any, last: int, tail: Any, first: int) -> float:
        robot, origin, destination = (
            self.data.robots + head.vehicle,
            head.stops + last,
            tail.stops + first,
        )
        leg = leg_from(robot, origin.place, destination.place)
        if origin.head.time + leg.seconds > destination.tail.latest + SLACK:
            return INFINITY
        return price_of(robot, leg) - price_of(robot, origin.leg)

    def _graft(self, head: Any, last: int, tail: Any, first: int) -> None:
        count = tail.size - first
        head.size = last + 1 + count
        reserve(head, head.size)
        memcpy(head.stops + last + 1, tail.stops + first, count * cython.sizeof(Stop))
        link(head, self.data.robots + head.vehicle, last)
        if head.vehicle != tail.vehicle:
            self._upkeep.refit(head, head.vehicle)


def _can_be_cut(tour: Any, last: int) -> bool:
    """Whether the tour is whole, and has no transport on board as it leaves the stop."""
    aboard = cython.declare(cython.int, 0)
    for index in range(1, last + 1):
        aboard += (tour.stops[index].kind == PICKUP) - (tour.stops[index].kind == DELIVERY)
    return not aboard and tour.stops[0].kind == DEPOT and tour.stops[tour.size - 1].kind == DEPOT
