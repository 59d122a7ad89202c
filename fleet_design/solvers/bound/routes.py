"""A bound from routes: each task gets a price in place of the rule that it is served only once.

Robots then no longer compete, so each one takes its type's most profitable walk, and the best
fleet is a knapsack. Times are rounded down to ticks, so every real tour is such a walk.
"""

import math
from collections.abc import Sequence

import numpy as np

from fleet_design.solvers.bound.descent import descend
from fleet_design.solvers.bound.fleets import Fleets
from fleet_design.solvers.bound.reach import Reach
from fleet_design.solvers.bound.walks import Ints, Walks
from fleet_design.solvers.problem import Floats, Problem

_NEAR = 10
_TICKS_PER_TASK = 10
_MOST_TICKS = 1000
# The effort over all steps keeps this under a tenth of a default search. It grows with the tasks
# between these counts; with more, too few steps would fit to beat the workload bound.
_LABELS_PER_TASK = 25_000
_TASK_COUNTS = 100, 300
_FEWEST_STEPS, _MOST_STEPS = 30, 150


def routes_bound(
    problem: Problem, reaches: Sequence[Reach], fleets: Fleets, prices: Floats, enough: float
) -> float:
    """The bound, from these first prices of tasks and budget; infinite if it would be slow."""
    labels = sum(len(reach.tasks) * _tick_count(reach) for reach in reaches)
    effort = _LABELS_PER_TASK * int(np.clip(problem.task_count, *_TASK_COUNTS))
    steps = min(effort // labels, _MOST_STEPS) if labels else 0
    if steps < _FEWEST_STEPS:
        return math.inf
    robots = [_Robot(problem, reach) for reach in reaches]

    def bound_at(prices: Floats) -> tuple[float, Floats]:
        prize, rates = problem.reward - prices[:-1], fleets.operating_cost
        walks = [
            robot.best(prize, prices[-1] * rate) for robot, rate in zip(robots, rates, strict=True)
        ]
        profits, visits, seconds = map(np.array, zip(*walks, strict=True))
        worth, counts, paid = fleets.best(profits, prices[-1])
        unspent = 1 - paid - counts @ (rates * seconds) if rates.any() else 0.0
        return prices[:-1].sum() + worth, np.append(1 - counts @ visits, unspent)

    return descend(bound_at, prices, steps, enough)[0]


def _tick(reach: Reach) -> float:
    return max(float(reach.work.mean()), 1e-6) / _TICKS_PER_TASK


def _tick_count(reach: Reach) -> int:
    """0 where the time is so long that it would hardly limit a walk."""
    ticks = reach.latest.max() / _tick(reach)
    return math.ceil(ticks) if ticks <= _MOST_TICKS else 0


class _Robot:
    """One type's walks, in the problem's own tasks and seconds."""

    def __init__(self, problem: Problem, reach: Reach) -> None:
        self._reach, self._tick, self._walks = reach, _tick(reach), None
        if not _tick_count(reach):
            return
        vehicle, tasks = reach.vehicle, reach.tasks
        service = problem.service_time[tasks]
        legs = vehicle.lengths[np.ix_(tasks, tasks)].T * vehicle.pace + vehicle.stop_time + service
        legs[reach.earliest + legs > reach.latest[:, None]] = np.inf  # rows are destinations
        np.fill_diagonal(legs, np.inf)
        near = np.argsort(legs, axis=1, kind="stable")[:, : _NEAR + 1]
        legs = np.take_along_axis(legs, near, axis=1)

        # A leg takes a tick at least. The clock may run ahead by all that this can add to a tour.
        lead = np.maximum(self._tick - legs[:, 0], 0).sum()
        leg_ticks = np.maximum(self._ticks(legs), 1)
        self._closing = service + vehicle.inbound[tasks] - lead
        self._walks = Walks(
            near=near[:, :-1].astype(np.intc),
            near_ticks=leg_ticks[:, :-1].copy(),
            far_ticks=leg_ticks[:, -1].copy(),
            first=self._ticks(reach.earliest),
            last=self._ticks(reach.latest + lead),
            from_depot=self._ticks(vehicle.outbound[tasks]),
            last_home=self._ticks(reach.longest_tour - self._closing),
        )
        self._closing[np.isinf(self._closing)] = 0  # no walk ends there

    def best(self, prize: Floats, second_price: float) -> tuple[float, Floats, float]:
        """The best walk's profit, its visits to each task, and its seconds."""
        tasks, work = self._reach.tasks, self._reach.work
        if self._walks is None:
            gains = np.maximum(prize[tasks] - second_price * work, 0)
            profit, counts = gains.sum(), (gains > 0).astype(float)
            seconds = counts @ work
        else:
            counts, closing = np.zeros(len(tasks)), second_price * self._closing
            profit, last, tick = self._walks.best(
                prize[tasks], closing, second_price * self._tick, counts
            )
            seconds = tick * self._tick + self._closing[last] if last >= 0 else 0.0
        visits = np.zeros(len(prize))
        visits[tasks] = counts
        return profit, visits, seconds

    def _ticks(self, seconds: Floats) -> Ints:
        return np.floor(np.clip(seconds / self._tick, -1, 1e9)).astype(np.intc)
