# cython: infer_types=True
"""The best plan that a thread has seen."""

from fleet_design.solvers.compiled.arena import Arena
from fleet_design.solvers.compiled.arrays import Arrays
from fleet_design.solvers.compiled.tours import Tours


class Record(Arena):
    """Feasible tours, by the true ranking: reward, then cost, then time. It starts with none."""

    def __init__(self, arrays: Arrays) -> None:
        self.tours = Tours(arrays)
        self.reward = self.cost = self.purchase_cost = self.duration = 0.0

    def offer(self, tours: Tours) -> None:
        reward = tours.reward()
        noise = 1e-12 * self.reward  # sums taken in another order differ in their last bits
        if reward < self.reward - noise or tours.lateness() > 0:
            return
        cost, duration = tours.cost(), tours.duration()
        if cost > tours.arrays.budget:
            return
        if reward <= self.reward + noise:
            noise = 1e-12 * self.cost
            if cost > self.cost + noise:
                return
            if cost >= self.cost - noise and duration >= self.duration * (1 - 1e-12):
                return
        self.tours.copy_from(tours)
        self.reward, self.cost, self.duration = reward, cost, duration
        self.purchase_cost = tours.purchase_cost()
