"""From a solver's answer to a checked plan."""

import math
from dataclasses import replace

from fleet_design.model import Plan
from fleet_design.model.checker import check
from fleet_design.planning.instance import Instance
from fleet_design.planning.timetable import robot_plans
from fleet_design.planning.unserved import explain_unserved
from fleet_design.solvers import Problem, Solution
from fleet_design.solvers.bound import is_proved_optimal, reward_bound


def assemble(instance: Instance, solution: Solution, *, with_bound: bool = True) -> Plan:
    """The plan of these tours. It is never returned unless the plan checker accepts it."""
    score = instance.problem.score(solution.tours)
    if with_bound and not solution.optimal:
        solution = _bounded(instance.problem, solution, score.reward)
    plan = Plan(
        reward=score.reward,
        cost=score.cost,
        robots=robot_plans(instance, solution.tours),
        unserved=explain_unserved(instance, solution.tours),
        bound=score.reward if solution.optimal else solution.bound,
        optimal=solution.optimal,
        time_margin=instance.time_margin,
    )
    if violations := check(instance.mission, plan):
        found = "\n".join(map(str, violations))
        raise RuntimeError(f"fleet_design made an invalid plan; please report this:\n{found}")
    return plan


def _bounded(problem: Problem, solution: Solution, reward: float) -> Solution:
    """The solution with the tighter of its own bound and the relaxation's."""
    own = math.inf if solution.bound is None else solution.bound
    try:
        bound = min(own, reward_bound(problem, reached=reward))
        optimal = is_proved_optimal(problem, solution.tours, bound)
    except KeyboardInterrupt:
        return solution  # the search is done, and its result matters more than the bound
    return replace(solution, bound=bound, optimal=optimal)
