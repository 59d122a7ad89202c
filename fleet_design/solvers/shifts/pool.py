# cython: infer_types=True
"""Which unserved tasks a step tries beside those it removed, and in what order."""

from typing import Any

import cython
from cython.cimports.fleet_design.solvers.shifts.choices import (
    CLOSE,
    DUE_LATE,
    HEAVY,
    NARROW,
    OPEN_EARLY,
    RANDOM,
    WORTHY,
)
from cython.cimports.libc.math import INFINITY

from fleet_design.solvers.shifts.step import Operator, Step

NEWCOMERS = 6  # unserved tasks in a step: more than that seldom fit in the room that it makes
SAMPLE = 6  # each is the nearest of this many


class Pool(Operator):
    """The `newcomers` of a step are the last of the unserved."""

    def __init__(self, step: Step) -> None:
        super().__init__(step)
        self._keys, self.newcomers = self.doubles(self.data.task_count), 0

    def add_unserved(self, chosen: int, seed: Any, time_weight: float) -> None:
        self.newcomers = 0
        if chosen >= 0:
            self._draw(chosen)
        robot = self.data.robots
        while self.newcomers < min(NEWCOMERS, self.step.unserved_count):
            left = self.step.unserved_count - self.newcomers
            nearest, least = left - 1, INFINITY
            for _ in range(SAMPLE if self.step.unserved_count > NEWCOMERS else 0):
                index = self.rng.below(left)
                job = self.data.jobs + self.step.unserved[index]
                visit = job.pickup if job.pickup.place >= 0 else job.drop
                apart = max(visit.release - seed.deadline, seed.release - job.drop.deadline, 0.0)
                way = robot.pace * robot.lengths[seed.place * robot.places + visit.place]
                if way + time_weight * apart < least:
                    nearest, least = index, way + time_weight * apart
            self._draw(nearest)

    def sort(self) -> None:
        pool, keys = self.step.pool, self._keys
        self.rng.shuffle(pool, self.step.pool_size)
        order = cython.cast("Order", max(self.rng.below(WORTHY + 3) - 2, 0))  # a third are random
        if order == RANDOM or self.step.is_wild:
            return
        for unsorted in range(self.step.pool_size):
            task, index = pool[unsorted], unsorted
            key = self._key(order, task)
            while index and keys[index - 1] > key:
                pool[index], keys[index] = pool[index - 1], keys[index - 1]
                index -= 1
            pool[index], keys[index] = task, key

    def _draw(self, index: int) -> None:
        self.newcomers += 1
        unserved, last = self.step.unserved, self.step.unserved_count - self.newcomers
        unserved[index], unserved[last] = unserved[last], unserved[index]
        self.step.pool[self.step.pool_size] = unserved[last]
        self.step.pool_size = self.step.pool_size + 1

    def _key(self, order: int, task: int) -> float:
        job, robot = self.data.jobs + task, self.data.robots
        release = max(job.drop.release, job.pickup.release)
        if order == HEAVY:
            return -job.load
        if order == NARROW:
            return job.drop.deadline - release
        if order == OPEN_EARLY:
            return release
        if order == DUE_LATE:
            return -job.drop.deadline
        if order == WORTHY:
            return -self.step.worth[task]
        way = robot.lengths[robot.start * robot.places + job.drop.place]
        return way if order == CLOSE else -way
