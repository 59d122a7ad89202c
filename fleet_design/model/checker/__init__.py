"""The plan checker. It shares no logic with the solvers or the roadmap, so it can judge them."""

from fleet_design.model.checker.ledger import check_fleet, check_names, check_tasks
from fleet_design.model.checker.tour import check_tour
from fleet_design.model.errors import Fault
from fleet_design.model.mission import Mission
from fleet_design.model.plan import Plan

__all__ = ["check"]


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
