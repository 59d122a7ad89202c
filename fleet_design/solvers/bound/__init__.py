"""What no plan can beat: in reward, and for a reward in cost and in robots.

Single trips with few servable tasks are solved exactly. Otherwise the bound on reward is the lowest
of three: the reward within the `reach` of an affordable mix of types; the robots' time as one pool
(`workload`); and tours that may repeat a task (`routes`). They assume nothing of the travel times
but that none is negative. Their prices are certificates that hold for every fleet, and the
cheapest fleet that passes them all bounds the cost (`fleet_program`).

A shift gets those from its `relaxation` to single trips, and adds its own work (`shift_work`).
"""

from collections.abc import Sequence
from weakref import WeakKeyDictionary

import numpy as np

from fleet_design.solvers.bound import exact
from fleet_design.solvers.bound.allowance import BRIEF, Allowance
from fleet_design.solvers.bound.bounds import Bounds, LeastFleet, cost_step
from fleet_design.solvers.bound.steps import NOISE, common_step, just_under, noise
from fleet_design.solvers.problem import Problem
from fleet_design.solvers.search import AnyTour
from fleet_design.solvers.trips import AnyProblem, Trip, TripProblem, fits_as_trips, single_trips

__all__ = [
    "BRIEF",
    "Allowance",
    "common_step",
    "cost_step",
    "is_beyond_reach",
    "is_proved_optimal",
    "is_unbeatable",
    "just_under",
    "least_fleet",
    "reward_bound",
]

_known: WeakKeyDictionary[AnyProblem, Bounds] = WeakKeyDictionary()


def reward_bound(
    problem: AnyProblem, reached: float = 0.0, allowance: Allowance | None = None
) -> float:
    """A reward that no plan exceeds. Telling the reward that a plan has `reached` saves time."""
    return _bounds_of(problem).reward(reached, allowance or Allowance(BRIEF))


def least_fleet(
    problem: AnyProblem, reward: float, cost: float, allowance: Allowance | None = None
) -> LeastFleet:
    """What it takes at least to get a reward that some plan gets at this cost."""
    return _bounds_of(problem).least_fleet(reward, cost, allowance or Allowance(BRIEF))


def is_proved_optimal(problem: AnyProblem, tours: Sequence[AnyTour], bound: float) -> bool:
    """Whether no plan has more reward than these tours, and none has as much at a lower cost."""
    reward, cost, *_ = problem.score(tours)
    if reward < bound - noise(bound):
        return False
    return cost <= 0 or is_beyond_reach(problem, reward, just_under(cost))


def is_beyond_reach(problem: AnyProblem, reward: float, budget: float) -> bool:
    """Whether it is proved that no plan gets this reward on a budget, at most the problem's."""
    return _bounds_of(problem).is_beyond_reach(reward, budget, Allowance(BRIEF))


def is_unbeatable(problem: TripProblem, tours: Sequence[Trip]) -> bool:
    """Whether reward, cost and tour time are all proved best, so that a search may stop."""
    if sum(len(tour.tasks) for tour in tours) > exact.MOST_TASKS:
        return False
    proofs = _bounds_of(problem).proofs
    if proofs is None or proofs.frontier is None:
        return False
    best = proofs.frontier.best(problem.budget)
    return bool(np.allclose(problem.score(tours), best, rtol=NOISE, atol=exact.COST_NOISE))


def _bounds_of(problem: AnyProblem) -> Bounds:
    if isinstance(problem, Problem) and fits_as_trips(problem):
        problem = single_trips(problem)
    if problem not in _known:
        _known[problem] = Bounds(problem)
    return _known[problem]
