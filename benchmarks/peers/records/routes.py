"""A peer gives only the order of its stops. The times are worked out here, unrounded."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog

from fleet_design.model import StopKind
from fleet_design.solvers import Problem, Tour
from fleet_design.solvers.problem import TourStop

Stop = tuple[StopKind, int]  # the number is the task's or the charger's


class Route(NamedTuple):
    vehicle: int
    stops: list[Stop]


def window(problem: Problem, stop: Stop) -> tuple[int, float, float, float]:
    """The place, the release, the deadline and the service time."""
    kind, number = stop
    if kind == "charge":
        return int(problem.charger_place[number]), 0.0, math.inf, 0.0
    ends = problem.pickups if kind == "pickup" else problem.drops
    times = (ends.release, ends.deadline, ends.service_time)
    return int(ends.place[number]), *(float(column[number]) for column in times)


def timed(problem: Problem, route: Route) -> Tour:
    """Every stop as early as it can be. If any timetable keeps the rules, this one does."""
    vehicle = problem.vehicles[route.vehicle]
    places, releases, deadlines, services = zip(
        *(window(problem, stop) for stop in route.stops), strict=True
    )
    way = pairwise([vehicle.start, *places, vehicle.end])
    legs = np.array([problem.travel_time(vehicle, *leg) for leg in way])
    stays = np.array(services)
    if any(kind == "charge" for kind, _ in route.stops):
        stays += _charging(problem, route, legs, stays, list(zip(releases, deadlines, strict=True)))
    clock, stops = 0.0, []
    for stop, leg, release, stay in zip(route.stops, legs[:-1], releases, stays, strict=True):
        start = float(max(clock + leg, release))
        stops.append(TourStop(*stop, start, clock := start + float(stay)))
    return Tour(route.vehicle, 0.0, tuple(stops))


def _charging(
    problem: Problem,
    route: Route,
    legs: np.ndarray,
    services: np.ndarray,
    windows: list[tuple[float, float]],
) -> np.ndarray:
    """Seconds of charging at each stop, by a linear program; none, if no amounts would do.

    Each stop, and the way home, has a start, a charging time and the battery used on leaving.
    """
    vehicle, count = problem.vehicles[route.vehicle], len(legs)
    this, last, zero = np.eye(count), np.eye(count, k=-1), np.zeros((count, count))
    rules = [
        ([last - this, last, zero], -legs - np.append(0, services)),  # there is time to get there
        ([zero, zero, last], vehicle.battery - legs),  # and battery
        ([zero, -this / vehicle.charge_pace, last - this], -legs),  # only charging gives it back
    ]
    charging = [(0, math.inf if kind == "charge" else 0) for kind, _ in route.stops]
    result = linprog(
        np.repeat([0, 1, 0], count),
        np.block([row for row, _ in rules]),
        np.concatenate([limit for _, limit in rules]),
        bounds=[*windows, (0, problem.shift), *charging, (0, 0), *[(0, math.inf)] * count],
    )
    return result.x[count : 2 * count - 1] if result.success else np.zeros(count - 1)
