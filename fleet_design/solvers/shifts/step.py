# cython: infer_types=True
"""What the operators of one thread share."""

from typing import Any

import cython
from cython.cimports.fleet_design.solvers.shifts.stops import is_task
from cython.cimports.libc.string import memset

from fleet_design.solvers.compiled.arena import Arena
from fleet_design.solvers.compiled.rng import Rng
from fleet_design.solvers.shifts.data import Data
from fleet_design.solvers.shifts.fleet import Fleet
from fleet_design.solvers.shifts.slots import Slots


class Step(Arena):
    """A step that `is_wild` makes choices that look poor, so that every plan can be reached."""

    def __init__(self, data: Data, slots: Slots, rng: Rng, worth: Any) -> None:
        """`worth` is an array of floats that the stages and the annealer both write to."""
        self.data, self.slots, self.rng = data, slots, rng
        self.fleet = Fleet(data, slots)
        self.is_stopped = self.is_wild = False
        self.worth = cython.cast("double*", self.borrow(worth, float))
        self.unserved, self.pool = self.ints(data.task_count), self.ints(data.task_count)
        self._is_served = self.ints(data.task_count)
        self.near = self.ints(self.fleet.room)
        self.unserved_count = self.pool_size = self.near_count = 0

    def list_unserved(self) -> None:
        """The tours must be whole."""
        memset(self._is_served, 0, self.data.task_count * cython.sizeof(cython.int))
        for index in range(self.fleet.count):
            tour = self.fleet.tours + index
            for at in range(1, tour.size - 1):
                if is_task(tour.stops + at):
                    self._is_served[tour.stops[at].number] = True
        self.unserved_count = self.pool_size = 0
        for task in range(self.data.task_count):
            if self.worth[task] > 0 and not self._is_served[task]:
                self.unserved[self.unserved_count] = task
                self.unserved_count += 1

    def count_unserved(self) -> int:
        self.list_unserved()
        return self.unserved_count

    def unserved_tasks(self) -> list[int]:
        self.list_unserved()
        return [self.unserved[index] for index in range(self.unserved_count)]

    def look_everywhere(self) -> None:
        self.near_count = 0
        for index in range(self.fleet.count):
            if self.fleet.tours[index].totals.tasks:
                self.near[self.near_count] = index
                self.near_count += 1


class Operator(Arena):
    def __init__(self, step: Step) -> None:
        self.step = step
        self.data, self.fleet = self.step.data, self.step.fleet
        self.slots, self.rng = self.step.slots, self.step.rng
