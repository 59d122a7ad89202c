"""What is proved of an instance: no plan has more reward, or costs less."""

from collections.abc import Sequence
from dataclasses import replace

from fleet_design.model import Plan
from fleet_design.planning.instance import Instance
from fleet_design.solvers import Tour, bound


def with_bounds(
    plan: Plan, instance: Instance, tours: Sequence[Tour], seconds: float = bound.BRIEF
) -> Plan:
    """The plan of these tours with its bounds, found in less than a search of so many seconds."""
    problem, allowance = instance.provable, bound.Allowance(max(seconds, bound.BRIEF))
    most = plan.bound
    if not plan.optimal:
        # Where the budget binds, the prices behind this bound also serve the bound on cost.
        relaxed = bound.reward_bound(problem, plan.reward, allowance.part(0.9))
        most = relaxed if most is None else min(most, relaxed)
    cost, robots = bound.least_fleet(problem, plan.reward, plan.cost, allowance)
    # Where finishing early ranks before the cost, the lowest cost proves nothing.
    optimal = plan.optimal or (
        instance.mission.prefer == "cheap"
        and most == plan.reward
        and (
            cost >= bound.just_under(plan.cost)
            # A looser problem prices these tours lower, so the cheapest there need not be here.
            or (problem is instance.problem and bound.is_proved_optimal(problem, tours, most))
        )
    )
    cost = plan.cost if optimal else cost
    return replace(plan, bound=most, optimal=optimal, cost_bound=cost, robots_bound=robots)


def with_reward_bound(plan: Plan, instance: Instance) -> Plan:
    """Quick for plan after plan of one instance, since the bound is kept with it."""
    return replace(plan, bound=bound.reward_bound(instance.provable, plan.reward))


def is_beyond_reach(instance: Instance, reward: float, budget: float) -> bool:
    """Whether it is proved that no plan gets this reward on a budget, at most the instance's."""
    return bound.is_beyond_reach(instance.provable, reward, budget)
