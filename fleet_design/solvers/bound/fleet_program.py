"""Robots, money and reward as one small program, tied together by all that is proved of them."""

import math
from collections.abc import Sequence

import numpy as np

from fleet_design.solvers.bound.certificate import Certificate
from fleet_design.solvers.bound.program import Program, Term
from fleet_design.solvers.problem import COST_SLACK
from fleet_design.solvers.trips import AnyProblem

_TINY = 1e-7


class FleetProgram(Program):
    """Every plan within the budget is a solution. Reward counts in shares of the total."""

    def __init__(self, problem: AnyProblem, certificates: Sequence[Certificate]) -> None:
        super().__init__()
        most, owned, cost = (
            np.array([getattr(vehicle, key) for vehicle in problem.vehicles], float)
            for key in ("max_count", "owned", "cost")
        )
        self.total = float(problem.reward.sum()) or 1.0
        self.robots = self.variables(most, whole=True)
        self.share = self.variables(1.0)
        bought, kinds = self.variables(np.maximum(most - owned, 0)), np.arange(len(most))
        self.rows([(-math.inf, n) for n in owned], (kinds, (1, self.robots)), (kinds, (-1, bought)))
        self.costs: list[Term] = [(cost * (most > owned), bought)]
        self._budget = problem.budget

        # Operating costs count in units of what buys all the reward, which keeps the rows scaled.
        # HiGHS takes a tiny coefficient for 0, so those are raised, which only loosens a row.
        steepest = max((certificate.rate for certificate in certificates), default=0.0)
        unit = self.total / max(steepest, _TINY * self.total / max(1.0, *cost)) if steepest else 0.0
        running = self.variables(math.inf)
        self.costs.append((unit, running))
        for constant, worth, rate in certificates:
            self.at_most(
                constant / self.total,
                (1, self.share),
                (-np.clip(worth / self.total, _TINY * (worth > 0), 1), self.robots),
                (-max(rate * unit / self.total, _TINY * (rate > 0)), running),
            )

    def most_reward(self) -> float:
        if 0 < self._budget < math.inf:
            budget = self._budget + COST_SLACK
            self.at_most(1 + 1e-9, *((np.divide(cost, budget), v) for cost, v in self.costs))
        return -self.total * self.lowest((-1, self.share))

    def least_fleet(self, reward: float, robots: int) -> tuple[float, int]:
        """The cost, and the robots, that every plan with this reward has: `robots` at least."""
        self.at_most(1e-9 - reward / self.total, (-1, self.share))
        robots = math.ceil(max(self.lowest((1, self.robots)), robots))
        self.at_most(-robots, (-1, self.robots))
        return max(0.0, self.lowest(*self.costs)), robots
