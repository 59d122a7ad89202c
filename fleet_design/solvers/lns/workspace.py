# cython: infer_types=True, cdivision=True
"""What the moves of one thread work on."""

from typing import Any

import cython

from fleet_design.solvers.compiled.arena import Arena
from fleet_design.solvers.compiled.arrays import Arrays
from fleet_design.solvers.compiled.rng import Rng
from fleet_design.solvers.compiled.tours import Tours
from fleet_design.solvers.lns.neighbours import Neighbours


class Workspace(Arena):
    def __init__(self, arrays: Arrays, rng: Rng, symmetric, return_share, P) -> None:
        self.arrays, self.rng = arrays, rng
        self.tours = Tours(arrays)
        self.neighbours = Neighbours(arrays)
        size = arrays.vehicle_count * cython.sizeof(self.terms[0])
        self.terms: Any = cython.cast("Terms*", self.allocate(size))
        self.budget = arrays.budget
        self.pool = self.ints(arrays.task_count)
        self.origin = self.ints(arrays.task_count)
        self.P = cython.cast("double*", self.borrow(P, float))
        for vehicle in range(arrays.vehicle_count):
            self.terms[vehicle].is_symmetric = symmetric[vehicle]
            self.terms[vehicle].return_share = return_share[vehicle]

    def allow(self, fleet) -> None:
        for vehicle in range(self.arrays.vehicle_count):
            self.terms[vehicle].allowed = fleet[vehicle]

    def set_prices(self, travel, duration, late) -> None:
        for vehicle in range(self.arrays.vehicle_count):
            self.terms[vehicle].travel_price = travel[vehicle]
            self.terms[vehicle].duration_price = duration[vehicle]
            self.terms[vehicle].late_price = late[vehicle]

    def offer(self, task: int) -> None:
        if not self.origin[task] and self.tours.nodes[task].slot < 0:
            self.origin[task] = 1
            self.pool[self.pool_size] = task
            self.pool_size += 1

    def take_out(self, task: int) -> None:
        self.tours.unlink(task)
        self.offer(task)
        self.origin[task] = 2

    def empty_pool(self) -> None:
        for index in range(self.pool_size):
            self.origin[self.pool[index]] = 0
        self.pool_size = 0

    def energy(self) -> float:
        total = 0.0
        nodes = self.tours.nodes
        for slot in range(self.tours.slot_count):
            route = cython.address(self.tours.routes[slot])
            terms = cython.address(self.terms[route.vehicle])
            way_home = nodes[nodes[self.tours.task_count + slot].previous].leg
            total += terms.travel_price * (route.travel - (1 - terms.return_share) * way_home)
            total += terms.duration_price * route.duration
            total += terms.late_price * route.lateness - route.reward
        return total
