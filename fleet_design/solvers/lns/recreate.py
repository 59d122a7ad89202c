# cython: infer_types=True, cdivision=True
import cython
from cython.cimports.libc.math import INFINITY

from fleet_design.solvers.compiled.arena import Arena
from fleet_design.solvers.lns.workspace import Workspace


class Recreate(Arena):
    def __init__(self, space: Workspace) -> None:
        self._space, self._arrays = space, space.arrays
        self._tours, self._rng = space.tours, space.rng
        self._keys = self.doubles(space.arrays.task_count)
        self._stamps = cython.cast("long*", self.allocate(8 * (space.arrays.most_robots + 1)))

    def sort_pool(self, seed: int) -> None:
        P = self._space.P
        pool, keys, tasks = self._space.pool, self._keys, self._arrays.tasks
        self._rng.shuffle(pool, self._space.pool_size)
        draw = self._rng.uniform()
        if draw < P[12] or self._space.pool_size > 300:
            return
        draw = self._rng.uniform()
        bias = 1.0
        if self._rng.uniform() < P[14]:
            bias = 100.0
        elif self._rng.uniform() < P[15]:
            bias = 0.01
        outbound = self._arrays.vehicles[self._tours.routes[0].vehicle].outbound
        for index in range(self._space.pool_size):
            task = pool[index]
            if draw < P[13]:
                key = tasks[task].reward * (P[16] + self._rng.uniform())
            else:
                key = outbound[task]
            if self._space.origin[task] == 1:
                key *= bias
            place = index
            while place and keys[place - 1] < key:
                keys[place], pool[place] = keys[place - 1], pool[place - 1]
                place -= 1
            keys[place], pool[place] = key, task

    def insert_pool(self, everywhere: bool) -> None:
        P = self._space.P
        self._check_budget()
        nodes = self._tours.nodes
        lavish = 1.0 + P[17] * self._rng.uniform()
        for index in range(self._space.pool_size):
            task = self._space.pool[index]
            if nodes[task].slot >= 0:
                continue
            self._stamp += 1
            self._best_price, self._best_after = self._arrays.tasks[task].reward * lavish, -1
            if everywhere:
                for slot in range(self._tours.slot_count):
                    self._try_tour(task, slot)
            else:
                for place in range(self._tours.changed_count):
                    self._try_tour(task, self._tours.changed[place])
                if self._space.origin[task] == 2:
                    nearest = self._space.neighbours.of(task)
                    for place in range(cython.cast(cython.int, P[18])):
                        if nearest[place] < 0:
                            break
                        if nodes[nearest[place]].slot >= 0:
                            self._try_tour(task, nodes[nearest[place]].slot)
            if self._can_buy:
                vehicle = self._try_new_robot(task)
                if vehicle >= 0:
                    self._best_after = self._tours.task_count + self._tours.free_slot(vehicle)
            if self._best_after >= 0:
                self._tours.insert(task, self._best_after)
                route = cython.address(self._tours.routes[nodes[task].slot])
                if route.size == 1 or self._arrays.vehicles[route.vehicle].operating_cost:
                    self._check_budget()

    def _check_budget(self) -> None:
        self._spare = self._space.budget - self._tours.cost()
        self._can_buy = False
        for vehicle in range(self._arrays.vehicle_count):
            if self._tours.fleet[vehicle] < self._space.terms[vehicle].allowed:
                self._can_buy |= self._tours.price_of_another(vehicle) <= self._spare

    def _try_tour(self, task: int, slot: int) -> None:
        route = cython.address(self._tours.routes[slot])
        vehicle = cython.address(self._arrays.vehicles[route.vehicle])
        if not vehicle.capable[task] or self._stamps[slot] == self._stamp or not route.size:
            return
        self._stamps[slot] = self._stamp
        nodes, count = self._tours.nodes, cython.cast(cython.Py_ssize_t, self._tours.task_count)
        data, terms = self._arrays.tasks[task], self._space.terms[route.vehicle]
        row = cython.address(vehicle.lengths[task * count])
        pace, stop_time = vehicle.pace, vehicle.stop_time
        best_price = self._best_price
        too_late = data.deadline + route.lateness + best_price / terms.late_price

        after = count + slot
        there = vehicle.outbound[task]
        while True:
            node = cython.address(nodes[after])
            before = node.next
            if before < count:
                onward = pace * row[before] + stop_time
                detour = there + onward - node.leg
            else:
                onward = vehicle.inbound[task]
                detour = there + terms.return_share * (onward - node.leg)
            start = max(node.departure + there, data.release)
            on_time = min(start, data.deadline)
            late = (
                max(on_time + data.service_time + onward, nodes[before].latest)
                - nodes[before].latest
            )
            late += (start - on_time) + (
                node.late_before + nodes[before].late_after - route.lateness
            )
            price = terms.travel_price * detour + terms.late_price * late
            if price < best_price and self._rng.uniform() > self._space.P[19]:
                if terms.duration_price or vehicle.operating_cost:
                    longer = self._tours.duration_with(task, after) - route.duration
                    price += terms.duration_price * longer
                    if vehicle.operating_cost * longer > self._spare:
                        price = INFINITY
                if price < best_price:
                    best_price, self._best_after = price, after
            if before >= count or nodes[before].departure > too_late:
                break
            after = before
            if terms.is_symmetric:
                there = onward
            else:
                there = pace * vehicle.lengths[after * count + task] + stop_time
        self._best_price = best_price

    def _try_new_robot(self, task: int) -> int:
        chosen = -1
        for vehicle in range(self._arrays.vehicle_count):
            terms = cython.address(self._space.terms[vehicle])
            if self._tours.fleet[vehicle] >= terms.allowed:
                continue
            duration = self._tours.duration_alone(task, vehicle)
            data = cython.address(self._arrays.vehicles[vehicle])
            purchase = self._tours.price_of_another(vehicle)
            if duration < INFINITY and purchase + data.operating_cost * duration <= self._spare:
                price = terms.travel_price * (
                    data.outbound[task] + terms.return_share * data.inbound[task]
                )
                price += terms.duration_price * duration + self._space.money_price * purchase
                price *= 2 * self._rng.uniform()
                if price < self._best_price or (chosen < 0 and self._best_after < 0):
                    chosen, self._best_price = vehicle, price
        return chosen
