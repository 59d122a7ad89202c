# cython: infer_types=True
"""Puts the pool's tasks where they cost least. The search spends half of its time here."""

from typing import Any

import cython
from cython.cimports.libc.math import INFINITY

from fleet_design.solvers.lns.workspace import Operator, Workspace

NEARBY = 10  # a removed task is also offered to the tours of this many neighbours
BLINK = 0.01  # the chance of overlooking a place
OPTIMISM = 0.7  # a step overrates rewards by up to this share, and trimming corrects that
GENEROUS = 0.05  # the share of steps that take any detour that fits: the way into a far cluster


class Insertion(Operator):
    def __init__(self, space: Workspace) -> None:
        super().__init__(space)
        size = (self.arrays.most_robots + 1) * cython.sizeof(cython.longlong)
        self._last_try = cython.cast(cython.p_longlong, self.allocate(size))  # by slot
        self._tries = 0

    def insert_pool(self, everywhere: bool) -> None:
        """Unless `everywhere`, only the changed and the nearby tours are tried."""
        self.pool.sort()
        self._count_money()
        optimism = 1 + OPTIMISM * self.rng.uniform()
        generosity = INFINITY if self.rng.uniform() < GENEROUS else 1.0
        for index in range(self.pool.size):
            task = self._task = self.pool.tasks[index]
            if self.tours.nodes[task].slot >= 0:
                continue
            self._most_late_price = optimism * self.arrays.tasks[task].reward
            self._best_price = generosity * self._most_late_price if self._most_late_price else 0.0
            self._best_after = -1
            self._try_tours(everywhere)
            if self._can_add_robot and self._most_late_price:
                self._try_new_robot()
            if self._best_after >= 0:
                self.tours.insert(task, self._best_after)
                route = cython.address(self.tours.routes[self.tours.nodes[task].slot])
                if route.size == 1 or self.arrays.vehicles[route.vehicle].operating_cost:
                    self._count_money()

    def _count_money(self) -> None:
        self._spare = self.objective.budget - self.tours.cost()
        self._can_add_robot = False
        for vehicle in range(self.arrays.vehicle_count):
            if self.tours.fleet[vehicle] < self.objective.terms[vehicle].allowed:
                self._can_add_robot |= self.tours.price_of_another(vehicle) <= self._spare

    def _try_tours(self, everywhere: bool) -> None:
        self._tries += 1
        if everywhere:
            for slot in range(self.tours.slot_count):
                self._try_tour(slot)
            return
        for index in range(self.tours.changed_count):
            self._try_tour(self.tours.changed[index])
        if self.pool.was_served[self._task]:
            nearest = self.neighbours.of(self._task)
            for index in range(NEARBY):
                if nearest[index] < 0:
                    break
                slot = self.tours.nodes[nearest[index]].slot
                if slot >= 0 and self._last_try[slot] != self._tries:
                    self._try_tour(slot)

    def _try_tour(self, slot: int) -> None:
        self._last_try[slot] = self._tries
        task, route = self._task, cython.address(self.tours.routes[slot])
        vehicle = cython.address(self.arrays.vehicles[route.vehicle])
        if not (vehicle.capable[task] and route.size):
            return
        nodes, tasks = self.tours.nodes, self.arrays.tasks
        count = cython.cast(cython.Py_ssize_t, self.tours.task_count)
        terms = cython.address(self.objective.terms[route.vehicle])
        row = cython.address(vehicle.lengths[task * vehicle.stride])
        pace, stop_time, is_symmetric = vehicle.pace, vehicle.stop_time, terms.is_symmetric
        after = count + slot
        last = nodes[after].previous

        # A detour longer than the tour's waiting and final slack makes it late by the difference.
        # That rules out most places by their detour alone.
        room = max(0.0, nodes[last].latest + tasks[last].service_time - nodes[last].departure)
        room += route.duration - route.travel - route.service - tasks[task].service_time
        longest = self._longest_detour(terms, room)
        too_late = tasks[task].deadline + self._most_late_price / terms.late_price

        there = vehicle.outbound[task]
        while after != last:
            before = nodes[after].next
            onward = pace * row[before]
            if onward > 0:
                onward += stop_time
            detour = there + onward - nodes[after].leg
            if detour <= longest:
                if nodes[after].departure > too_late:
                    return
                if self._try_place(route, after, there, onward, detour):
                    longest = self._longest_detour(terms, room)
            after = before
            there = onward
            if not is_symmetric:
                there = pace * vehicle.lengths[after * vehicle.stride + task]
                if there > 0:
                    there += stop_time
        onward = vehicle.inbound[task]
        detour = there + terms.return_share * (onward - nodes[last].leg)
        self._try_place(route, last, there, onward, detour)

    def _longest_detour(self, terms: Any, room: float) -> float:
        """That could beat the best place so far."""
        longest = room + self._most_late_price / terms.late_price
        if self.objective.counts_waiting:
            return longest
        longest = min(longest, self._best_price / terms.time_price)
        both_prices = terms.time_price + terms.late_price
        return min(longest, (self._best_price + terms.late_price * room) / both_prices)

    def _try_place(
        self, route: Any, after: int, there: float, onward: float, detour: float
    ) -> bool:
        """Price one place in constant time. Returns whether it is the best so far."""
        data = cython.address(self.arrays.tasks[self._task])
        terms = cython.address(self.objective.terms[route.vehicle])
        node = cython.address(self.tours.nodes[after])
        following = cython.address(self.tours.nodes[node.next])
        start = max(node.departure + there, data.release)
        on_time = min(start, data.deadline)
        late = max(on_time + data.service_time + onward, following.latest) - following.latest
        late += (start - on_time) + (node.late_before + following.late_after - route.lateness)
        late_price = terms.late_price * late
        if not late_price <= self._most_late_price:
            return False
        if self.objective.counts_waiting:
            longer = self.tours.duration_with(self._task, after) - route.duration
            detour = 0.01 * detour + longer - data.service_time  # the detour settles ties
        price = late_price + terms.time_price * detour
        if not price < self._best_price or self.rng.uniform() < BLINK:
            return False
        rate = self.arrays.vehicles[route.vehicle].operating_cost
        if rate:
            longer = self.tours.duration_with(self._task, after) - route.duration
            if rate * longer > self._spare:
                return False
        self._best_price, self._best_after = price, after
        return True

    def _try_new_robot(self) -> None:
        """Its price is blurred, as a robot's first task says little of what it will be good for."""
        task, chosen = self._task, -1
        best_price = self._best_price if self._best_after >= 0 else INFINITY
        for index in range(self.arrays.vehicle_count):
            terms = cython.address(self.objective.terms[index])
            if self.tours.fleet[index] >= terms.allowed:
                continue
            vehicle = cython.address(self.arrays.vehicles[index])
            duration = self.tours.duration_alone(task, index)
            purchase = self.tours.price_of_another(index)
            if duration < INFINITY and purchase + vehicle.operating_cost * duration <= self._spare:
                travel = vehicle.outbound[task] + terms.return_share * vehicle.inbound[task]
                price = terms.time_price * travel + self.objective.purchase_price * purchase
                price *= 2 * self.rng.uniform()
                if price < best_price:
                    chosen, best_price = index, price
        if chosen >= 0:
            self._best_after = self.tours.task_count + self.tours.free_slot(chosen)
