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


def fleet_bound(mission: Mission, plan: Plan) -> str:
    """How near the fleet and its cost are to the least. Empty if nothing of use is known."""
    robots, least = len(plan.robots), plan.robots_bound or 0
    deed = "reach this reward" if plan.unserved else "do it"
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
