"""A mission with its travel times worked out: the bridge between the model and the solvers."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fleet_design.model import InputError, Mission, validate
from fleet_design.planning.metres import overprices_distance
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

    @cached_property
    def provable(self) -> Problem:
        """The problem that bounds go by: no length in it is too long, and no price too high."""
        if not self.profiles:  # its lengths were given, and come from no site
            return self.problem
        vehicles = []
        for vehicle, profile in zip(self.problem.vehicles, self.profiles, strict=True):
            if (least := profile.least_lengths()) is not vehicle.lengths:
                vehicle = replace(vehicle, lengths=np.minimum(least, vehicle.lengths))
            if overprices_distance(self.mission, profile):
                vehicle = replace(vehicle, distance_cost=0.0)
            vehicles.append(vehicle)
        is_same = tuple(vehicles) == self.problem.vehicles
        return self.problem if is_same else replace(self.problem, vehicles=tuple(vehicles))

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
