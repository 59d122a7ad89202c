"""Every order of calls that one robot might drive, each with figures that no timetable beats."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from fleet_design.solvers.shift_problem import NOWHERE, Call, ShiftProblem, ShiftTour

MOST_EXTRA_CALLS = 4  # reloads and charges in a tour
_SLACK = 1e-7


class Route(NamedTuple):
    duration: float  # these three are lower bounds
    home: float
    cost: float
    metres: float
    tour: ShiftTour  # without times


class _Partial(NamedTuple):
    """A route so far. Charging is taken to be instant, but for the least that it needs in all."""

    calls: tuple[Call, ...]
    place: int
    clock: float
    busy: float  # seconds of driving and service
    work: float  # battery used in all, without waiting
    used: float  # and since the last charger
    metres: float


def routes(problem: ShiftProblem, index: int) -> Iterator[Route]:
    vehicle = problem.vehicles[index]
    start = _Partial((), vehicle.start, vehicle.ready, 0.0, vehicle.used, vehicle.used, 0.0)
    stack = [start]
    while stack:
        partial = stack.pop()
        if route := _closed(problem, index, partial):
            yield route
        for call in _next_calls(problem, index, partial.calls):
            if longer := _extended(problem, index, partial, call):
                stack.append(longer)


def _next_calls(problem: ShiftProblem, index: int, calls: tuple[Call, ...]) -> Iterator[Call]:
    vehicle, made = problem.vehicles[index], {call[:2] for call in calls}
    options = []
    for task in map(int, vehicle.capable.nonzero()[0]):
        is_aboard = problem.pickups.place[task] == NOWHERE or ("pickup", task) in made
        if ("task", task) not in made:
            options.append(("task" if is_aboard else "pickup", task))
    if sum(call.kind in ("reload", "charge") for call in calls) < MOST_EXTRA_CALLS:
        from_depot = problem.load[problem.pickups.place == NOWHERE].any()
        if vehicle.reload_time is not None and from_depot and problem.load.sum() > vehicle.capacity:
            options += [("reload", NOWHERE)] * bool(calls)
        if vehicle.battery < math.inf:
            options += [("charge", int(charger)) for charger in vehicle.chargers.nonzero()[0]]
    for option in options:
        if not calls or option != calls[-1][:2]:
            yield Call(*option, 0.0, 0.0)


def _extended(problem: ShiftProblem, index: int, partial: _Partial, call: Call) -> _Partial | None:
    vehicle = problem.vehicles[index]
    place = problem.place_of(vehicle, call)
    seconds = problem.time_to_call(vehicle, partial.place, place)
    release, deadline, service = 0.0, problem.shift, vehicle.reload_time
    if call.kind == "charge":
        service = vehicle.dock_time
    elif call.kind != "reload":
        windows = problem.pickups if call.kind == "pickup" else problem.drops
        release, service = windows.release[call.number], windows.service_time[call.number]
        deadline = min(deadline, windows.deadline[call.number])
    start = max(partial.clock + seconds, release)
    drain = seconds + (0.0 if call.kind == "charge" else vehicle.idle_drain * service)
    used, work = partial.used + drain, partial.work + drain
    charging = vehicle.charge_pace * max(0.0, work - vehicle.battery)
    if max(start, vehicle.ready + partial.busy + seconds + charging) > deadline + _SLACK:
        return None
    if used > vehicle.battery + _SLACK:
        return None
    metres = partial.metres + vehicle.metres[partial.place, place]
    busy, used = partial.busy + seconds + service, 0.0 if call.kind == "charge" else used
    return _Partial((*partial.calls, call), place, start + service, busy, work, used, metres)


def _closed(problem: ShiftProblem, index: int, partial: _Partial) -> Route | None:
    vehicle, tour = problem.vehicles[index], ShiftTour(index, 0.0, partial.calls)
    seconds = problem.travel_time(vehicle, partial.place, vehicle.end)
    charging = vehicle.charge_pace * max(0.0, partial.work + seconds - vehicle.battery)
    duration = partial.busy + seconds + charging
    home = max(partial.clock + seconds, vehicle.ready + duration)
    if not vehicle.may_leave_later:
        duration = home - vehicle.ready
    picked = {call.number for call in partial.calls if call.kind == "pickup"}
    if not tour.tasks or not picked <= set(tour.tasks):
        return None
    if partial.used + seconds > vehicle.battery + _SLACK or home > problem.shift + _SLACK:
        return None
    if not problem._loads_fit(vehicle, partial.calls):
        return None
    metres = partial.metres + vehicle.metres[partial.place, vehicle.end]
    cost = vehicle.operating_cost * duration + vehicle.distance_cost * metres
    return Route(duration, home, cost, metres, tour)
