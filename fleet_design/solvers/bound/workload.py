"""A bound from the robots' time as one pool per type, with no routes.

Every leg is shared between its two ends, so a tour lasts at least as long as the `work` of its
tasks. For any moment, then, the work that must be over by it fits in that much time per robot.
Seconds before a few such moments get a price, and each task goes where it pays best.
"""

from collections.abc import Sequence

import numpy as np

from fleet_design.solvers.bound.certificate import Certificate
from fleet_design.solvers.bound.descent import descend
from fleet_design.solvers.bound.fleets import Fleets
from fleet_design.solvers.bound.reach import Reach
from fleet_design.solvers.problem import Floats
from fleet_design.solvers.trips import TripProblem

_MOMENTS = 4
_STEPS = 150
_MOST_EFFORT = 20_000_000  # tasks times types times steps


def workload_bound(
    problem: TripProblem, reaches: Sequence[Reach], fleets: Fleets, enough: float
) -> tuple[float, Floats, Certificate]:
    """The bound, its prices (of each task, and last of the budget) and what they prove."""
    shape = problem.task_count, len(reaches)
    reward, work, slot = np.zeros(shape), np.zeros(shape), np.zeros(shape, np.intp)
    seconds = np.empty((len(reaches), _MOMENTS))
    for kind, reach in enumerate(reaches):
        due = _due(reach)
        seconds[kind] = np.quantile(due, np.arange(1, _MOMENTS + 1) / _MOMENTS, method="higher")
        reward[reach.tasks, kind], work[reach.tasks, kind] = problem.reward[reach.tasks], reach.work
        slot[reach.tasks, kind] = kind * _MOMENTS + np.searchsorted(seconds[kind], due)
    seconds = np.maximum(seconds, 1e-6)
    spending, tasks = work * fleets.operating_cost, np.arange(problem.task_count)

    def profits(prices: Floats) -> Floats:
        # A price is that of all one robot's time up to a moment. Work counts in every later one.
        rates = (prices[:-1].reshape(seconds.shape) / seconds)[:, ::-1].cumsum(axis=1)[:, ::-1]
        return np.asarray(reward - work * rates.ravel()[slot] - prices[-1] * spending)

    def bound_at(prices: Floats) -> tuple[float, Floats]:
        profit = profits(prices)
        kinds = profit.argmax(axis=1)
        pays = profit[tasks, kinds] > 0
        taken = tasks[pays], kinds[pays]
        worth, robots, paid = fleets.best(prices[:-1].reshape(seconds.shape).sum(1), prices[-1])
        used = np.bincount(slot[taken], work[taken], seconds.size).reshape(seconds.shape)
        spare = robots[:, None] - used.cumsum(axis=1) / seconds
        unspent = 1 - paid - spending[taken].sum() if spending.any() else 0.0
        return profit[taken].sum() + worth, np.append(spare, unspent)

    # At the lowest bound, the types on sale are about equally good value. Start from such prices.
    even = np.append(np.repeat(fleets.relative_costs / _MOMENTS, _MOMENTS), 0.0)
    scales = reward.max(axis=1).sum() * 0.7 ** np.arange(12)
    start = even * min(scales, key=lambda scale: bound_at(even * scale)[0])
    bound, prices = descend(bound_at, start, min(_STEPS, _MOST_EFFORT // work.size), enough)
    gains, worth = profits(prices).max(axis=1, initial=0), prices[:-1].reshape(seconds.shape).sum(1)
    certificate = Certificate(gains.sum(), worth, prices[-1] / fleets.budget)
    return bound, np.append(gains, prices[-1]), certificate


def _due(reach: Reach) -> Floats:
    """For each task, a time that the work of a tour up to and with that task cannot exceed."""
    vehicle, tasks = reach.vehicle, reach.tasks
    # The depot's halves of the first and last legs are no task's work.
    leaving, returning = vehicle.outbound[tasks].min() / 2, vehicle.inbound[tasks].min() / 2
    due = np.minimum(
        reach.latest + reach.work - reach.shortest_in / 2, reach.longest_tour - returning
    )
    return np.asarray(np.minimum(due - leaving, reach.work.sum()))
