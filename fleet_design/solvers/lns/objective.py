# cython: infer_types=True
"""What the annealer minimises, and the limits that it keeps meanwhile."""

from collections.abc import Sequence
from typing import Any

import cython

from fleet_design.solvers.compiled.arena import Arena
from fleet_design.solvers.compiled.arrays import Arrays
from fleet_design.solvers.compiled.tours import Tours
from fleet_design.solvers.lns.scales import Scales

_LEAST_PRICE = 1e-300  # insertion divides by prices, which tiny rates could round to 0


class Objective(Arena):
    """Reward alone is a plateau, so time has a price too. So has lateness, which lets the search
    pass through tours that are slightly too long. The fleet and the budget are hard limits."""

    def __init__(self, arrays: Arrays, scales: Scales) -> None:
        self._arrays = arrays
        size = arrays.vehicle_count * cython.sizeof(self.terms[0])
        self.terms: Any = cython.cast("Terms*", self.allocate(size))
        self.budget = arrays.budget
        for vehicle in range(self._arrays.vehicle_count):
            self.terms[vehicle].is_symmetric = scales.is_symmetric[vehicle]
            self.terms[vehicle].returns_in_time = scales.returns_in_time[vehicle]

    def allow(self, fleet: Sequence[int]) -> None:
        for vehicle in range(self._arrays.vehicle_count):
            self.terms[vehicle].allowed = fleet[vehicle]

    def price_travel(self, time_prices: Sequence[float], late_prices: Sequence[float]) -> None:
        """For more reward: only the travel that could be spent on other tasks has a price."""
        self.purchase_price, self.counts_waiting = 0.0, False
        for vehicle in range(self._arrays.vehicle_count):
            terms = cython.address(self.terms[vehicle])
            terms.time_price = max(time_prices[vehicle], _LEAST_PRICE)
            terms.late_price = max(late_prices[vehicle], _LEAST_PRICE)
            terms.return_share = 0.0 if terms.returns_in_time else 1.0

    def price_whole_tours(self, purchase_price: float, counts_waiting: bool) -> None:
        """For the lower ranks: the prices just set apply to all of a tour, and robots have one."""
        self.purchase_price, self.counts_waiting = purchase_price, counts_waiting
        for vehicle in range(self._arrays.vehicle_count):
            self.terms[vehicle].return_share = 1.0

    def priced_time(self, state: Tours) -> float:
        """The price of the time that the robots spend on travel and service."""
        tours = cython.cast(Tours, state)
        total = 0.0
        for slot in range(tours.slot_count):
            route = tours.routes[slot]
            total += self.terms[route.vehicle].time_price * (route.travel + route.service)
        return total

    def value(self, tours: Tours) -> float:
        cost = tours.cost()
        if cost > self.budget:
            return 1e40 * (1 + cost)  # the only way is down
        total = self.purchase_price * tours.purchase_cost()
        for slot in range(tours.slot_count):
            route = cython.address(tours.routes[slot])
            terms = cython.address(self.terms[route.vehicle])
            seconds = route.duration - route.service if self.counts_waiting else route.travel
            if not terms.return_share:
                seconds -= tours.nodes[tours.nodes[tours.task_count + slot].previous].leg
            total += terms.time_price * seconds + terms.late_price * route.lateness - route.reward
        return total

    def sure_reward(self, tours: Tours) -> float:
        """The reward, less about what it would take to make the tours feasible."""
        if tours.cost() > self.budget:
            return 0.0
        total = 0.0
        for slot in range(tours.slot_count):
            route = cython.address(tours.routes[slot])
            total += max(0.0, route.reward - self.terms[route.vehicle].late_price * route.lateness)
        return total
