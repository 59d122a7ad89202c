# cython: infer_types=True
"""The paper's loop: remove, repair, and accept by simulated annealing."""

from collections.abc import Iterable

import cython
from cython.cimports.libc.math import INFINITY, log

from fleet_design.solvers.compiled.arena import Arena
from fleet_design.solvers.compiled.arrays import Arrays
from fleet_design.solvers.compiled.rng import Rng
from fleet_design.solvers.compiled.tours import Tours
from fleet_design.solvers.trips import Trip, TripProblem

# The published parameters.
ROBOT_REMOVAL_CHANCE = 1 / 3
MOST_ROBOTS_REMOVED = 0.25
MOST_TASKS_REMOVED = 0.5
NO_DISCOUNT_CHANCE = 0.1
NOISE = 0.1

# The paper gives no schedule. On its experiments, starts from 1.5 to 3 serve the most.
# The unit is the mean reward.
FIRST_TEMPERATURE = 2.0
LAST_TEMPERATURE = 0.1


class Annealer(Arena):
    """A search over the base fleet, which is `max_count` robots of each type.

    It starts from feasible tours, filled up at random. The robots of a fixed fleet are already
    paid for, so using an idle one is not discounted.
    """

    def __init__(self, problem: TripProblem, start: Iterable[Trip], rng: Rng, fixed: bool) -> None:
        self._arrays = Arrays(problem)
        self._rng = rng
        self._tours = Tours(self._arrays)
        self._accepted = Tours(self._arrays)
        self._best = Tours(self._arrays)
        self._chosen = self.ints(problem.task_count)
        self._mean_reward = problem.reward.sum() / max(1, problem.task_count)
        self._no_discount_chance = 1.0 if fixed else NO_DISCOUNT_CHANCE

        self._tours.load(start)
        self._best.copy_from(self._tours)
        with cython.nogil:
            self._repair(1.0)
            self._keep_if_best()
        self._tours.keep_changes(self._accepted)

    def run(self, first: int, count: int, allowed: float, time_spent: float) -> None:
        """Iterations `first` onward. It cools with the share spent of time or `allowed`."""
        done, limit = cython.cast(cython.double, first), cython.cast(cython.double, allowed)
        steps, spent = cython.cast(cython.int, count), cython.cast(cython.double, time_spent)
        with cython.nogil:
            for step in range(steps):
                self._iterate(max(spent, (done + step) / limit))

    def best_tours(self) -> tuple[Trip, ...]:
        return self._best.export()

    def _iterate(self, progress: float) -> None:
        if self._rng.uniform() < ROBOT_REMOVAL_CHANCE:
            self._remove_robots()
        else:
            self._remove_tasks()
        self._repair(self._no_discount_chance)

        temperature = FIRST_TEMPERATURE + (LAST_TEMPERATURE - FIRST_TEMPERATURE) * progress
        tolerated = -temperature * self._mean_reward * log(self._rng.uniform())
        loss = self._accepted.reward() - self._tours.reward()
        # Where a detour is the quicker way, a removal can raise the operating cost.
        if loss <= tolerated and self._tours.cost() <= self._arrays.budget:
            self._keep_if_best()
            self._tours.keep_changes(self._accepted)
        else:
            self._tours.undo_changes(self._accepted)

    def _keep_if_best(self) -> None:
        lead = self._tours.reward() - self._best.reward()
        if -1e-9 < lead < 1e-9:
            lead = self._best.cost() - self._tours.cost()
        if -1e-9 < lead < 1e-9:
            lead = self._best.duration() - self._tours.duration()
        if lead > 0:
            self._best.copy_from(self._tours)

    def _remove_robots(self) -> None:
        """The share is of the base fleet, which does better than a share of the active robots."""
        active = cython.declare(cython.int, 0)
        for slot in range(self._tours.slot_count):
            if self._tours.routes[slot].size:
                self._chosen[active] = slot
                active += 1
        if active:
            self._rng.shuffle(self._chosen, active)
            most = min(active, self._most(MOST_ROBOTS_REMOVED, self._arrays.most_robots))
            for index in range(1 + self._rng.below(most)):
                self._tours.clear(self._chosen[index])

    def _remove_tasks(self) -> None:
        for slot in range(self._tours.slot_count):
            size, node = self._tours.routes[slot].size, self._arrays.task_count + slot
            if not size:
                continue
            for index in range(size):
                node = self._tours.nodes[node].next
                self._chosen[index] = node
            self._rng.shuffle(self._chosen, size)
            for index in range(self._rng.below(1 + self._most(MOST_TASKS_REMOVED, size))):
                self._tours.unlink(self._chosen[index])
            self._tours.refresh(slot)
            if self._tours.routes[slot].lateness > 0:  # a removed task was the only quick way
                self._tours.clear(slot)

    def _most(self, share: float, count: int) -> int:
        """At least one, so that a small fleet can still lose a robot."""
        return max(1, cython.cast(cython.int, share * count))

    def _repair(self, no_discount_chance: float) -> None:
        unserved = cython.declare(cython.int, 0)
        for task in range(self._arrays.task_count):
            if self._tours.nodes[task].slot < 0 and self._arrays.tasks[task].reward > 0:
                self._chosen[unserved] = task
                unserved += 1
        self._rng.shuffle(self._chosen, unserved)
        for index in range(unserved):
            self._assign(self._chosen[index], no_discount_chance)

    def _assign(self, task: int, no_discount_chance: float) -> None:
        """Give the task to the robot with the highest utility. Every robot that can fit it in
        gains the same reward, so noise and discount decide."""
        spare = self._arrays.budget - self._tours.cost()
        highest = 0.0
        after = cython.declare(cython.int, -1)
        for slot in range(self._tours.slot_count):
            if self._tours.routes[slot].size:
                place = self._tours.best_insertion(task, slot, spare).after
                utility = self._noise() if place >= 0 else 0.0
                if utility > highest:
                    highest, after = utility, place

        to_deploy = cython.declare(cython.int, -1)
        for vehicle in range(self._arrays.vehicle_count):
            data = cython.address(self._arrays.vehicles[vehicle])
            price = self._tours.price_of_another(vehicle)
            duration = self._tours.duration_alone(task, vehicle)
            if duration == INFINITY or price + data.operating_cost * duration > spare:
                continue
            for _ in range(data.max_count - self._tours.fleet[vehicle]):
                utility = self._noise()
                if self._rng.uniform() >= no_discount_chance:
                    utility /= max(1.0, price)
                if utility > highest:
                    highest, to_deploy = utility, vehicle

        if to_deploy >= 0:
            after = self._arrays.task_count + self._tours.free_slot(to_deploy)
        if after >= 0:
            self._tours.insert(task, after)

    def _noise(self) -> float:
        return 1 + NOISE * self._rng.uniform()
