# cython: infer_types=True
"""Settles what a tour's summaries leave open: when it leaves, and how long it charges."""

from typing import Any

import cython
from cython.cimports.fleet_design.solvers.shifts.battery import (
    burden,
    can_finish,
    meeting_time,
    unspend,
    used_at,
)
from cython.cimports.fleet_design.solvers.shifts.choices import AMPLE, BRIEF, LATE
from cython.cimports.fleet_design.solvers.shifts.stops import CHARGE, DEPOT, NEVER, SLACK


def set_times(tour: Any, robot: Any, habit: int) -> None:
    """Time a tour that keeps the rules. An end that a slice has cut off keeps the time it had."""
    first, is_home = tour.stops, tour.stops[tour.size - 1].kind == DEPOT
    tour.is_timed = True
    if first.kind != DEPOT:
        if tour.charges:
            tail, head = _onward(robot, first), cython.address(first.head)
            clock = meeting_time(head, cython.address(tail))
            _follow(tour, robot, clock, used_at(robot, head, clock), habit)
        if is_home:
            tour.home = soonest_home(tour, robot)
        return

    # No departure makes a shorter tour than the last.
    tour.departure = _last_departure(tour, robot, habit)
    if habit == BRIEF and _may_leave(tour, robot, robot.ready):
        tour.departure = robot.ready
    home = _follow(tour, robot, tour.departure, robot.used, habit)
    if not is_home:
        return
    tour.home = home
    gain = min(home - soonest_home(tour, robot), tour.departure - robot.ready)
    if habit != LATE and gain > 0 and _may_leave(tour, robot, tour.departure - gain):
        sooner = _follow(tour, robot, tour.departure - gain, robot.used, habit)
        if sooner <= home - gain + SLACK:
            tour.departure, tour.home = tour.departure - gain, sooner
        else:
            _follow(tour, robot, tour.departure, robot.used, habit)


def soonest_home(tour: Any, robot: Any) -> float:
    last = tour.stops + tour.size - 1
    if robot.has_battery:
        return burden(robot, cython.address(last.head), last) - robot.stop_time
    return last.head.time - robot.stop_time


def _last_departure(tour: Any, robot: Any, habit: int) -> float:
    tail = _onward(robot, tour.stops)
    latest = min(tail.latest, robot.last_departure)
    if robot.has_battery:
        latest = min(latest, tail.limit - robot.charge_pace * robot.used)
    is_whole = tour.stops[tour.size - 1].kind == DEPOT
    if latest > NEVER / 2 or (is_whole and habit != LATE):
        # Nothing is gained by leaving after the last release.
        release = robot.ready if is_whole else tour.home
        for index in range(1, tour.size - 1):
            release = max(release, tour.stops[index].release)
        latest = min(latest, release)
    return max(latest, robot.ready)


def _may_leave(tour: Any, robot: Any, time: float) -> bool:
    tail = _onward(robot, tour.stops)
    return not robot.has_battery or can_finish(robot, cython.address(tail), time, robot.used)


def _onward(robot: Any, stop: Any) -> Any:
    """The tour from where it leaves the stop."""
    tail = stop[1].tail
    unspend(robot, cython.address(tail), stop.leg.seconds, stop.leg.seconds)
    return tail


def _follow(tour: Any, robot: Any, clock: float, used: float, habit: int) -> float:
    """Time each stop, from leaving the first. Returns when the robot is home."""
    for index in range(1, tour.size - 1):
        stop = tour.stops + index
        seconds = tour.stops[index - 1].leg.seconds
        arrival = clock + seconds
        stop.start = max(arrival, stop.release)
        if stop.kind == CHARGE:
            used += seconds + robot.idle_drain * (stop.start - arrival)
            full = stop.start + robot.dock_time + robot.charge_pace * used
            clock = _end_of_charge(robot, stop, full, habit)
            used = robot.charge_rate * max(0.0, full - clock)
        else:
            clock = stop.start + stop.service
            used += seconds + robot.idle_drain * (clock - arrival)
        stop.end = clock
    return clock + tour.stops[tour.size - 2].leg.seconds - robot.stop_time


def _end_of_charge(robot: Any, stop: Any, full: float, habit: int) -> float:
    tail = _onward(robot, stop)
    docked = stop.start + robot.dock_time
    latest = max(docked, min(tail.latest, tail.limit, stop.deadline))
    end = full if habit == AMPLE else full - robot.charge_pace * (robot.battery - tail.work)
    end = min(max(end, docked), latest)
    if habit == BRIEF:
        used = robot.charge_rate * max(0.0, full - end)
        if can_finish(robot, cython.address(tail), end, used):
            return end
    # Time that would be spent waiting further on is better spent here.
    useful = tail.ready if robot.idle_drain > 0 else min(tail.ready, full)
    return min(max(end, useful), latest)
