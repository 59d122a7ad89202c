# cython: infer_types=True
"""Removes strings of stops near a seed, after Christiaens and Vanden Berghe (2020).

Nearness is in space and in the tours' own times, so it needs no lists of neighbours.
"""

from typing import Any

import cython
from cython.cimports.fleet_design.solvers.shifts.stops import is_task
from cython.cimports.libc.math import INFINITY

from fleet_design.solvers.shifts.step import Operator, Step
from fleet_design.solvers.shifts.upkeep import Upkeep

NEAR_TOURS = 20  # that a step inserts into. Farther ones seldom win, and cost as much to scan.
MEAN_REMOVED = 10.0  # stops; this and the next two are the paper's
LONGEST_STRING = 10
SPLIT = 0.5  # of the strings spare some stops in their middle
LONGER_GAP = 0.8  # the chance that they spare one more
AT_UNSERVED = 0.5  # of the steps make room for an unserved task, while there is one


class Removal(Operator):
    def __init__(self, step: Step, upkeep: Upkeep) -> None:
        super().__init__(step)
        self._upkeep = upkeep
        self.nearest, self._distance = self.ints(self.fleet.room), self.doubles(self.fleet.room)

    def aim(self) -> int:
        """Draw the seed and rank the tours. Returns its index among the unserved, or -1."""
        index = cython.declare(cython.int, -1)
        self.step.look_everywhere()
        self.time_weight = self.rng.uniform()
        if self.step.unserved_count and (
            not self.step.near_count or self.rng.uniform() < AT_UNSERVED
        ):
            index = self.rng.below(self.step.unserved_count)
            job = self.data.jobs + self.step.unserved[index]
            self.seed = job.drop
            if job.pickup.place >= 0 and self.rng.below(2):
                self.seed = job.pickup
            self.seed.release = max(self.seed.release, job.pickup.release)
            self.seed.deadline = min(self.seed.deadline, job.drop.deadline)
            # A wide window would be near everything, so aim at one moment of it.
            if self.seed.deadline < self.data.horizon:
                self.seed.release += self.rng.uniform() * (self.seed.deadline - self.seed.release)
                self.seed.deadline = self.seed.release
        elif self.step.near_count:
            self._aim_at_a_stop()
        self._rank_tours()
        return index

    def cut_strings(self) -> bool:
        """False if a tour could not be mended."""
        near, count = self.step.near, self.step.near_count
        if not count:
            return True
        stops = 0.0
        for rank in range(count):
            stops += self.fleet.tours[near[rank]].size - 2
        longest = min(stops / count, LONGEST_STRING)
        strings = 1 + cython.cast(
            cython.int, self.rng.uniform() * (4 * MEAN_REMOVED / (1 + longest) - 1)
        )
        for rank in range(min(strings, count)):
            index = near[rank]
            self.nearest[index] = min(self.nearest[index], self.fleet.tours[index].size - 2)
            if self.nearest[index]:
                tour = self.fleet.edit(index)
                most = tour.size - 2.0
                if not self.step.is_wild:
                    most = min(most, longest)
                length = 1 + cython.cast(
                    cython.int, self.rng.uniform() * min(most, 2 * LONGEST_STRING)
                )
                self._cut(tour, self.nearest[index], min(length, tour.size - 2))
                if not self._upkeep.mend(index):
                    return False
        return True

    def _aim_at_a_stop(self) -> None:
        """Any stop of any tour, each as likely."""
        total = cython.declare(cython.int, 0)
        for rank in range(self.step.near_count):
            total += self.fleet.tours[self.step.near[rank]].size - 2
        at, tour = self.rng.below(total), self.fleet.tours
        for rank in range(self.step.near_count):
            tour = self.fleet.tours + self.step.near[rank]
            if at < tour.size - 2:
                break
            at -= tour.size - 2
        stop = tour.stops + min(at + 1, tour.size - 1)
        self.seed.place = stop.place
        self.seed.release = self.seed.deadline = stop.head.time - stop.service

    def _rank_tours(self) -> None:
        near, distances = self.step.near, self._distance
        count = cython.declare(cython.int, 0)
        for unranked in range(self.step.near_count):
            index = near[unranked]
            distance, rank = self._find_nearest(index), count
            while rank and distances[rank - 1] > distance:
                near[rank], distances[rank] = near[rank - 1], distances[rank - 1]
                rank -= 1
            near[rank], distances[rank] = index, distance
            count = min(count + 1, NEAR_TOURS)
        self.step.near_count = count

    def _find_nearest(self, index: int) -> float:
        """Note the tour's stop that is nearest to the seed, and return how near, in seconds."""
        tour, seed = self.fleet.tours + index, self.seed
        robot = self.data.robots + tour.vehicle
        lengths, least = robot.lengths + seed.place * robot.places, INFINITY
        self.nearest[index] = 1 + self.rng.below(tour.size - 2) if tour.size > 2 else 0
        for at in range(1, tour.size - 1):
            stop = tour.stops + at
            early = stop.head.time - stop.service
            apart = max(early - seed.deadline, seed.release - stop.tail.latest, 0.0)
            distance = robot.pace * lengths[stop.place] + self.time_weight * apart
            if distance < least:
                least, self.nearest[index] = distance, at
        # Many stops share a station. Without noise, the same tours would always come first.
        return least + (0.2 * least + 1e-3) * self.rng.uniform()

    def _cut(self, tour: Any, at: int, length: int) -> None:
        """Take out the tasks of a string that includes the stop `at`."""
        stops = tour.size - 2
        spared = cython.declare(cython.int, 0)
        if 1 < length < stops and self.rng.uniform() < SPLIT:
            spared = 1
            while length + spared < stops and self.rng.uniform() < LONGER_GAP:
                spared += 1
        span = length + spared
        lowest = max(1, at - span + 1)
        first = lowest + self.rng.below(min(at, stops - span + 1) - lowest + 1)
        gap = first + 1 + self.rng.below(length - 1)
        # A mark in the timetable, which `settle` makes anew, says which stops are to go.
        for index in range(1, tour.size - 1):
            stop = tour.stops + index
            if is_task(stop):
                is_cut = first <= index < first + span and not gap <= index < gap + spared
                stop.end = -1.0 if is_cut and not stop.is_pinned else 0.0
        index = first + span - 1
        while index > 0:
            if is_task(tour.stops + index) and tour.stops[index].end < 0:
                self._upkeep.take_out(tour, index)
            index = min(index - 1, tour.size - 2)
