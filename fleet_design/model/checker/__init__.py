"""The plan checker. It shares no logic with the solvers or the roadmap, so it can judge them."""

from fleet_design.model.checker.ledger import check_fleet, check_names, check_tasks
from fleet_design.model.checker.tour import check_tour
from fleet_design.model.errors import Fault, InputError
from fleet_design.model.mission import Mission
from fleet_design.model.plan import Plan
from fleet_design.model.validation import validate

__all__ = ["check", "require_suited"]


def check(mission: Mission, plan: Plan) -> list[Fault]:
    """Every way in which the plan breaks the mission's rules; empty for a valid plan."""
    if strangers := list(check_names(mission, plan)):
        return strangers  # the other checks look these names up
    tasks = {task.id: task for task in mission.all_tasks}
    return [
        *check_tasks(mission, plan),
        *check_fleet(mission, plan),
        *(
            Fault(f"robot {robot.name!r}", cause)
            for robot in plan.robots
            for cause in check_tour(mission, tasks, robot)
        ),
    ]


def require_suited(mission: Mission, plan: Plan, place: str = "plan") -> None:
    """Refuse a bad mission, or a plan that breaks its rules. `place` is where the plan is from."""
    validate(mission)
    if violations := check(mission, plan):
        raise InputError(Fault(place, str(violation)) for violation in violations)
