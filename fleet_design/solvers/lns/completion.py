# cython: infer_types=True
"""The last step of every search, however short: nothing obvious is left to improve."""

import cython
import numpy as np
from cython.cimports.libc.math import INFINITY

from fleet_design.solvers.compiled.arena import Arena
from fleet_design.solvers.compiled.arrays import Arrays
from fleet_design.solvers.compiled.tours import Tours


class Completion(Arena):
    """Serves each task that can simply be inserted, and sheds each robot that is not needed."""

    def __init__(self, arrays: Arrays) -> None:
        self._arrays = arrays
        self._tours, self._saved = Tours(arrays), Tours(arrays)
        rewards = np.array([self._arrays.tasks[task].reward for task in range(arrays.task_count)])
        order = np.argsort(-rewards, kind="stable")
        self._by_reward = cython.cast("int*", self.borrow(order, np.intc))
        self._displaced = self.ints(arrays.task_count)

    def complete(self, feasible: Tours) -> None:
        """Improve the tours in place."""
        tours = cython.cast(Tours, feasible)
        with cython.nogil:
            self._tours.copy_from(tours)
            self._fill()
            while self._shed() | self._fill():
                pass
            tours.copy_from(self._tours)

    def _fill(self) -> bool:
        inserted = 0
        spare = self._arrays.budget - self._tours.cost()
        for index in range(self._arrays.task_count):
            task = self._by_reward[index]
            if self._tours.nodes[task].slot >= 0:
                continue
            if self._arrays.tasks[task].reward <= 0:
                inserted += self._insert(task, 0.0)  # worth time, but no money
            elif self._insert(task, spare) or self._buy_robot_for(task, spare):
                inserted += 1
                spare = self._arrays.budget - self._tours.cost()
        return inserted > 0

    def _insert(self, task: int, spare: float) -> bool:
        after, detour = -1, INFINITY
        for slot in range(self._tours.slot_count):
            if self._tours.routes[slot].size:
                option = self._tours.best_insertion(task, slot, spare)
                if option.detour < detour:
                    after, detour = option.after, option.detour
        if after < 0:
            return False
        self._tours.insert(task, after)
        slot = self._tours.nodes[task].slot
        if self._tours.routes[slot].lateness > 0:  # by a rounding error
            self._tours.unlink(task)
            self._tours.refresh(slot)
            return False
        return True

    def _buy_robot_for(self, task: int, spare: float) -> bool:
        cheapest = -1
        for vehicle in range(self._arrays.vehicle_count):
            duration = self._tours.duration_alone(task, vehicle)
            price = self._tours.price_of_another(vehicle)
            price += self._arrays.vehicles[vehicle].operating_cost * duration
            if duration < INFINITY and price <= spare and price < INFINITY:
                cheapest, spare = vehicle, price
        if cheapest >= 0:
            self._tours.insert(task, self._tours.task_count + self._tours.free_slot(cheapest))
        return cheapest >= 0

    def _shed(self) -> bool:
        shed = 0
        self._saved.copy_from(self._tours)
        for slot in range(self._tours.slot_count):
            if self._tours.routes[slot].size:
                shed += self._dissolve(slot)
            for vehicle in range(self._arrays.vehicle_count):
                if self._tours.routes[slot].size and self._tours.routes[slot].vehicle != vehicle:
                    shed += self._hand_over(slot, vehicle)
        return shed > 0

    def _dissolve(self, slot: int) -> bool:
        """Try to share out one robot's tasks among the others."""
        for index in range(self._displace(slot)):
            task = self._displaced[index]
            if self._arrays.tasks[task].reward > 0 and not self._insert(task, INFINITY):
                self._tours.undo_changes(self._saved)
                return False
        return self._keep_if_better(-1e-9)

    def _hand_over(self, slot: int, vehicle: int) -> bool:
        """Try the same tour with another type of robot."""
        capable = self._arrays.vehicles[vehicle].capable
        task = self._tours.nodes[self._tours.task_count + slot].next
        while task < self._tours.task_count and capable[task]:
            task = self._tours.nodes[task].next
        if task < self._tours.task_count or self._tours.price_of_another(vehicle) == INFINITY:
            return False
        count = self._displace(slot)
        depot = self._tours.task_count + self._tours.free_slot(vehicle)
        for index in range(count):
            self._tours.link(self._displaced[index], self._tours.nodes[depot].previous)
        self._tours.refresh(self._tours.nodes[depot].slot)
        return self._keep_if_better(1e-6)

    def _displace(self, slot: int) -> int:
        count = self._tours.routes[slot].size
        task = self._tours.nodes[self._tours.task_count + slot].next
        for index in range(count):
            self._displaced[index] = task
            task = self._tours.nodes[task].next
        self._tours.clear(slot)
        return count

    def _keep_if_better(self, margin: float) -> bool:
        """The reward is unchanged. At the same cost, it must save more than `margin` seconds."""
        if self._tours.lateness() == 0:
            money = self._saved.cost() - self._tours.cost()
            seconds = self._saved.duration() - self._tours.duration()
            if money > 1e-9 or (money >= 0 and seconds > margin):
                self._tours.keep_changes(self._saved)
                return True
        self._tours.undo_changes(self._saved)
        return False
