"""What has been worked out for one problem of single trips."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from fleet_design.solvers.bound import exact
from fleet_design.solvers.bound.allowance import Allowance
from fleet_design.solvers.bound.certificate import Certificate
from fleet_design.solvers.bound.fleets import Fleets
from fleet_design.solvers.bound.reach import Reach, reach_of
from fleet_design.solvers.bound.routes import Routes
from fleet_design.solvers.bound.steps import common_step, noise, rounded_down
from fleet_design.solvers.bound.walker import Walker
from fleet_design.solvers.bound.workload import workload_bound
from fleet_design.solvers.trips import TripProblem


class Proofs:
    """It holds no reference to the problem that it was given, so both can go."""

    def __init__(self, problem: TripProblem) -> None:
        self.problem = TripProblem(**vars(problem))
        self.certificates: list[Certificate] = []

    @cached_property
    def reaches(self) -> dict[int, Reach]:
        """Of the types that can serve anything."""
        reaches = (reach_of(self.problem, vehicle) for vehicle in self.problem.vehicles)
        return {kind: reach for kind, reach in enumerate(reaches) if len(reach.tasks)}

    @cached_property
    def servable(self) -> np.ndarray:
        tasks = [reach.tasks for reach in self.reaches.values()]
        return np.unique(np.concatenate([np.empty(0, np.intp), *tasks]))

    @cached_property
    def frontier(self) -> exact.Frontier | None:
        if len(self.servable) > exact.MOST_TASKS:
            return None
        return exact.frontier(self.problem, list(self.reaches.values()), self.servable)

    def fewest_robots(self, reward: float) -> int:
        """Exactly, where there is a `frontier`: it is the least cost when each robot costs 1."""
        reaches = [
            replace(reach, vehicle=replace(reach.vehicle, cost=1, owned=0, operating_cost=0))
            for reach in self.reaches.values()
        ]
        return round(exact.frontier(self.problem, reaches, self.servable).least_cost(reward))

    def bound_at(self, budget: float, enough: float, allowance: Allowance) -> float:
        """A bound on the reward under this budget. Tightening ends once it is `enough` or less."""
        if self.frontier is not None:
            return self.frontier.best(budget).reward
        problem = self.problem
        kinds = [kind for kind, reach in self.reaches.items() if reach.is_affordable(budget)]
        if not kinds:
            return 0.0
        reaches = [self.reaches[kind] for kind in kinds]
        fleets = Fleets([reach.vehicle for reach in reaches], budget)
        serves = np.zeros((len(reaches), problem.task_count), bool)
        for row, reach in zip(serves, reaches, strict=True):
            row[reach.tasks] = True
        in_reach = max(float(problem.reward @ serves[mix].any(axis=0)) for mix in fleets.mixes())
        if in_reach <= max(enough, 0.0):
            return in_reach

        # Every plan's reward is a multiple of the step, so a bound may be rounded down to one.
        step = common_step(problem.reward[self.servable])
        if step and enough > 0:
            enough = (math.floor(enough / step) + 1 - 1e-3) * step
        bound, prices, certificate = workload_bound(problem, reaches, fleets, enough)
        routes = Routes(problem, [Walker(problem, reach) for reach in reaches], allowance, enough)
        if bound > enough:
            bound = min(bound, routes.bound(fleets, prices))
        self._keep(kinds, [certificate, *routes.certificates])
        return min(in_reach, rounded_down(bound + noise(bound), step))

    def _keep(self, kinds: list[int], certificates: Iterable[Certificate]) -> None:
        """Their worths are of `kinds` only."""
        for certificate in certificates:
            worth = np.zeros(len(self.problem.vehicles))
            worth[list(self.reaches)] = np.inf
            worth[kinds] = certificate.worth
            self.certificates.append(certificate._replace(worth=worth))
