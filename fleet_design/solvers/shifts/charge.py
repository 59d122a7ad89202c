# cython: infer_types=True
"""The rule of charge, which takes in that of time. How long to charge is left open.

A robot charges equally fast everywhere, so all that is open at a stop is when it left its last
charger, or its depot. Leaving later gains charge and saves the drain of waiting further on.

A `Head` has the `work` since that charger, without waiting. `full` and `last` are when the robot
would be here, without waiting, had it left the charger full, and as late as it may.

A `Tail` has the `work` until the next charger or home. A robot that comes before `ready` waits on
the way. `limit` bounds the time by which it could be full here, if later charges are to fit in.

So whether a head and a tail make a tour, with the best partial charges, takes constant time.
"""

from typing import Any

import cython
from cython.cimports.fleet_design.solvers.shifts.battery import (
    dock,
    joins,
    serve,
    spend,
    unserve,
    unspend,
)
from cython.cimports.fleet_design.solvers.shifts.stops import CHARGE


def pass_charge(tour: Any, robot: Any) -> int:
    """Bring the summaries up to date. Returns the first stop that is reached late or flat, or 0."""
    stops, last = tour.stops, tour.size - 1
    ahead, behind = stops[0].head, stops[last].tail
    head, tail = cython.address(ahead), cython.address(behind)
    spend(head, stops[0].leg.seconds, stops[0].leg.seconds)
    for index in range(1, last):
        stop = stops + index
        if stop.kind == CHARGE:
            if not dock(robot, head, stop.release, stop.deadline):
                return index
        elif not serve(robot, head, stop.release, stop.deadline, stop.service):
            return index
        stop.head = ahead
        spend(head, stop.leg.seconds, stop.leg.seconds)
    stops[last].head = ahead
    if not joins(robot, head, tail):
        return last
    for index in range(last - 1, 0, -1):
        stop = stops + index
        unspend(robot, tail, stop.leg.seconds, stop.leg.seconds)
        if stop.kind == CHARGE:
            _undo_charge(robot, tail, stop)
        else:
            unserve(robot, tail, stop)
        stop.tail = behind
    return 0


def _undo_charge(robot: Any, tail: Any, stop: Any) -> None:
    """Extend the tail back over a charger. The latest end of the charge allows the most."""
    end = min(tail.latest, tail.limit, stop.deadline)
    wait = max(0.0, tail.ready - end)
    drain = robot.idle_drain * wait
    to_get_there = end + robot.charge_pace * (robot.battery - tail.work - drain)
    to_go_on = tail.limit - wait - robot.charge_pace * drain
    tail.limit = min(to_get_there, to_go_on) - robot.dock_time
    tail.latest = min(end - robot.dock_time, stop.deadline - robot.least_hold)
    tail.work, tail.ready = 0.0, stop.release
