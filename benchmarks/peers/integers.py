"""A problem in whole milliseconds, as both peers need. Rounding never makes a late tour timely."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fleet_design.model import InputError
from fleet_design.solvers.problem import with_stop
from fleet_design.solvers.trips import TripProblem, TripVehicle

Ints = NDArray[np.int64]

TICKS_PER_SECOND = 1000
ENDLESS = 10**10  # ticks: a limit that is never reached, and far from overflow
START, END, FIRST_TASK = 0, 1, 2  # nodes


def ticks_up(seconds: ArrayLike) -> Ints:
    ticks = np.ceil(np.multiply(seconds, TICKS_PER_SECOND))
    return np.minimum(ticks, ENDLESS + 1).astype(np.int64)


def ticks_down(seconds: ArrayLike) -> Ints:
    return np.minimum(np.multiply(seconds, TICKS_PER_SECOND), ENDLESS).astype(np.int64)


def travel_ticks(vehicle: TripVehicle) -> Ints:
    """Between all nodes. Each type's own depots lie behind `START` and `END`."""
    seconds = np.zeros((len(vehicle.outbound) + FIRST_TASK,) * 2)
    seconds[FIRST_TASK:, FIRST_TASK:] = with_stop(vehicle.pace * vehicle.lengths, vehicle.stop_time)
    seconds[START, FIRST_TASK:] = seconds[END, FIRST_TASK:] = vehicle.outbound
    seconds[FIRST_TASK:, START] = seconds[FIRST_TASK:, END] = vehicle.inbound
    np.fill_diagonal(seconds, 0)
    return ticks_up(seconds)


def prizes(problem: TripProblem, prize_seconds: float) -> Ints:
    """Rewards as travel: the mean one is worth `prize_seconds`."""
    return ticks_up(problem.reward / (problem.reward.mean() or 1) * prize_seconds)


def require_purchase_costs_only(problem: TripProblem) -> None:
    if any(vehicle.operating_cost for vehicle in problem.vehicles):
        raise InputError.at("operating_cost", "the peers' models cannot draw it from the budget")
