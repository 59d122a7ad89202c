"""The bounds of one problem of either kind, each worked out once."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fleet_design.solvers.bound.allowance import Allowance
from fleet_design.solvers.bound.fleet_program import FleetProgram
from fleet_design.solvers.bound.proofs import Proofs
from fleet_design.solvers.bound.relaxation import as_trips, loosened
from fleet_design.solvers.bound.shift_work import ShiftWork
from fleet_design.solvers.bound.steps import common_step, just_under, noise, rounded_down
from fleet_design.solvers.trips import AnyProblem, TripProblem

# Prices for a budget that is far too low say little of the lowest that will do, and at one that
# will do there are none. So the first probe lies well under the plan's cost, and each later one
# just under the bound so far, as in Newton's method.
_FIRST_PROBE = 0.6
_PROBES = 3
# As single trips a shift needs a matrix of all its tasks, and flows give it little to go by.
_MOST_AS_TRIPS = 1200
_TASKS_PER_GROUP = 3


class LeastFleet(NamedTuple):
    """No plan within the budget gets the reward for less money, or with fewer robots."""

    cost: float
    robots: int


_NO_FLEET = LeastFleet(0.0, 0)


class Bounds:
    """It holds no reference to the problem that it was given, so both can go."""

    def __init__(self, problem: AnyProblem) -> None:
        self._problem = type(problem)(**vars(problem))
        self._reward: float | None = None
        self._fleets: dict[float, LeastFleet] = {}
        self._beyond_reach: dict[tuple[float, float], bool] = {}
        self._work: ShiftWork | None = None
        self.proofs: Proofs | None = None
        if isinstance(problem := self._problem, TripProblem):
            self.proofs = Proofs(problem)
            return
        self._vehicles = loosened(problem)
        self._work = ShiftWork(problem, self._vehicles)
        most = min(_MOST_AS_TRIPS, _TASKS_PER_GROUP * self._work.group_count + 100)
        if problem.task_count <= most and all(each.ways is not None for each in self._vehicles):
            self.proofs = Proofs(as_trips(problem, self._vehicles))

    def reward(self, reached: float, allowance: Allowance) -> float:
        if self._reward is None:
            self._reward = self._reward_bound(reached + noise(reached), allowance)
        return reached if abs(self._reward - reached) <= noise(reached) else self._reward

    def is_beyond_reach(self, reward: float, budget: float, allowance: Allowance) -> bool:
        short = reward - noise(reward)
        if (reward, budget) not in self._beyond_reach:
            self._beyond_reach[reward, budget] = bool(
                (self.proofs and self.proofs.bound_at(budget, short, allowance) < short)
                or (self._work and self._is_beyond_the_work(reward, budget, allowance))
            )
        return self._beyond_reach[reward, budget]

    def least_fleet(self, reward: float, cost: float, allowance: Allowance) -> LeastFleet:
        """For a reward that some plan gets at this cost."""
        if reward not in self._fleets:
            self._fleets[reward] = self._probed(reward, cost, allowance)
        least = self._fleets[reward]
        return least._replace(cost=min(least.cost, cost))

    def _reward_bound(self, enough: float, allowance: Allowance) -> float:
        problem, bound = self._problem, math.inf
        if self._work:
            servable = np.any([vehicle.can_serve for vehicle in self._vehicles], axis=0)
            bound = float(problem.reward[servable].sum()) if self._vehicles else 0.0
        if self.proofs and bound > enough:
            bound = min(bound, self.proofs.bound_at(problem.budget, enough, allowance))
        if self._work and bound > enough:
            most = self._program().most_reward()
            bound = min(bound, rounded_down(most, common_step(problem.reward)))
        return bound

    def _is_beyond_the_work(self, reward: float, budget: float, allowance: Allowance) -> bool:
        return self.reward(0.0, allowance) < reward - noise(reward) or (
            self._least(reward).cost > budget + noise(budget)
        )

    def _probed(self, reward: float, cost: float, allowance: Allowance) -> LeastFleet:
        if reward <= 0:
            return _NO_FLEET
        proofs = self.proofs
        if proofs and proofs.frontier is not None:
            exactly = LeastFleet(proofs.frontier.least_cost(reward), proofs.fewest_robots(reward))
            return self._least(reward, exactly) if self._work else exactly
        least = self._least(reward)
        for probe in range(_PROBES):
            if not proofs or least.cost >= just_under(cost):
                break
            budget = max(least.cost, 0 if probe else _FIRST_PROBE * cost)
            proofs.bound_at(budget, 0.0, allowance.part(1 / (_PROBES - probe)))
            before, least = least, self._least(reward)
            if least == before and budget == least.cost:
                break
        return least

    def _least(self, reward: float, known: LeastFleet = _NO_FLEET) -> LeastFleet:
        cost, robots = self._program().least_fleet(reward, max(1, known.robots))
        if step := self._cost_step:
            cost = round(math.ceil(cost / step) * step, 9)
        return LeastFleet(max(cost, known.cost), robots)

    def _program(self) -> FleetProgram:
        program = FleetProgram(self._problem, self.proofs.certificates if self.proofs else [])
        if self._work:
            self._work.add_to(program)
        return program

    @cached_property
    def _cost_step(self) -> float:
        return cost_step(self._problem)


def cost_step(problem: AnyProblem) -> float:
    """What every plan's cost is a multiple of; 0 where it can be anything."""
    if isinstance(problem, TripProblem):
        prices = [vehicle.cost for vehicle in problem.vehicles]
        is_running = any(vehicle.operating_cost for vehicle in problem.vehicles)
    else:
        prices = [*(vehicle.cost for vehicle in problem.vehicles), *problem.charger_cost]
        is_running = any(each.operating_cost or each.distance_cost for each in problem.vehicles)
    return 0.0 if is_running else common_step(prices)
