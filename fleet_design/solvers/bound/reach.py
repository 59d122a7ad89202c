"""The tasks that a vehicle could serve in some tour, when, and the least time that each takes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fleet_design.solvers.bound.scans import shortest_legs, spread
from fleet_design.solvers.problem import COST_SLACK, TIME_SLACK, Floats
from fleet_design.solvers.trips import TripProblem, TripVehicle

_SLACK = 10 * TIME_SLACK  # erring on the side of "it can be done" keeps a bound valid
_DISTANT = 1e100  # stands in for an endless battery, so that times can be subtracted from it


@dataclass(frozen=True, eq=False)
class Reach:
    """Each array has one entry for each of `tasks`."""

    vehicle: TripVehicle
    tasks: NDArray[np.intp]
    longest_tour: float  # that the battery and the budget allow
    earliest: Floats  # start of service
    latest: Floats  # start of service that leaves time to get home
    shortest_in: Floats  # leg, from the depot or another task
    work: Floats  # the service, and half of the shortest way in and on

    def is_affordable(self, budget: float) -> bool:
        return self.vehicle.purchase_cost(1) <= budget + COST_SLACK


def reach_of(problem: TripProblem, vehicle: TripVehicle) -> Reach:
    """Times may break the triangle inequality, so a task may be in reach only by way of others."""
    longest_tour = min(vehicle.battery, _DISTANT) + _SLACK
    if vehicle.operating_cost > 0:
        left = problem.budget + COST_SLACK - vehicle.purchase_cost(1)
        longest_tour = min(longest_tour, left / vehicle.operating_cost + _SLACK)

    tasks = np.flatnonzero(vehicle.capable & (vehicle.max_count > 0))
    earliest, latest = _windows(problem, vehicle, tasks, longest_tour)
    in_time = earliest <= latest
    tasks, earliest, latest = tasks[in_time], earliest[in_time], latest[in_time]

    service = problem.service_time[tasks]
    into, out_of = _depot_legs(vehicle.outbound[tasks]), _depot_legs(vehicle.inbound[tasks])
    lengths, pace, stop_time = vehicle.lengths, vehicle.pace, vehicle.stop_time
    shortest_legs(lengths, pace, stop_time, tasks, earliest + service, latest, into, out_of)
    # A robot may go back to the depot that it came from, but not to the task.
    turns_back = (into[:, 1] == out_of[:, 1]) & (into[:, 1] >= 0)
    detour = np.minimum(into[:, 0] + out_of[:, 2], into[:, 2] + out_of[:, 0])
    work = service + np.where(turns_back, detour, into[:, 0] + out_of[:, 0]) / 2

    kept = np.isfinite(work)
    return Reach(
        vehicle, tasks[kept], longest_tour, earliest[kept], latest[kept], into[kept, 0], work[kept]
    )


def _windows(
    problem: TripProblem, vehicle: TripVehicle, tasks: NDArray[np.intp], longest_tour: float
) -> tuple[Floats, Floats]:
    release, deadline = problem.release[tasks], problem.deadline[tasks] + _SLACK
    is_still = vehicle.lengths == 0
    has_twin = np.count_nonzero(is_still, axis=0) > is_still.diagonal()  # to come from, unmoved
    service, stops = problem.service_time[tasks], np.where(has_twin[tasks], 0.0, vehicle.stop_time)

    earliest = np.maximum(vehicle.outbound[tasks], release)
    spread(vehicle.lengths, vehicle.pace, tasks, stops, service, release, deadline, earliest)

    # The latest starts are the earliest ones when time and every leg run backwards.
    negated = -np.minimum(longest_tour - vehicle.inbound[tasks] - service, deadline)
    spread(vehicle.lengths.T, vehicle.pace, tasks, service, stops, -deadline, -earliest, negated)
    return earliest, -negated


def _depot_legs(seconds: Floats) -> Floats:
    return np.column_stack([seconds, np.full(len(seconds), -1.0), np.full(len(seconds), np.inf)])
