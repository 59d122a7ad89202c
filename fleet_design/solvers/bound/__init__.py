"""What no plan can beat.

A problem with few servable tasks is solved exactly. Otherwise the bound is the lowest of three:
the reward within the `reach` of an affordable mix of types; the robots' time as one pool
(`workload`); and, where it is quick enough, tours that may repeat a task (`routes`). They assume
nothing of the travel times but that none is negative.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from fleet_design.solvers.bound import exact
from fleet_design.solvers.bound.fleets import Fleets
from fleet_design.solvers.bound.reach import Reach, reach_of
from fleet_design.solvers.bound.routes import routes_bound
from fleet_design.solvers.bound.steps import common_step
from fleet_design.solvers.bound.workload import workload_bound
from fleet_design.solvers.problem import Problem, Tour

__all__ = [
    "common_step",
    "is_beyond_reach",
    "is_proved_optimal",
    "is_unbeatable",
    "just_under",
    "reward_bound",
]

_NOISE = 1e-9  # relative: sums taken in another order differ in their last bits


def reward_bound(problem: Problem, reached: float = 0.0) -> float:
    """A reward that no plan exceeds. Telling the reward that a plan has `reached` saves time."""
    proofs = _proofs_of(problem)
    if proofs.bound is None:
        proofs.bound = proofs.bound_at(problem.budget, enough=reached + _noise(reached))
    return reached if abs(proofs.bound - reached) <= _noise(reached) else proofs.bound


def is_proved_optimal(problem: Problem, tours: Sequence[Tour], bound: float) -> bool:
    """Whether no plan has more reward than these tours, and none has as much at a lower cost."""
    reward, cost, *_ = problem.score(tours)
    if reward < bound - _noise(bound):
        return False
    return cost <= 0 or is_beyond_reach(problem, reward, just_under(cost))


def is_beyond_reach(problem: Problem, reward: float, budget: float) -> bool:
    """Whether it is proved that no plan gets this reward on a budget, at most the problem's."""
    proofs, short = _proofs_of(problem), reward - _noise(reward)
    if (reward, budget) not in proofs.beyond_reach:
        proofs.beyond_reach[reward, budget] = proofs.bound_at(budget, enough=short) < short
    return proofs.beyond_reach[reward, budget]


def is_unbeatable(problem: Problem, tours: Sequence[Tour]) -> bool:
    """Whether reward, cost and tour time are all proved best, so that a search may stop."""
    if sum(len(tour.tasks) for tour in tours) > exact.MOST_TASKS:
        return False
    frontier = _proofs_of(problem).frontier
    if frontier is None:
        return False
    best = frontier.best(problem.budget)
    return bool(np.allclose(problem.score(tours), best, rtol=_NOISE, atol=exact.COST_NOISE))


def just_under(cost: float) -> float:
    """The budget that rules out this cost, and no cost that differs by more than rounding."""
    return max(0.0, cost - max(1e-7, 1e-8 * cost))


def _noise(reward: float) -> float:
    return _NOISE * abs(reward)


class _Proofs:
    """What has been worked out for one problem. It holds no reference to it, so both can go."""

    def __init__(self, problem: Problem) -> None:
        self._problem = Problem(**vars(problem))
        self.bound: float | None = None
        self.beyond_reach: dict[tuple[float, float], bool] = {}

    @cached_property
    def reaches(self) -> list[Reach]:
        reaches = (reach_of(self._problem, vehicle) for vehicle in self._problem.vehicles)
        return [reach for reach in reaches if len(reach.tasks)]

    @cached_property
    def servable(self) -> np.ndarray:
        tasks = [reach.tasks for reach in self.reaches]
        return np.unique(np.concatenate([np.empty(0, np.intp), *tasks]))

    @cached_property
    def frontier(self) -> exact.Frontier | None:
        if len(self.servable) > exact.MOST_TASKS:
            return None
        return exact.frontier(self._problem, self.reaches, self.servable)

    def bound_at(self, budget: float, enough: float) -> float:
        """A bound under this budget. Tightening ends once it is `enough` or less."""
        if self.frontier is not None:
            return self.frontier.best(budget).reward
        problem = self._problem
        reaches = [reach for reach in self.reaches if reach.is_affordable(budget)]
        if not reaches:
            return 0.0
        fleets = Fleets([reach.vehicle for reach in reaches], budget)
        serves = np.zeros((len(reaches), problem.task_count), bool)
        for row, reach in zip(serves, reaches, strict=True):
            row[reach.tasks] = True
        in_reach = max(float(problem.reward @ serves[mix].any(axis=0)) for mix in fleets.mixes())
        if in_reach <= max(enough, 0.0):
            return in_reach

        # Every plan's reward is a multiple of the step, so a bound may be rounded down to one.
        step = common_step(problem.reward[self.servable])
        if step:
            enough = (math.floor(enough / step) + 1 - 1e-3) * step
        bound, prices = workload_bound(problem, reaches, fleets, enough)
        if bound > enough:
            bound = min(bound, routes_bound(problem, reaches, fleets, prices, enough))
        bound += _noise(bound)
        return min(in_reach, round(math.floor(bound / step) * step, 9) if step else bound)


_known: WeakKeyDictionary[Problem, _Proofs] = WeakKeyDictionary()


def _proofs_of(problem: Problem) -> _Proofs:
    return _known.setdefault(problem, _Proofs(problem))
