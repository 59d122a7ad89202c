"""The best times for given routes, by linear programs that state each rule as it is written."""

import math
from collections.abc import Mapping, Sequence
from itertools import permutations

import numpy as np
from scipy.optimize import linprog

from benchmarks.shifts.routes import Route
from fleet_design.solvers.problem import LEAST_HOLD, Problem, Tour

Terms = Mapping[int, float]  # the factors of a sum of variables
_FINISH = 0  # the first variable


class Program:
    """A stop has three variables: its start, its end, and the battery used after it."""

    def __init__(self, problem: Problem, routes: Sequence[Route], money: float) -> None:
        """`money` is what may be spent on operating costs."""
        self._problem, self._routes = problem, routes
        self._bounds = [(0.0, math.inf)]
        self._rows: list[tuple[Terms, float]] = []  # each sum is at most its number
        self._departures: list[int] = []
        self._duration: dict[int, float] = {}
        self._cost: dict[int, float] = {}
        self._charges: list[tuple[int, int]] = []  # the charger, and the variable of the start
        for route in routes:
            self._add_tour(route.tour)
        if money < math.inf:
            self._rows.append((self._cost, money))

    def best(self, slots: Mapping[int, int], rows: Sequence = ()) -> tuple[Tour, ...] | None:
        """Where too many robots hold a charger at once, one of them must wait for another."""
        if (values := self._solve([*self._rows, *rows])) is None:
            return None
        for charger, first in self._charges:
            crowd = [
                start
                for other, start in self._charges
                if other == charger
                and values[start] - 1e-7
                <= values[first]
                < max(values[start + 1], values[start] + LEAST_HOLD) - 5e-7
            ]
            if len(crowd) > slots.get(charger, math.inf):
                plans = [
                    self.best(slots, [*rows, ({a + 1: 1, b: -1}, 0), ({a: 1, b: -1}, -LEAST_HOLD)])
                    for a, b in permutations(crowd[: slots[charger] + 1], 2)
                ]
                return min(filter(None, plans), key=self._rank, default=None)
        return self._tours(values)

    def _rank(self, tours: Sequence[Tour]) -> tuple[float, ...]:
        return self._problem.score(tours).rank

    def _variable(self, low: float, high: float) -> int:
        self._bounds.append((low, high))
        return len(self._bounds) - 1

    def _add_tour(self, tour: Tour) -> None:
        problem, vehicle, rows = self._problem, self._problem.vehicles[tour.vehicle], self._rows
        latest = math.inf if vehicle.may_leave_later else vehicle.ready
        departure = left = self._variable(vehicle.ready, latest)
        used, here = self._variable(vehicle.used, vehicle.used), vehicle.start
        self._departures.append(departure)
        idle, battery = vehicle.idle_drain, min(vehicle.battery, 1e7)
        for stop in tour.stops:
            there = problem.place_of(vehicle, stop)
            way = problem.time_to_stop(vehicle, here, there)
            window, stay = (0.0, math.inf), vehicle.reload_time
            if stop.kind == "charge":
                stay = vehicle.dock_time
            elif stop.kind != "reload":
                windows = problem.pickups if stop.kind == "pickup" else problem.drops
                window = windows.release[stop.number], windows.deadline[stop.number]
                stay = windows.service_time[stop.number]
            start, end = self._variable(*window), self._variable(0, math.inf)
            after = self._variable(0, battery)
            rows += [({left: 1, start: -1}, -way), ({start: 1, end: -1}, -stay)]
            if stop.kind == "charge":
                self._charges.append((stop.number, start))
                rows.append(({used: 1, start: idle, left: -idle}, battery - way + idle * way))
                if rate := vehicle.charge_pace and 1 / vehicle.charge_pace:
                    terms = {used: 1, start: idle + rate, left: -idle, end: -rate, after: -1}
                    rows.append((terms, idle * way - way - rate * stay))
            else:
                rows.append(({used: 1, end: idle, left: -idle, after: -1}, idle * way - way))
            left, used, here = end, after, there
        way = problem.travel_time(vehicle, here, vehicle.end)
        home = self._variable(0, problem.shift)
        rows += [({used: 1}, battery - way), ({left: 1, home: -1}, -way)]
        rows.append(({home: 1, _FINISH: -1}, 0))
        self._duration |= {home: 1, departure: -1}
        self._cost |= {home: vehicle.operating_cost, departure: -vehicle.operating_cost}

    def _solve(self, rows: list[tuple[Terms, float]]) -> np.ndarray | None:
        """Minimise each rank in turn, and hold it there."""
        goals = [{_FINISH: 1.0}] * self._problem.prefers_early
        goals += [self._cost] * any(self._cost.values()) + [self._duration]
        for goal in goals:
            matrix = np.array([self._dense(terms) for terms, _ in rows])
            result = linprog(self._dense(goal), matrix, [b for _, b in rows], bounds=self._bounds)
            if not result.success:
                return None
            rows = [*rows, (goal, result.fun + 1e-9)]
        return result.x

    def _dense(self, terms: Terms) -> np.ndarray:
        row = np.zeros(len(self._bounds))
        row[list(terms)] = list(terms.values())
        return row

    def _tours(self, values: np.ndarray) -> tuple[Tour, ...]:
        tours = []
        for route, departure in zip(self._routes, self._departures, strict=True):
            times = values[departure + 2 :]
            stops = tuple(
                stop._replace(start=times[3 * at], end=times[3 * at + 1])
                for at, stop in enumerate(route.tour.stops)
            )
            tours.append(Tour(route.tour.vehicle, values[departure], stops))
        return tuple(tours)
