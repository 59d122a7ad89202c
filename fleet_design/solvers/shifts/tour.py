# cython: infer_types=True
"""One tour, as an array of stops. After edits, `refresh` works out its summaries again."""

from typing import Any

import cython
from cython.cimports.fleet_design.solvers.shifts.charge import pass_charge
from cython.cimports.fleet_design.solvers.shifts.load import pass_loads
from cython.cimports.fleet_design.solvers.shifts.stops import (
    CHARGE,
    DELIVERY,
    DEPOT,
    NEVER,
    PICKUP,
    RELOAD,
    SLACK,
    Stop,
    Tour,
    leg_from,
)
from cython.cimports.fleet_design.solvers.shifts.timing import pass_times
from cython.cimports.libc.stdlib import abort, realloc
from cython.cimports.libc.string import memcpy, memmove, memset


def reserve(tour: Any, size: int) -> None:
    if size > tour.room:
        tour.room = size + (size >> 1) + 4
        block = realloc(tour.stops, tour.room * cython.sizeof(Stop))
        if not block:
            abort()
        tour.stops = cython.cast("Stop*", block)


def copy_tour(target: Any, source: Any) -> None:
    reserve(target, source.size)
    stops, room = target.stops, target.room
    memcpy(stops, source.stops, source.size * cython.sizeof(Stop))
    target[0] = source[0]
    target.stops, target.room = stops, room


def swap_tours(one: Any, other: Any) -> None:
    held = one[0]
    one[0] = other[0]
    other[0] = held


def make_empty(tour: Any, robot: Any, vehicle: int, horizon: float) -> None:
    """A robot that stays at home. Its one leg is free, since it is not driven."""
    reserve(tour, 2)
    stops, room = tour.stops, tour.room
    memset(tour, 0, cython.sizeof(Tour))
    memset(stops, 0, 2 * cython.sizeof(Stop))
    tour.stops, tour.room, tour.size, tour.vehicle = stops, room, 2, vehicle
    stops[0].kind = stops[1].kind = DEPOT
    set_depots(tour, robot, horizon)


def set_depots(tour: Any, robot: Any, horizon: float) -> None:
    first, last = tour.stops, tour.stops + tour.size - 1
    first.place, last.place = robot.start, robot.end
    first.head.time, first.head.work = robot.ready, robot.used
    first.head.full, first.head.last = -NEVER, robot.last_departure
    # The last leg includes the stop time, which the way home does not have.
    last.tail.latest, last.tail.work = horizon + robot.stop_time, -robot.stop_time
    last.tail.ready, last.tail.limit = -NEVER, 2 * NEVER


def add_stop(tour: Any, robot: Any, index: int, kind: int, place: int) -> Any:
    """A stop that takes no time and may be made at any."""
    reserve(tour, tour.size + 1)
    stop = tour.stops + index
    memmove(stop + 1, stop, (tour.size - index) * cython.sizeof(Stop))
    tour.size += 1
    stop.kind, stop.place, stop.number, stop.is_pinned = kind, place, -1, False
    stop.load = stop.reward = stop.service = 0.0
    stop.release, stop.deadline = -NEVER, NEVER
    link(tour, robot, index - 1)
    link(tour, robot, index)
    return stop


def add_task(tour: Any, robot: Any, index: int, kind: int, task: int, job: Any) -> None:
    visit = cython.address(job.pickup) if kind == PICKUP else cython.address(job.drop)
    stop = add_stop(tour, robot, index, kind, visit.place)
    stop.number, stop.load = task, job.load
    stop.reward = 0.0 if kind == PICKUP else job.reward
    stop.release, stop.deadline, stop.service = visit.release, visit.deadline, visit.service


def add_reload(tour: Any, robot: Any, index: int) -> None:
    stop = add_stop(tour, robot, index, RELOAD, robot.depot)
    stop.service = robot.reload_time


def add_charge(tour: Any, robot: Any, index: int, charger: int, place: int, start: float) -> None:
    """`start` says which of the charger's free spells is meant."""
    stop = add_stop(tour, robot, index, CHARGE, place)
    stop.number, stop.service = charger, robot.dock_time
    stop.start = stop.end = start


def erase(tour: Any, robot: Any, index: int) -> None:
    stop = tour.stops + index
    tour.size -= 1
    memmove(stop, stop + 1, (tour.size - index) * cython.sizeof(Stop))
    link(tour, robot, index - 1)


def drop_repeats(tour: Any, robot: Any) -> None:
    """Of two stops at one charger at the same moment, keep the later: each would hold a slot."""
    for index in range(tour.size - 3, 0, -1):
        stop = tour.stops + index
        if stop.kind == CHARGE:
            for later in range(index + 1, tour.size - 1):
                if tour.stops[later].start >= stop.start + robot.least_hold - SLACK:
                    break
                if tour.stops[later].kind == CHARGE and tour.stops[later].number == stop.number:
                    erase(tour, robot, index)
                    break


def link(tour: Any, robot: Any, index: int) -> None:
    """Look up the leg that leaves a stop."""
    stop = tour.stops + index
    stop.leg = leg_from(robot, stop.place, stop[1].place)


def add_up(tour: Any) -> None:
    totals = tour.outside
    totals.metres += tour.stops[0].leg.metres
    totals.travel += tour.stops[0].leg.seconds
    tour.charges = 0
    for index in range(1, tour.size - 1):
        stop = tour.stops + index
        totals.tasks += stop.kind <= DELIVERY
        totals.reward += stop.reward
        totals.metres += stop.leg.metres
        totals.travel += stop.leg.seconds
        tour.charges += stop.kind == CHARGE
    tour.totals = totals


def refresh(tour: Any, robot: Any) -> bool:
    """Whether the tour keeps the rules. Only those that can bind its robot are looked at."""
    add_up(tour)
    tour.is_timed = False
    tour.fault = pass_charge(tour, robot) if robot.has_battery else pass_times(tour)
    if robot.has_capacity and not tour.fault:
        tour.fault = pass_loads(tour, robot)
    return not tour.fault
