# cython: infer_types=True
"""Fits tours to a fleet: the first, or another one that is on trial."""

import cython
from cython.cimports.libc.math import INFINITY

from fleet_design.solvers.compiled.tours import Tours
from fleet_design.solvers.lns.construction import Construction
from fleet_design.solvers.lns.insertion import Insertion
from fleet_design.solvers.lns.removal import Removal
from fleet_design.solvers.lns.rewiring import Rewiring
from fleet_design.solvers.lns.workspace import Operator, Workspace

LEAST_INHERITED = 0.4  # the share of a tour that a new robot must be able to serve to take it over
BUILT = 0.5  # the share of the other new robots that get a nearest-neighbour tour, not insertions


class Refit(Operator):
    def __init__(self, space: Workspace) -> None:
        super().__init__(space)
        self._construction, self._insertion = Construction(space), Insertion(space)
        self._removal, self._rewiring = Removal(space), Rewiring(space)
        self._freed, self._freed_count = self.ints(self.arrays.task_count), 0
        self._new_slots, self._new_count = self.ints(self.arrays.most_robots + 1), 0

    def begin(self, state: Tours) -> None:
        """Make any tours feasible, in place, and spend what is left of the budget."""
        tours = cython.cast(Tours, state)
        with cython.nogil:
            self._begin(tours)

    def _begin(self, state: Tours) -> None:
        self.tours.copy_from(state)
        for slot in range(self.tours.slot_count):
            self.tours.mark_changed(slot)
        self._removal.trim()
        self.pool.clear()
        for slot in range(self.tours.slot_count):
            if self.tours.routes[slot].lateness > 0:
                self.tours.clear(slot)
        while self.tours.cost() > self.objective.budget:
            self.tours.clear(self._weakest(-1))
        self.space.record.offer(self.tours)
        self._construction.buy_fleet()
        self.space.record.offer(self.tours)
        state.copy_from(self.tours)

    def change_fleet(self, state: Tours, rebuilt: int) -> None:
        """Fit the tours, in place, to the fleet now allowed, and start `rebuilt` more afresh."""
        tours, count = cython.cast(Tours, state), cython.cast(cython.int, rebuilt)
        with cython.nogil:
            self.tours.copy_from(tours)
            self._change_fleet(count)
            self._note_new_robots(tours)
            self.space.record.offer(self.tours)
            self.tours.keep_changes(tours)

    def _change_fleet(self, rebuilt: int) -> None:
        self._freed_count = self._new_count = 0
        for vehicle in range(self.arrays.vehicle_count):
            while self.tours.fleet[vehicle] > self.objective.terms[vehicle].allowed:
                self._retire(self._weakest(vehicle))
        for _ in range(rebuilt if self.tours.slot_count else 0):
            self._retire(self.rng.below(self.tours.slot_count))
        self._removal.refresh()
        self._removal.trim()

        first = self.rng.below(self.arrays.vehicle_count)
        for index in range(self.arrays.vehicle_count):
            vehicle = (first + index) % self.arrays.vehicle_count
            while self.rng.uniform() < BUILT and self._construction.build_tour(vehicle) >= 0:
                pass
        for task in range(self.arrays.task_count):
            if self.tours.nodes[task].slot < 0:
                self.pool.add(task, False)
        self._insertion.insert_pool(False)
        self._removal.trim()
        self.pool.clear()

    def _weakest(self, vehicle: int) -> int:
        """The slot with about the least reward, of this vehicle or, for -1, of any."""
        weakest, least = -1, INFINITY
        for slot in range(self.tours.slot_count):
            route = cython.address(self.tours.routes[slot])
            if route.size and vehicle in (-1, route.vehicle):
                reward = route.reward * (2 + self.rng.uniform())
                if reward < least:
                    weakest, least = slot, reward
        return weakest

    def _retire(self, slot: int) -> None:
        task = self.tours.nodes[self.tours.task_count + slot].next
        while task < self.tours.task_count and self._freed_count < self.tours.task_count:
            self._freed[self._freed_count] = task
            self._freed_count += 1
            task = self.tours.nodes[task].next
        heir = self._heir(slot)
        if heir < 0:
            self._removal.robot(slot)
        else:
            self._rewiring.hand_over(slot, heir)

    def _heir(self, slot: int) -> int:
        """The vehicle, of those with a robot to come, that can serve most of this tour."""
        heir, most = -1, LEAST_INHERITED * self.tours.routes[slot].size
        for vehicle in range(self.arrays.vehicle_count):
            if self.tours.fleet[vehicle] < self.objective.terms[vehicle].allowed:
                served = 0.0
                task = self.tours.nodes[self.tours.task_count + slot].next
                while task < self.tours.task_count:
                    served += self.arrays.vehicles[vehicle].capable[task]
                    task = self.tours.nodes[task].next
                served *= 1 + 0.1 * self.rng.uniform()
                if served > most:
                    heir, most = vehicle, served
        return heir

    def _note_new_robots(self, before: Tours) -> None:
        """They are in the changed slots that now hold another type, or begin with another task."""
        for index in range(self.tours.changed_count):
            slot = self.tours.changed[index]
            depot = self.tours.task_count + slot
            if (
                self.tours.routes[slot].vehicle != before.routes[slot].vehicle
                or self.tours.nodes[depot].next != before.nodes[depot].next
            ):
                self._new_slots[self._new_count] = slot
                self._new_count += 1

    def unsettled_task(self) -> int:
        """A random task that the last change of fleet concerns, or -1."""
        if self._new_count and (not self._freed_count or self.rng.uniform() < 0.6):
            slot = self._new_slots[self.rng.below(self._new_count)]
            if self.tours.routes[slot].size:
                return self.pool.any_task_of(slot)
        return self._freed[self.rng.below(self._freed_count)] if self._freed_count else -1
