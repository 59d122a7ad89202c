"""A trial: one search of a problem's travel times, under another budget or with a set fleet."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fleet_design.model.limits import MAX_SECONDS
from fleet_design.solvers import Problem, Search, Tour, solve

Tours = tuple[Tour, ...]
Counts = tuple[int, ...]  # robots of each type, or slots at each charger


@dataclass(frozen=True, eq=False)
class Trial:
    """The limits that stand in for the problem's own, and the tours to start from."""

    budget: float
    max_counts: Counts
    initial: Tours = ()
    is_paid_for: bool = False  # all these robots are there, so the budget is for running them
    problem: int = 0  # which one, where there are several
    slots: Counts | None = None  # that are paid for, in place of those on offer

    @classmethod
    def of(cls, problem: Problem, initial: Tours = (), index: int = 0) -> "Trial":
        """A trial with the problem's own limits."""
        max_counts = tuple(vehicle.max_count for vehicle in problem.vehicles)
        return cls(problem.budget, max_counts, initial, problem=index)

    def applied_to(self, problem: Problem) -> Problem:
        vehicles = []
        for kind, count in enumerate(self.max_counts):
            vehicle, most = problem.vehicles[kind], min(count, problem.task_count)
            owned = most if self.is_paid_for else vehicle.owned
            vehicles.append(replace(vehicle, max_count=most, owned=owned))
        changes: dict[str, Any] = {"vehicles": tuple(vehicles), "budget": self.budget}
        if self.slots:
            changes["charger_slots"] = np.array(self.slots, float)
            changes["charger_cost"] = np.zeros(len(self.slots))
        return replace(problem, **changes)

    def search(self, problem: Problem, **options: Any) -> Tours:
        """The best tours found. The options are those of a `Search`."""
        return solve(self.applied_to(problem), Search(initial=self.initial, **options)).tours


def fleet_of(problem: Problem, tours: Iterable[Tour]) -> Counts:
    """The robots that these tours need."""
    kinds = [tour.vehicle for tour in tours]
    return tuple(map(kinds.count, range(len(problem.vehicles))))


def slots_of(problem: Problem, tours: Iterable[Tour]) -> Counts:
    """The slots that these tours need at each charger."""
    needed = problem.slots_needed(tours)
    return tuple(needed.get(charger, 0) for charger in range(len(problem.charger_place)))


def richest_first(problem: Problem, tours: Iterable[Tour]) -> Tours:
    """As a start for a search with fewer robots, where the last tours are the ones to go."""
    return tuple(sorted(tours, key=lambda tour: -problem.reward[list(tour.tasks)].sum()))


def most_running_cost(problem: Problem, kind: int) -> float:
    """What one robot of a type can cost besides its price, the slots that it may need included."""
    vehicle = problem.vehicles[kind]
    seconds = min(problem.shift, MAX_SECONDS)
    driving = seconds if vehicle.chargers.any() else min(seconds, vehicle.battery)
    slots = float(problem.charger_cost[vehicle.chargers].sum())
    return vehicle.operating_cost * seconds + vehicle.distance_cost * driving / vehicle.pace + slots
