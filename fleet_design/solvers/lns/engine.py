"""One thread's annealer, as the stages of the search drive it."""

import math
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from fleet_design.solvers.allowance import Allowance
from fleet_design.solvers.catalogue import Catalogue, Fleet
from fleet_design.solvers.compiled.arrays import Arrays
from fleet_design.solvers.compiled.rng import Rng
from fleet_design.solvers.compiled.tours import Tours
from fleet_design.solvers.lns.annealer import Annealer
from fleet_design.solvers.lns.refit import Refit
from fleet_design.solvers.lns.scales import Scales
from fleet_design.solvers.lns.workspace import Workspace
from fleet_design.solvers.problem import Score
from fleet_design.solvers.trips import Trip, TripProblem

LATE_SHARE = 0.2  # the price of lateness adapts until this share of the tours is late
_LATE_WEIGHTS = 0.3, 50.0
_ADAPTATION = 1.07
_FORBIDDING = 1e12  # a weight on lateness that no reward makes up for


@dataclass
class Contender:
    """Tours under way, the fleet that they may use, and the reward that they lately averaged."""

    tours: Tours
    fleet: Fleet
    score: float = -math.inf

    def copy(self) -> "Contender":
        return Contender(self.tours.copy(), self.fleet, self.score)


class Cooling(NamedTuple):
    """The settings of a run of annealing, in the problem's own `Scales`."""

    temperature: float  # in rewards of a typical task
    time_weight: float  # the price of a second, as a share of what a busy robot earns in it
    strictness: float = 0.0  # multiplies the price of lateness; with 0 that price adapts


class Goal(NamedTuple):
    """A stage ends early once the best plan is this good."""

    reward: float = math.inf
    cost: float = math.inf


class Engine:
    def __init__(
        self,
        problem: TripProblem,
        arrays: Arrays,
        scales: Scales,
        allowance: Allowance,
        seed: int,
        thread: int,
    ) -> None:
        self.problem, self.scales, self._allowance = problem, scales, allowance
        self._space = Workspace(arrays, scales, Rng(seed, thread))
        self._refit = Refit(self._space)
        self._annealer = Annealer(self._space, self._refit)
        self.objective, self.best = self._space.objective, self._space.record
        self.random = Random(f"{seed} {thread}")
        self.catalogue = Catalogue(problem, self.random)
        self.goal = Goal()
        self._late_worth = self._time_worth = scales.worth.tolist()
        self._late_weight = 2.0
        self._began = 0.0
        # Another thread asks for the best tours by setting the flag, and finds them here later.
        self.wants_snapshot = False
        self.snapshot: tuple[Score, tuple[Trip, ...]] | None = None

    def stop(self) -> None:
        """From any thread."""
        self._space.is_stopped = True

    @property
    def iterations(self) -> int:
        return self._annealer.iterations

    @property
    def best_score(self) -> Score:
        return Score(self.best.reward, self.best.cost, self.best.duration)

    @property
    def spent(self) -> float:
        return 1.0 if self._space.is_stopped else self._allowance.spent(self.iterations)

    @property
    def expected_iterations(self) -> float:
        """In the whole allowance, at the pace so far."""
        rate = (self.iterations + 1) / (self._allowance.elapsed - self._began + 1e-6)
        return self._allowance.expected_iterations(rate)

    def steps_until(self, end: float) -> float:
        """How many are left until this share is spent: none if an earlier stage ran over."""
        return max(0.0, end - self.spent) * self.expected_iterations

    def is_over(self, end: float) -> bool:
        """Whether a stage is over that may go on until this share of the allowance is spent."""
        is_good_enough = self.best.reward >= self.goal.reward and self.best.cost <= self.goal.cost
        return is_good_enough or self.spent >= end

    def begin(self, initial: tuple[Trip, ...]) -> None:
        """Make a first plan, and learn from it what time is worth."""
        tours = Tours(self._space.arrays)
        tours.load(initial)
        self.objective.allow(self.catalogue.largest)
        self.objective.price_travel(self._time_worth, self._forbidding_prices())
        self._refit.begin(tours)
        if self.best.reward and (earnings := self.objective.priced_time(self.best.tours)):
            worth = self.scales.worth * min(self.best.reward / earnings, 2.0)
            self._late_worth = worth.tolist()
            money = self.best.reward / self.problem.budget if self.problem.budget else 0.0
            self._time_worth = [
                each + money * vehicle.operating_cost
                for each, vehicle in zip(self._late_worth, self.problem.vehicles, strict=True)
            ]
        self._began = self._allowance.elapsed

    def limit_cost(self, cost: float | None) -> None:
        """Search within this cost or, for None, within the whole budget."""
        budget = self._space.arrays.budget
        self.objective.budget = budget if cost is None else min(cost, budget)

    def refitted(self, tours: Tours, fleet: Fleet, cooling: Cooling, rebuilt: int = 0) -> Contender:
        """A copy of the tours for another fleet, with `rebuilt` random tours begun afresh."""
        contender = Contender(tours.copy(), fleet)
        self._set_prices(fleet, cooling)
        self._refit.change_fleet(contender.tours, rebuilt)
        return contender

    def anneal(
        self, contender: Contender, steps: float, cooling: Cooling, focus: float = 0
    ) -> float:
        """Returns the mean reward. A share `focus` of the steps goes where it was last refitted."""
        self._set_prices(contender.fleet, cooling)
        self._run(contender.tours, steps, cooling.temperature * self.scales.reward, focus)
        if not (cooling.strictness or focus):
            too_late = self._annealer.late_share > LATE_SHARE
            self._late_weight *= _ADAPTATION if too_late else 1 / _ADAPTATION
            self._late_weight = min(max(self._late_weight, _LATE_WEIGHTS[0]), _LATE_WEIGHTS[1])
        return self._annealer.mean_reward

    def polish(
        self, tours: Tours, steps: float, temperature: float, prices: list[float], purchase: float
    ) -> None:
        """Anneal on whole tours at these prices a second, with any fleet, and never late."""
        self.objective.allow(self.catalogue.largest)
        self.objective.price_travel(prices, self._forbidding_prices())
        self.objective.price_whole_tours(purchase, self.scales.has_releases)
        self._run(tours, steps, temperature, 0.0)

    def _set_prices(self, fleet: Fleet, cooling: Cooling) -> None:
        late_weight = self._late_weight * (cooling.strictness or 1.0)
        self.objective.allow(fleet)
        self.objective.price_travel(
            [cooling.time_weight * worth for worth in self._time_worth],
            [late_weight * worth for worth in self._late_worth],
        )

    def _forbidding_prices(self) -> list[float]:
        return [_FORBIDDING * worth for worth in self._late_worth]

    def _run(self, tours: Tours, steps: float, temperature: float, focus: float) -> None:
        allowed = math.ceil(min(steps, self._allowance.iterations - self.iterations))
        self._annealer.run(tours, allowed, temperature, focus)
        if self.wants_snapshot:
            self.wants_snapshot = False
            self.snapshot = self.best_score, self.best.tours.export()
