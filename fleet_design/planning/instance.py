"""A mission with its travel times worked out: the bridge between the model and the solvers."""

import math
from dataclasses import dataclass, replace

from fleet_design.model import InputError, Mission, validate
from fleet_design.planning.problem import routing_problem
from fleet_design.planning.profiles import RoutingProfile, most_robots
from fleet_design.solvers import Problem


@dataclass(frozen=True, eq=False)
class Instance:
    """Robot types, profiles and vehicles share their indices, as tasks and chargers do."""

    mission: Mission
    profiles: tuple[RoutingProfile, ...]
    problem: Problem
    time_margin: float

    def with_budget(self, budget: float) -> "Instance":
        """The same travel times under another budget."""
        mission, problem = replace(self.mission, budget=budget), self.problem
        vehicles = tuple(
            replace(
                problem.vehicles[kind], max_count=most_robots(mission, each, problem.task_count)
            )
            for kind, each in enumerate(mission.robot_types)
        )
        problem = replace(problem, vehicles=vehicles, budget=budget)
        return replace(self, mission=mission, problem=problem)


def prepare(mission: Mission, time_margin: float = 0.0) -> Instance:
    """Validate the mission and find its travel times, each lengthened by `time_margin`."""
    validate(mission)
    if not 0 <= time_margin < math.inf:
        raise InputError.at("time_margin", f"must be 0 or more, not {time_margin}")
    return Instance(mission, *routing_problem(mission, time_margin), time_margin)
