# cython: infer_types=True
"""Cuts every tour down to one stretch of time, so that a step's cost does not grow with the shift.

The stops at the cuts keep their summaries, which stand for all that lies beyond. So what keeps the
rules in a slice keeps them in the whole tour, its battery included.
"""

from typing import Any

import cython
from cython.cimports.fleet_design.solvers.shifts.stops import DEPOT, DROP, Stop, is_task
from cython.cimports.fleet_design.solvers.shifts.tour import add_up, refresh, reserve
from cython.cimports.libc.string import memcpy, memmove, memset

from fleet_design.solvers.shifts.step import Operator, Step
from fleet_design.solvers.shifts.tours import Tours
from fleet_design.solvers.shifts.upkeep import Upkeep


class Slices(Operator):
    def __init__(self, step: Step, upkeep: Upkeep) -> None:
        super().__init__(step)
        self._whole, self._upkeep = Tours(self.fleet.room), upkeep
        self._first, self._last = self.ints(self.fleet.room), self.ints(self.fleet.room)
        self._ends = self.ints(self.data.task_count)

    def cut(self, begin: float, end: float) -> None:
        """Leave the fleet with the stops between two times, and the unserved tasks due then."""
        self.step.list_unserved()
        for index in range(self.step.unserved_count - 1, -1, -1):
            job = self.data.jobs + self.step.unserved[index]
            release = max(job.drop.release, job.pickup.release)
            if job.drop.deadline < begin or release > end:
                self.step.unserved_count -= 1
                self.step.unserved[index] = self.step.unserved[self.step.unserved_count]
        self.slots.ration(0)
        for index in range(self.fleet.count):
            self._cut(index, begin, end)
        self.fleet.keep()

    def paste(self) -> None:
        """Make the tours whole again."""
        for index in range(self.fleet.count):
            self._paste(index)
        self.fleet.recount()
        self.slots.ration(0)
        for index in range(self.fleet.count):
            self.fleet.edit(index)
            self.step.pool_size = 0
            self._upkeep.mend(index)
        self.fleet.keep()

    def _cut(self, index: int, begin: float, end: float) -> None:
        tour, whole = self.fleet.tours + index, self._whole.tours + index
        robot = self.data.robots + tour.vehicle
        first = cython.declare(cython.int, 0)
        last = tour.size - 1
        if tour.totals.tasks:
            self.fleet.time(index)
            self.slots.pin(tour)
            if refresh(tour, robot):
                while first + 1 < last and tour.stops[first + 1].head.time < begin:
                    first += 1
                while last - 1 > first and tour.stops[last - 1].head.time > end:
                    last -= 1
        self._first[index], self._last[index] = first, last
        reserve(whole, tour.size)
        whole.size, size = tour.size, cython.sizeof(Stop)
        memcpy(whole.stops, tour.stops, tour.size * size)
        totals = tour.totals
        tour.size = last - first + 1
        memmove(tour.stops, tour.stops + first, tour.size * size)
        add_up(tour)
        tour.outside.tasks = totals.tasks - tour.totals.tasks
        tour.outside.reward = totals.reward - tour.totals.reward
        tour.outside.metres = totals.metres - tour.totals.metres
        tour.outside.travel = totals.travel - tour.totals.travel
        tour.totals = totals
        self._pin_tasks(tour)
        if totals.tasks:
            self.fleet.edit(index)
            self._upkeep.mend(index)

    def _pin_tasks(self, tour: Any) -> None:
        for at in range(1, tour.size - 1):
            if is_task(tour.stops + at):
                self._ends[tour.stops[at].number] = 0
        for at in range(1, tour.size - 1):
            if is_task(tour.stops + at):
                self._ends[tour.stops[at].number] += 1
        for at in range(1, tour.size - 1):
            stop = tour.stops + at
            stop.is_pinned = is_task(stop) and stop.kind != DROP and self._ends[stop.number] < 2

    def _paste(self, index: int) -> None:
        tour, whole = self.fleet.tours + index, self._whole.tours + index
        if tour.stops[0].kind != DEPOT or tour.stops[tour.size - 1].kind != DEPOT:
            before, after = self._first[index], whole.size - 1 - self._last[index]
            reserve(tour, before + tour.size + after)
            stops, size = tour.stops, cython.sizeof(Stop)
            memmove(stops + before, stops, tour.size * size)
            memcpy(stops, whole.stops, before * size)
            memcpy(stops + before + tour.size, whole.stops + whole.size - after, after * size)
            tour.size += before + after
            for at in range(tour.size):
                stops[at].is_pinned = False
            memset(cython.address(tour.outside), 0, cython.sizeof(tour.outside))
            add_up(tour)
