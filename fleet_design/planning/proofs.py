"""What is proved of an instance: no plan has more reward, or costs less."""

from collections.abc import Sequence
from typing import NamedTuple

from fleet_design.planning.instance import Instance
from fleet_design.solvers import AnyTour, Problem, bound


class Proofs(NamedTuple):
    reward_bound: float
    optimal: bool


def prove(instance: Instance, tours: Sequence[AnyTour], known_bound: float) -> Proofs:
    problem = instance.problem
    reward = problem.score(tours).reward
    if not isinstance(problem, Problem):
        return Proofs(max(reward, float(problem.reward.sum())), False)
    tightest = min(known_bound, bound.reward_bound(problem, reached=reward))
    return Proofs(tightest, bound.is_proved_optimal(problem, tours, tightest))


def is_beyond_reach(instance: Instance, reward: float, budget: float) -> bool:
    """Whether it is proved that no plan gets this reward on a budget, at most the instance's."""
    problem = instance.problem
    return isinstance(problem, Problem) and bound.is_beyond_reach(problem, reward, budget)
