"""What the search needs to know of a problem's size, worked out once for all threads.

Its objective is counted in seconds of travel, so that no constant depends on a mission's units.
"""

import math
from dataclasses import dataclass

import numpy as np

from fleet_design.solvers.problem import NOWHERE, Floats, Problem, VehicleType

# Where driving is free, the cheapest robot or slot outweighs this many seconds: more than a shift.
_PURCHASE_IN_SECONDS = 1e6
_LEAST_PRICE = 1e-12  # anything less is lost in rounding, and would make the scale overflow
_TIE_BREAK = 0.02  # the price of a second for a type that drives for free beside one that does not
_SLICE_TASKS = 16  # that a robot does in a slice: a few strings' worth, and room to push them along
_LEAST_SLICES = 3  # a shift shorter than this many gains too little from being cut
_SAMPLE = 200  # tasks from which typical times are taken


@dataclass(frozen=True)
class Scales:
    is_symmetric: list[bool]  # by type
    money: float  # the objective of a unit of cost
    tie_break: float
    round_trip: float  # seconds, to the farthest task
    release: Floats  # by task: the earliest that any of it can be done
    span: tuple[float, float]  # from the first release to the last deadline
    slice_seconds: float  # infinite if the shift is searched whole

    @classmethod
    def of(cls, problem: Problem) -> "Scales":
        vehicles = problem.vehicles
        rates = [v.operating_cost + v.distance_cost / v.pace for v in vehicles if v.pace > 0]
        rates = [rate for rate in rates if rate > _LEAST_PRICE]
        prices = [
            cost
            for cost in [*(v.cost for v in vehicles), *problem.charger_cost]
            if cost > _LEAST_PRICE
        ]
        money = len(rates) / sum(rates) if rates else _PURCHASE_IN_SECONDS / min(prices, default=1)
        has_pickup = problem.pickups.place != NOWHERE
        release = np.where(has_pickup, problem.pickups.release, problem.drops.release)
        deadline = np.minimum(problem.drops.deadline, problem.shift)
        span = float(release.min()), float(deadline.max())
        grounds = {id(array): array for v in vehicles for array in (v.lengths, v.metres)}
        symmetric = {key: np.array_equal(array, array.T) for key, array in grounds.items()}
        return cls(
            [symmetric[id(v.lengths)] and symmetric[id(v.metres)] for v in vehicles],
            money,
            _TIE_BREAK if rates else 1.0,
            max(_round_trip(problem, vehicle) for vehicle in vehicles),
            release,
            span,
            _slice_seconds(problem, deadline - release, span[1] - span[0]),
        )

    def prices(self, vehicle: VehicleType, counts_waiting: bool) -> tuple[float, float, float]:
        """Of a metre, of a second of travel, and of any second of the tour."""
        metre, second = self.money * vehicle.distance_cost, self.money * vehicle.operating_cost
        tie = 0.0 if metre or second else self.tie_break
        if not counts_waiting:
            return metre, second + tie, 0.0
        # Less travel seldom shortens a tour at once, but it makes the room for what does.
        return metre, 0.25 * (second + tie), second + tie


def _round_trip(problem: Problem, vehicle: VehicleType) -> float:
    ways = vehicle.lengths[vehicle.start] + vehicle.lengths[:, vehicle.end]
    farthest = np.max(ways, where=np.isfinite(ways), initial=0.0)
    return float(vehicle.pace * farthest + vehicle.stop_time + 2 * vehicle.climb_time)


def _slice_seconds(problem: Problem, windows: Floats, span: float) -> float:
    """Slices suit tours that are long, of tasks whose windows are short."""
    if not math.isfinite(span):
        return math.inf
    vehicle = max(problem.vehicles, key=lambda each: each.capable.sum())
    tasks = np.arange(0, problem.task_count, max(1, problem.task_count // _SAMPLE))
    drops, pickups = problem.drops.place[tasks], problem.pickups.place[tasks]
    origins = np.where(pickups == NOWHERE, np.roll(drops, 1), pickups)
    seconds = vehicle.pace * vehicle.lengths[origins, drops] + vehicle.stop_time
    seconds += problem.drops.service_time[tasks] + problem.pickups.service_time[tasks]
    width = max(_SLICE_TASKS * float(np.median(seconds)), 2.5 * float(np.quantile(windows, 0.9)))
    is_long = span > _LEAST_SLICES * width > 0 and problem.task_count > _LEAST_SLICES * _SLICE_TASKS
    return width if is_long else math.inf
