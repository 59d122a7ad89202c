"""Every leg that some feasible tour could drive, with the times at which it could begin."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fleet_design.model import InputError
from fleet_design.solvers.problem import TIME_SLACK, Floats
from fleet_design.solvers.trips import TripProblem, TripVehicle

Ints = NDArray[np.intp]

DEPOT = -1
MOST_ARCS = 100_000


class Arcs(NamedTuple):
    """Parallel arrays. An arc begins when service starts at its tail, or at 0 at the depot."""

    vehicle: Ints
    tail: Ints
    head: Ints
    seconds: Floats  # service at the tail, then travel
    earliest: Floats
    latest: Floats


def possible_arcs(problem: TripProblem) -> Arcs:
    """Raises an `InputError`, before any large allocation, if the model would be too large."""
    size = sum(int(each.capable.sum()) ** 2 for each in problem.vehicles if each.max_count)
    if size > MOST_ARCS:
        raise InputError.at(
            "solver",
            f"this mission is too large for milp: its robot types could drive {size:,} legs "
            f"between tasks, and the limit is {MOST_ARCS:,}; use lns",
        )
    none = Arcs(*np.empty((3, 0), np.intp), *np.empty((3, 0)))
    parts = [_arcs_of(problem, index) for index in range(len(problem.vehicles))]
    return Arcs(*map(np.concatenate, zip(none, *parts, strict=True)))


def _arcs_of(problem: TripProblem, index: int) -> Arcs:
    vehicle = problem.vehicles[index]
    tasks = np.flatnonzero(vehicle.capable & (vehicle.max_count > 0))
    seconds = _seconds(problem, vehicle, tasks)
    opens = np.append(problem.release[tasks], 0.0)
    horizon = min(vehicle.battery, _longest_tour(seconds, opens))
    closes = np.append(np.minimum(problem.deadline[tasks], horizon), horizon)

    seconds[_needless(seconds, opens, closes)] = np.inf
    earliest, latest = _windows(seconds, opens, closes)
    last_moment = np.minimum(np.append(latest[:-1], 0.0)[:, None], latest - seconds)
    usable = (earliest[:, None] <= last_moment + TIME_SLACK) & np.isfinite(earliest)
    tails, heads = np.nonzero(usable)
    places = np.append(tasks, DEPOT)
    return Arcs(
        vehicle=np.full(len(tails), index),
        tail=places[tails],
        head=places[heads],
        seconds=seconds[usable],
        earliest=earliest[tails],
        latest=np.maximum(last_moment[usable], earliest[tails]),
    )


def _seconds(problem: TripProblem, vehicle: TripVehicle, tasks: Ints) -> Floats:
    """The length of each arc among the tasks and the depot, which comes last."""
    seconds = np.empty((len(tasks) + 1, len(tasks) + 1))
    seconds[:-1, :-1] = vehicle.travel_times(tasks)
    seconds[:-1, -1] = vehicle.inbound[tasks]
    seconds[-1, :-1] = vehicle.outbound[tasks]
    seconds[:-1] += problem.service_time[tasks, None]
    seconds[-1, -1] = np.inf
    return seconds


def _needless(seconds: Floats, opens: Floats, closes: Floats) -> NDArray[np.bool_]:
    """Loops, and arcs that lead back among twins. Tasks with the same arcs and window can change
    places in a tour, so one order of them is enough."""
    traits = np.column_stack([seconds, seconds.T, opens, closes])
    kind = np.unique(traits, axis=0, return_inverse=True)[1].ravel()
    return np.tril(kind[:, None] == kind)


def _longest_tour(seconds: Floats, opens: Floats) -> float:
    """A finite stand-in for a battery without limit."""
    return float(opens.max() + seconds.max(axis=1, where=np.isfinite(seconds), initial=0).sum())


def _windows(seconds: Floats, opens: Floats, closes: Floats) -> tuple[Floats, Floats]:
    """The earliest and latest start at each place. A detour can be quicker than the direct leg,
    or the only way, so these are shortest paths (by Bellman and Ford)."""
    earliest, latest = np.full(len(opens), np.inf), np.full(len(opens), -np.inf)
    earliest[-1], latest[-1] = 0.0, closes[-1]
    for _ in opens:
        sooner = np.maximum(opens, (earliest[:, None] + seconds).min(axis=0))
        sooner[sooner > closes + TIME_SLACK] = np.inf
        later = np.minimum(closes, (latest - seconds).max(axis=1))
        later[later < opens - TIME_SLACK] = -np.inf
        if (sooner >= earliest).all() and (later <= latest).all():
            break
        earliest, latest = np.minimum(earliest, sooner), np.maximum(latest, later)
    return earliest, latest
