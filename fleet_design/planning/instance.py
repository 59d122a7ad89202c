"""A mission with its travel times worked out: the bridge between the model and the solvers."""

import math
from dataclasses import dataclass, replace

from fleet_design.model import InputError, Mission, validate
from fleet_design.planning.profiles import RoutingProfile, most_robots
from fleet_design.planning.shifts import shift_problem
from fleet_design.planning.trips import trip_problem
from fleet_design.solvers import AnyProblem


@dataclass(frozen=True, eq=False)
class Instance:
    """Robot types, profiles and vehicles share their indices, as tasks and chargers do."""

    mission: Mission
    profiles: tuple[RoutingProfile, ...]
    problem: AnyProblem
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
        problem = replace(problem, vehicles=vehicles, budget=budget)  # type: ignore[arg-type]
        return replace(self, mission=mission, problem=problem)


def prepare(mission: Mission, time_margin: float = 0.0, *, as_shift: bool = False) -> Instance:
    """Validate the mission and find its travel times, each lengthened by `time_margin`.

    The problem is a `ShiftProblem` where the mission's rules need one, or `as_shift` asks for it.
    """
    validate(mission)
    if not 0 <= time_margin < math.inf:
        raise InputError.at("time_margin", f"must be 0 or more, not {time_margin}")
    if as_shift or mission.shift_keys:
        return Instance(mission, *shift_problem(mission, time_margin), time_margin)
    return Instance(mission, *trip_problem(mission, time_margin), time_margin)
