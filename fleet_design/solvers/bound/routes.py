"""A bound from routes: each task gets a price in place of the rule that it is served only once.

Robots then no longer compete, so each one takes its type's most profitable walk, and the best
fleet is a knapsack. One set of prices cannot tell a fleet from a blend of two, so the fleets with
the highest bound are split again and again, and each part gets prices of its own.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fleet_design.solvers.bound.allowance import Allowance
from fleet_design.solvers.bound.certificate import Certificate
from fleet_design.solvers.bound.descent import glide
from fleet_design.solvers.bound.fleets import Fleets
from fleet_design.solvers.bound.walker import COARSE, FINE, Grain, Walk, Walker
from fleet_design.solvers.problem import Floats
from fleet_design.solvers.trips import TripProblem

# With fewer steps the prices do not beat the workload bound's, and with more they gain little.
_FEWEST_STEPS, _MOST_STEPS = 25, 160
_SPLIT_STEPS = 20  # a part starts from prices that are nearly right
_FINE_STEPS = 12  # what the last, fine walks cost
_FIRST_STRIDE, _SPLIT_STRIDE = 0.15, 0.07  # shares of a task's reward
_MOST_SPLITS = 40
# The best fleet jumps from all of one type to all of another, which would drown the tasks' prices
# in noise. So steps go by a running mean of the fleets, with this weight on the newest.
_NEWEST_FLEET = 0.05


class _Part(NamedTuple):
    """Some of the fleets, and what the best prices for them came to."""

    bound: float
    fleets: Fleets
    prices: Floats  # of each task, and last of the whole budget
    robots: Floats  # of each type, in the blend that has the bound
    worth: Floats


class Routes:
    """The bound for one choice of types. Each set of prices that it ends on is a certificate."""

    def __init__(
        self, problem: TripProblem, walkers: Sequence[Walker], allowance: Allowance, enough: float
    ) -> None:
        self._reward, self._walkers = problem.reward, walkers
        self._allowance, self._enough = allowance, enough
        self._step_effort = sum(walker.typical_effort for walker in walkers)
        self.certificates: list[Certificate] = []

    def bound(self, fleets: Fleets, prices: Floats) -> float:
        """From these first prices; infinite if the allowance is too small to be of use."""
        steps = min(self._steps_left() - _FINE_STEPS, _MOST_STEPS)
        if steps < _FEWEST_STEPS:
            return math.inf
        parts = [self._priced(fleets, prices, steps, _FIRST_STRIDE, math.inf)]
        for _ in range(_MOST_SPLITS):
            top = parts[-1]
            halves = top.fleets.halves(top.robots, top.worth)
            needed = len(halves) * (_SPLIT_STEPS + _FINE_STEPS)
            if top.bound <= self._enough or self._steps_left() < needed:
                break
            parts[-1:] = (
                self._priced(half, top.prices, _SPLIT_STEPS, _SPLIT_STRIDE, top.bound)
                for half in halves
            )
            parts.sort(key=lambda part: part.bound)
            if len(halves) == 1 and parts[-1].bound >= top.bound:
                break
        return parts[-1].bound

    def _steps_left(self) -> int:
        return int(self._allowance.left / self._step_effort)

    def _priced(
        self, fleets: Fleets, prices: Floats, steps: int, stride: float, known: float
    ) -> _Part:
        is_used, rates = np.asarray(fleets.mixes().any(axis=0)), fleets.operating_cost
        idle = Walk(0.0, np.zeros(len(self._reward)), 0.0, 0)
        blends: list[tuple[Floats, Floats]] = []

        def bound_at(prices: Floats, grain: Grain = COARSE) -> tuple[float, Floats]:
            prize = self._reward - prices[:-1]
            walks = [
                walker.best(prize, prices[-1] * rate, grain) if used else idle
                for walker, rate, used in zip(self._walkers, rates, is_used, strict=True)
            ]
            profits, visits, seconds, efforts = map(np.array, zip(*walks, strict=True))
            self._allowance.spend(efforts.sum())
            worth, counts, paid = fleets.best(profits, prices[-1])
            if blends:
                mean, weight = blends[-1][0], max(_NEWEST_FLEET, 1 / (len(blends) + 1))
                counts = mean + weight * (counts - mean)
            blends.append((counts, profits))
            unspent = 1 - paid - counts @ (rates * seconds) if rates.any() else 0.0
            return prices[:-1].sum() + worth, np.append(1 - counts @ visits, unspent)

        # No price is of use above its task's reward, nor the budget's above all of them.
        ceiling = np.append(self._reward, self._reward.sum())
        coarse, prices = glide(bound_at, prices, ceiling, steps, stride, self._enough)
        bound = min(known, coarse, bound_at(prices, FINE)[0])
        worth = np.where(is_used, blends[-1][1], np.inf)
        self.certificates.append(Certificate(prices[:-1].sum(), worth, prices[-1] / fleets.budget))
        robots, typical_worth = np.mean(blends[len(blends) // 2 :], axis=0)
        return _Part(bound, fleets, prices, robots, typical_worth)
