# cython: infer_types=True
"""Ways to take tasks out of their tours, into the pool."""

import cython
from cython.cimports.fleet_design.solvers.compiled.arrays import travel_time

from fleet_design.solvers.lns.workspace import Operator, Workspace

LONGEST_STRING = 12
SPLIT = 0.5  # the share of strings that leave a few tasks standing in their middle
LONGEST_KEPT = 6
SAME_TOUR_AGAIN = 0.05


class Removal(Operator):
    def __init__(self, space: Workspace) -> None:
        super().__init__(space)
        size = (self.arrays.most_robots + 1) * cython.sizeof(cython.longlong)
        self._last_cut = cython.cast(cython.p_longlong, self.allocate(size))  # by slot
        self._calls = 0

    def strings(self, seed: int, count: int) -> None:
        """Cut runs of tasks from the tours nearest the seed (Christiaens and Vanden Berghe)."""
        self._calls += 1
        nearest = self.neighbours.of(seed)
        index = 0
        while count and nearest[index] >= 0:
            slot = self.tours.nodes[nearest[index]].slot
            if slot >= 0 and (
                self._last_cut[slot] != self._calls or self.rng.uniform() < SAME_TOUR_AGAIN
            ):
                self._last_cut[slot] = self._calls
                longest = min(LONGEST_STRING, self.tours.routes[slot].size)
                self._string(nearest[index], 1 + self.rng.below(longest))
                count -= 1
            index += 1

    def _string(self, task: int, length: int) -> None:
        nodes, task_count = self.tours.nodes, self.tours.task_count
        kept = 0
        if length > 1 and self.rng.uniform() < SPLIT:
            kept = 1 + self.rng.below(LONGEST_KEPT)
        first_kept = 1 + self.rng.below(length - 1)
        for _ in range(self.rng.below(length + kept)):
            if nodes[task].previous < task_count:
                task = nodes[task].previous
        for index in range(length + kept):
            if task >= task_count:
                break
            following = nodes[task].next
            if not first_kept <= index < first_kept + kept:
                self.pool.take_out(task)
            task = following

    def robot(self, slot: int) -> None:
        while self.tours.routes[slot].size:
            self.pool.take_out(self.tours.nodes[self.tours.task_count + slot].next)

    def refresh(self) -> None:
        """Bring the changed tours up to date."""
        for index in range(self.tours.changed_count):
            self.tours.refresh(self.tours.changed[index])

    def trim(self) -> None:
        """From the changed tours, remove the tasks that cause more lateness than they are worth."""
        for index in range(self.tours.changed_count):
            slot = self.tours.changed[index]
            while self.tours.routes[slot].lateness > 0:
                task = self._least_worth_its_lateness(slot)
                if task < 0:
                    break
                self.pool.take_out(task)
                self.tours.refresh(slot)

    def _least_worth_its_lateness(self, slot: int) -> int:
        nodes, task_count = self.tours.nodes, self.tours.task_count
        route = cython.address(self.tours.routes[slot])
        vehicle = cython.address(self.arrays.vehicles[route.vehicle])
        terms = self.objective.terms[route.vehicle]
        worst, worst_ratio = -1, 1.0
        task = nodes[task_count + slot].next
        while task < task_count:
            after, before = nodes[task].previous, nodes[task].next
            leg = travel_time(vehicle, task_count, after, before)
            lateness = nodes[after].late_before + nodes[before].late_after
            lateness += max(0.0, nodes[after].departure + leg - nodes[before].latest)
            saving = terms.late_price * (route.lateness - lateness)
            saving += terms.time_price * (nodes[after].leg + nodes[task].leg - leg)
            reward = self.arrays.tasks[task].reward + 1e-30
            if saving > worst_ratio * reward:
                worst, worst_ratio = task, saving / reward
            task = before
        return worst
