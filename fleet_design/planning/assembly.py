"""From a solver's answer to a checked plan."""

from fleet_design.model import Plan
from fleet_design.model.checker import check
from fleet_design.planning.instance import Instance
from fleet_design.planning.timetable import robot_plans
from fleet_design.planning.unserved import explain_unserved
from fleet_design.solvers import Solution


def assemble(instance: Instance, solution: Solution) -> Plan:
    """The plan of these tours. It is never returned unless the plan checker accepts it."""
    score = instance.problem.score(solution.tours)
    plan = Plan(
        reward=score.reward,
        cost=score.cost,
        robots=robot_plans(instance, solution.tours),
        unserved=explain_unserved(instance, solution.tours),
        bound=solution.bound,
        optimal=solution.optimal,
        time_margin=instance.time_margin,
    )
    if violations := check(instance.mission, plan):
        found = "\n".join(map(str, violations))
        raise RuntimeError(f"fleet_design made an invalid plan; please report this:\n{found}")
    return plan
