"""The true optimum when few tasks can be served, by dynamic programming over their subsets.

A subset is an integer with one bit per task. Its cost and its tour time are the real and imaginary
parts of one number, because numpy orders complex numbers by the first and then the second.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from fleet_design.solvers.bound.reach import Reach
from fleet_design.solvers.problem import TIME_SLACK, Floats, Score
from fleet_design.solvers.trips import TripProblem, TripVehicle

MOST_TASKS = 10
COST_NOISE = 2e-8  # what rounding every robot's cost to nine decimals can add up to

Indices = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Frontier:
    """For each subset of the tasks: its reward, lowest cost, and least time at that cost."""

    reward: Floats
    cost: Floats
    duration: Floats

    def best(self, budget: float) -> Score:
        within = np.isfinite(self.cost) & (self.cost <= budget * (1 + 1e-12) + COST_NOISE)
        scores = np.column_stack([self.reward, self.cost, self.duration])[within]
        return min((Score(*row) for row in scores.tolist()), key=lambda score: score.rank)

    def least_cost(self, reward: float) -> float:
        enough = self.reward >= reward * (1 - 1e-9)
        return max(0.0, float(self.cost[enough].min(initial=np.inf)) - COST_NOISE)


def frontier(problem: TripProblem, reaches: Sequence[Reach], tasks: Indices) -> Frontier:
    """Solve the problem for every subset of `tasks`, which holds all that can be served."""
    rest, taken, starts = _splits(len(tasks))
    best = np.full(2 ** len(tasks), np.inf, complex)
    best[0] = 0
    for vehicle in (reach.vehicle for reach in reaches):
        durations = _shortest_tours(problem, vehicle, tasks)
        drivable = np.isfinite(durations)
        tour = np.full_like(best, np.inf)
        tour[drivable] = durations[drivable] * complex(vehicle.operating_cost, 1)
        for robot in range(min(vehicle.max_count, len(tasks))):
            priced = tour + (0.0 if robot < vehicle.owned else vehicle.cost)
            priced.real = priced.real.round(9)
            with_robot = np.minimum.reduceat(best[rest] + priced[taken], starts)
            with_robot.real = with_robot.real.round(9)
            if not ((with_robot < best) & np.isfinite(with_robot)).any():
                break
            best = np.minimum(best, with_robot)
    return Frontier(_members(len(tasks)) @ problem.reward[tasks], best.real, best.imag)


def _shortest_tours(problem: TripProblem, vehicle: TripVehicle, tasks: Indices) -> Floats:
    """Held and Karp's recursion. Robots may wait, so the earliest finish is always the best."""
    count, members = len(tasks), _members(len(tasks))
    bits, legs = 1 << np.arange(count), vehicle.travel_times(tasks)
    finish = np.full((2**count, count), np.inf)  # by subset, and by the task that is served last
    for size in range(1, count + 1):
        subsets, last = np.nonzero(members & (members.sum(axis=1) == size)[:, None])
        task = tasks[last]
        if size == 1:
            arrival = vehicle.outbound[task]
        else:
            arrival = (finish[subsets ^ bits[last]] + legs.T[last]).min(axis=1)
        start = np.maximum(arrival, problem.release[task])
        allowed = vehicle.capable[task] & (start <= problem.deadline[task] + TIME_SLACK)
        finish[subsets, last] = np.where(allowed, start + problem.service_time[task], np.inf)
    durations = (finish + vehicle.inbound[tasks]).min(axis=1)
    return np.where(durations <= vehicle.battery + TIME_SLACK, durations, np.inf)


@cache
def _members(count: int) -> NDArray[np.bool_]:
    return (np.arange(2**count)[:, None] >> np.arange(count) & 1).astype(bool)


@cache
def _splits(count: int) -> tuple[Indices, Indices, Indices]:
    """Every way to split a subset in two, grouped by subset, and where each group starts."""
    rest = taken = np.zeros(1, np.intp)
    for bit in 1 << np.arange(count):
        rest, taken = np.r_[rest, rest + bit, rest], np.r_[taken, taken, taken + bit]
    order = np.argsort(rest + taken, kind="stable")
    rest, taken = rest[order], taken[order]
    return rest, taken, np.searchsorted(rest + taken, np.arange(2**count))
