"""Every order of stops that one robot might drive, each with figures that no timetable beats."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from fleet_design.solvers.problem import NOWHERE, Problem, Tour, TourStop

MOST_EXTRA_STOPS = 4  # reloads and charges in a tour
_SLACK = 1e-7


class Route(NamedTuple):
    duration: float  # these three are lower bounds
    home: float
    cost: float
    metres: float
    tour: Tour  # without times


class _Partial(NamedTuple):
    """A route so far. Charging is taken to be instant, but for the least that it needs in all."""

    stops: tuple[TourStop, ...]
    place: int
    clock: float
    busy: float  # seconds of driving and service
    work: float  # battery used in all, without waiting
    used: float  # and since the last charger
    metres: float


def routes(problem: Problem, index: int) -> Iterator[Route]:
    vehicle = problem.vehicles[index]
    start = _Partial((), vehicle.start, vehicle.ready, 0.0, vehicle.used, vehicle.used, 0.0)
    stack = [start]
    while stack:
        partial = stack.pop()
        if route := _closed(problem, index, partial):
            yield route
        for stop in _next_stops(problem, index, partial.stops):
            if longer := _extended(problem, index, partial, stop):
                stack.append(longer)


def _next_stops(problem: Problem, index: int, stops: tuple[TourStop, ...]) -> Iterator[TourStop]:
    vehicle, made = problem.vehicles[index], {stop[:2] for stop in stops}
    options = []
    for task in map(int, vehicle.capable.nonzero()[0]):
        is_aboard = problem.pickups.place[task] == NOWHERE or ("pickup", task) in made
        if ("task", task) not in made:
            options.append(("task" if is_aboard else "pickup", task))
    if sum(stop.kind in ("reload", "charge") for stop in stops) < MOST_EXTRA_STOPS:
        from_depot = problem.load[problem.pickups.place == NOWHERE].any()
        if vehicle.reload_time is not None and from_depot and problem.load.sum() > vehicle.capacity:
            options += [("reload", NOWHERE)] * bool(stops)
        if vehicle.battery < math.inf:
            options += [("charge", int(charger)) for charger in vehicle.chargers.nonzero()[0]]
    for option in options:
        if not stops or option != stops[-1][:2]:
            yield TourStop(*option, 0.0, 0.0)


def _extended(problem: Problem, index: int, partial: _Partial, stop: TourStop) -> _Partial | None:
    vehicle = problem.vehicles[index]
    place = problem.place_of(vehicle, stop)
    seconds = problem.time_to_stop(vehicle, partial.place, place)
    release, deadline, service = 0.0, problem.shift, vehicle.reload_time
    if stop.kind == "charge":
        service = vehicle.dock_time
    elif stop.kind != "reload":
        windows = problem.pickups if stop.kind == "pickup" else problem.drops
        release, service = windows.release[stop.number], windows.service_time[stop.number]
        deadline = min(deadline, windows.deadline[stop.number])
    start = max(partial.clock + seconds, release)
    drain = seconds + (0.0 if stop.kind == "charge" else vehicle.idle_drain * service)
    used, work = partial.used + drain, partial.work + drain
    charging = vehicle.charge_pace * max(0.0, work - vehicle.battery)
    if max(start, vehicle.ready + partial.busy + seconds + charging) > deadline + _SLACK:
        return None
    if used > vehicle.battery + _SLACK:
        return None
    metres = partial.metres + vehicle.metres[partial.place, place]
    busy, used = partial.busy + seconds + service, 0.0 if stop.kind == "charge" else used
    return _Partial((*partial.stops, stop), place, start + service, busy, work, used, metres)


def _closed(problem: Problem, index: int, partial: _Partial) -> Route | None:
    vehicle, tour = problem.vehicles[index], Tour(index, 0.0, partial.stops)
    seconds = problem.travel_time(vehicle, partial.place, vehicle.end)
    charging = vehicle.charge_pace * max(0.0, partial.work + seconds - vehicle.battery)
    duration = partial.busy + seconds + charging
    home = max(partial.clock + seconds, vehicle.ready + duration)
    if not vehicle.may_leave_later:
        duration = home - vehicle.ready
    picked = {stop.number for stop in partial.stops if stop.kind == "pickup"}
    if not tour.tasks or not picked <= set(tour.tasks):
        return None
    if partial.used + seconds > vehicle.battery + _SLACK or home > problem.shift + _SLACK:
        return None
    if not problem._loads_fit(vehicle, partial.stops):
        return None
    metres = partial.metres + vehicle.metres[partial.place, vehicle.end]
    cost = vehicle.operating_cost * duration + vehicle.distance_cost * metres
    return Route(duration, home, cost, metres, tour)
