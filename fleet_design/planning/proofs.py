"""What is proved of an instance: no plan has more reward, or costs less."""

import math
from collections.abc import Sequence
from dataclasses import replace

from fleet_design.model import Plan
from fleet_design.planning.instance import Instance
from fleet_design.solvers import AnyTour, Problem, bound


def with_bounds(plan: Plan, instance: Instance, tours: Sequence[AnyTour]) -> Plan:
    """The plan of these tours, with the tighter of its own bound and the relaxations'."""
    problem = instance.problem
    if not isinstance(problem, Problem):
        return replace(plan, bound=max(plan.reward, float(problem.reward.sum())))
    own = math.inf if plan.bound is None else plan.bound
    tightest = min(own, bound.reward_bound(problem, reached=plan.reward))
    return replace(plan, bound=tightest, optimal=bound.is_proved_optimal(problem, tours, tightest))


def is_beyond_reach(instance: Instance, reward: float, budget: float) -> bool:
    """Whether it is proved that no plan gets this reward on a budget, at most the instance's."""
    problem = instance.problem
    return isinstance(problem, Problem) and bound.is_beyond_reach(problem, reward, budget)
