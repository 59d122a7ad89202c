"""Numbers, and what is proved of a plan, in words."""

import math

from fleet_design.model import Mission, Plan


def figure(value: float) -> str:
    """A price or a reward, with no exponent for the sums that real fleets cost."""
    if value == math.inf:
        return "unlimited"
    return f"{value:,.2f}".rstrip("0").rstrip(".") if 1 <= abs(value) < 1e15 else f"{value:.3g}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def assumptions(mission: Mission) -> str:
    """What a plan and its bounds take for granted, and a real plant may not grant."""
    has_loads = any(task.pickup for task in mission.all_tasks)
    facts = [f"every {'load' if has_loads else 'task'} is known in advance"]
    facts += ["each flow's loads are evenly spaced"] if mission.flows else []
    has_reserve = any(each.battery_reserve for each in mission.robot_types)
    last = "batteries are full at the start and free to end empty"
    last += ", but for their reserve" if has_reserve else ""
    return (
        f"This assumes that {', that '.join(facts)}, and that {last}. "
        "Work that is called at random, or goes on without a break, may need a larger fleet."
    )


def reward_bound(mission: Mission, plan: Plan) -> str:
    """What is proved of the reward. Empty if nothing is."""
    in_tasks = mission.has_unit_rewards
    if plan.optimal:
        return f"This is optimal in {'tasks served' if in_tasks else 'reward'} and in cost."
    if plan.bound is None or (in_tasks and not plan.unserved):
        return ""
    if plan.bound == plan.reward:
        return "No plan serves more tasks." if in_tasks else "No plan has a higher reward."
    return f"No plan can {exceeding(plan.bound, in_tasks=in_tasks)}."


def exceeding(bound: float, *, in_tasks: bool) -> str:
    if in_tasks:
        return f"serve more than {counted(math.floor(bound + 1e-6), 'task')}"
    return f"exceed a reward of {figure(bound)}"


def fleet_bound(mission: Mission, plan: Plan) -> str:
    """How near the fleet and its cost are to the least. Empty if nothing of use is known."""
    robots, least = len(plan.robots), plan.robots_bound or 0
    as_much = "serve as many tasks" if mission.has_unit_rewards else "reach this reward"
    deed = as_much if plan.unserved else "do it"
    # Rounded down, since a bound must not rise.
    cost = 0 if plan.optimal else math.floor(100 * (plan.cost_bound or 0) + 1e-5) / 100
    if least > 1:
        fleets = "no smaller fleet" if least >= robots else f"no fleet of fewer than {least}"
        # A smaller fleet of dearer robots is ruled out only as far as the budget goes.
        claim = f"{fleets} can {deed}" + (" within the budget" if mission.budget < math.inf else "")
        others = "no fleet" if least >= robots else "none"
        claim += f", and {others} for less than {figure(cost)}" if cost else ""
    elif robots and cost:
        claim = f"no fleet can {deed} for less than {figure(cost)}"
    else:
        return ""
    return f"{counted(robots, 'robot')}; {claim}."
