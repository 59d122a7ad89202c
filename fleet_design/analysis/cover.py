"""The cheapest fleet that serves a share of the reward."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from fleet_design.analysis.findings import Findings
from fleet_design.model import Mission, Plan, Unserved
from fleet_design.planning import cost_step, is_beyond_reach, just_under
from fleet_design.planning.trial import Trial

_CLOSE = 0.02  # within this share of the cost, halving gives way to undercutting
_MOST_UNDERCUTS = 12  # operating costs can fall by ever smaller amounts
_TRIES = 2  # at the budget just under the cheapest fleet


@dataclass(frozen=True)
class Cover:
    """The cheapest fleet found for a share of the reward, or why there is none."""

    share: float
    needed_reward: float
    plan: Plan | None
    proved: bool  # that no cheaper fleet will do; without a plan, that no fleet will
    detail: str


def cover_trials(mission: Mission, findings: Findings, share: float) -> Iterator[list[Trial]]:
    """Batches of trials that close in on the cheapest fleet. Run each before taking the next.

    Halving finds the rough cost. A search that falls short proves nothing, though, so it ends only
    when the budget just under the cheapest fleet has failed twice, or is proved too low.
    """
    needed, step, undercuts = (
        _needed_reward(mission, share),
        cost_step(findings.instance.problem),
        0,
    )
    ample = findings.ample_budget
    while findings.cheapest_with(needed) is None:
        if findings.searched.count(ample) > _TRIES or _is_too_low(findings, needed, ample):
            return
        yield [findings.trial(ample, findings.best_within(ample))]

    while undercuts < _MOST_UNDERCUTS and (cheapest := findings.cheapest_with(needed)):
        cost = findings.score(cheapest).cost
        under = max(0.0, round(cost - step, 9)) if step else just_under(cost)
        short = max((budget for budget in findings.searched if budget <= under), default=0.0)
        if under - short > max(step, _CLOSE * cost):
            middle = (short + cost) / 2
            budget = round(math.floor(middle / step) * step, 9) if step else middle
        elif findings.searched.count(under) >= 2 * _TRIES or _is_cheapest(findings, needed, cost):
            return
        else:
            budget, undercuts = under, undercuts + 1
        yield [findings.trial(budget, start) for start in (cheapest, findings.best_within(budget))]


def cover_from(mission: Mission, findings: Findings, share: float) -> Cover:
    """What the findings say of this share."""
    needed = _needed_reward(mission, share)
    whole = "tasks" if mission.has_unit_rewards else "reward"
    goal = f"{share * 100:.6g}% of the {whole}"
    tours = findings.cheapest_with(needed)
    if tours is None:
        ample = findings.ample_budget
        proved = _is_too_low(findings, needed, ample)
        verdict = f"No fleet can serve {goal}" if proved else f"Found no fleet that serves {goal}"
        detail = f"{verdict}. {_obstacles(mission, findings.plan_at(ample))}"
        return Cover(share, needed, None, proved, detail)
    cost = findings.score(tours).cost
    proved = _is_cheapest(findings, needed, cost)
    sureness = "no cheaper fleet does" if proved else "no cheaper fleet was found"
    detail = f"A fleet that costs {cost:,.8g} serves {goal}; {sureness}."
    return Cover(share, needed, findings.plan_at(cost), proved, detail)


def _needed_reward(mission: Mission, share: float) -> float:
    return share * math.fsum(task.reward for task in mission.all_tasks)


def _is_too_low(findings: Findings, needed: float, budget: float) -> bool:
    return is_beyond_reach(findings.instance_at(budget), needed, budget)


def _is_cheapest(findings: Findings, needed: float, cost: float) -> bool:
    return cost <= 0 or is_beyond_reach(findings.instance_at(cost), needed, just_under(cost))


def _obstacles(mission: Mission, plan: Plan) -> str:
    """What stands in the way even when money does not, by cause."""
    total = _needed_reward(mission, 1.0)
    rewards = {task.id: task.reward for task in mission.all_tasks}
    by_reason: defaultdict[str, list[Unserved]] = defaultdict(list)
    for entry in plan.unserved:
        if rewards[entry.task] > 0:
            by_reason[entry.reason].append(entry)
    lines = [f"With no limit on the budget, the best plan serves {plan.reward / total:.1%}:"]
    for reason, entries in by_reason.items():
        lost = sum(rewards[entry.task] for entry in entries) / total
        cause = _limited_types(mission, plan) if reason == "traded_off" else entries[0].detail
        others = f" and {len(entries) - 1} more" if len(entries) > 1 else ""
        lines.append(f"- {lost:.1%} {reason}, task {entries[0].task!r}{others}: {cause}")
    return "\n".join(lines)


def _limited_types(mission: Mission, plan: Plan) -> str:
    fleet = plan.fleet
    full = [each for each in mission.robot_types if fleet.get(each.name) == each.max_count]
    names = ", ".join(f"{each.name!r} ({each.max_count})" for each in full if each.max_count)
    return f"max_count is reached for {names}" if names else "the search found no room"
