"""A shift with some of its rules dropped. Whatever bounds that bounds the shift."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import csgraph_from_dense, floyd_warshall

from fleet_design.solvers.problem import (
    LOAD_SLACK,
    NOWHERE,
    SHIFT_SLACK,
    Floats,
    Problem,
    VehicleType,
    with_stop,
)
from fleet_design.solvers.trips import TripProblem, TripVehicle

_MOST_PLACES = 1100  # their shortest ways take two seconds, and grow with the cube


@dataclass(frozen=True, eq=False)
class Loosened:
    """What holds for a vehicle whichever stops it makes on the way."""

    vehicle: VehicleType
    can_serve: NDArray[np.bool_]
    ways: Floats | None  # the shortest lengths by way of any places; None if there are too many
    way_in: Floats  # the shortest leg into each place from another
    metres_per_length: float  # at least
    carries_one_load: bool  # it serves only transports, and no two of them fit on board together


def loosened(problem: Problem) -> list[Loosened]:
    grounds = {id(vehicle.lengths): vehicle.lengths for vehicle in problem.vehicles}
    is_small = len(grounds) * len(problem.is_pad) ** 3 <= _MOST_PLACES**3
    shortest = {
        key: floyd_warshall(csgraph_from_dense(lengths, null_value=np.inf)) if is_small else None
        for key, lengths in grounds.items()
    }
    return [_loosened(problem, each, shortest[id(each.lengths)]) for each in problem.vehicles]


def as_trips(problem: Problem, relaxed: list[Loosened]) -> TripProblem:
    """Single trips without loads or charging, and free to run. Every vehicle must have `ways`.

    A transport is one visit: from its pickup on if loads go one at a time, and else its drop.
    """
    pickups, drops = problem.pickups, problem.drops
    is_whole = all(each.carries_one_load or not each.can_serve.any() for each in relaxed)
    first = np.where(is_whole & (pickups.place != NOWHERE), pickups.place, drops.place)
    vehicles, fastest = [], np.full(problem.task_count, np.inf)
    for loose in relaxed:
        vehicle, ways = loose.vehicle, np.asarray(loose.ways)
        legs = with_stop(vehicle.pace * ways, vehicle.stop_time)
        loaded, carrying = legs[first, drops.place], legs[pickups.place, drops.place]
        fastest = np.minimum(fastest, np.where(loose.can_serve, carrying, np.inf))
        drains_all_along = vehicle.idle_drain >= 1 and not vehicle.may_leave_later
        lasts = vehicle.battery if drains_all_along and not vehicle.chargers.any() else math.inf
        vehicles.append(
            TripVehicle(
                lengths=loaded[:, None] + legs[np.ix_(drops.place, first)],
                pace=1.0,
                stop_time=0.0,
                outbound=legs[vehicle.start, first],
                inbound=loaded + vehicle.pace * ways[drops.place, vehicle.end],
                capable=loose.can_serve,
                battery=min(problem.shift, vehicle.ready + lasts) + SHIFT_SLACK,
                cost=vehicle.cost,
                max_count=vehicle.max_count,
                owned=vehicle.owned,
            )
        )
    has_lead = (pickups.place != NOWHERE) & np.isfinite(fastest)
    lead = np.where(has_lead, pickups.service_time + fastest, 0.0)
    if is_whole:
        release, deadline = pickups.release, np.minimum(pickups.deadline, drops.deadline - lead)
    else:
        release, deadline = np.maximum(drops.release, pickups.release + lead), drops.deadline
    return TripProblem(
        reward=problem.reward,
        release=release,
        deadline=deadline + SHIFT_SLACK,
        service_time=drops.service_time + is_whole * pickups.service_time,
        vehicles=tuple(vehicles),
        budget=problem.budget,
    )


def _loosened(problem: Problem, vehicle: VehicleType, ways: Floats | None) -> Loosened:
    pickups, drops, lengths = problem.pickups.place, problem.drops.place, vehicle.lengths
    can_serve = vehicle.capable & (problem.load <= vehicle.capacity + LOAD_SLACK)
    can_serve &= vehicle.max_count > 0
    if ways is not None:
        first = np.where(pickups == NOWHERE, drops, pickups)
        trip = ways[vehicle.start, first] + ways[first, drops] + ways[drops, vehicle.end]
        can_serve &= np.isfinite(trip)
    way_in = np.min(lengths, axis=0, initial=np.inf, where=~np.eye(len(lengths), dtype=bool))
    is_way = np.isfinite(lengths) & (lengths > 0)
    ratio = 1.0
    if vehicle.metres is not lengths:
        ratio = float((vehicle.metres[is_way] / lengths[is_way]).min(initial=1.0))
    loads = np.sort(problem.load[can_serve])
    return Loosened(
        vehicle=vehicle,
        can_serve=can_serve,
        ways=ways,
        way_in=np.where(np.isfinite(way_in), way_in, 0.0),
        metres_per_length=ratio,
        carries_one_load=bool((pickups[can_serve] != NOWHERE).all())
        and (len(loads) < 2 or loads[:2].sum() > vehicle.capacity + LOAD_SLACK),
    )
