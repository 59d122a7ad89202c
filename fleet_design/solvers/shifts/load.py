# cython: infer_types=True
"""The rule of load. A trip runs from one reload to the next, and each stop has three sums:

- `carried`: the transports on board as the robot leaves it;
- `peak`: the most on board so far in the trip, were the trip to end here;
- `pending`: what the trip brings from the depot for this stop and those after it.
"""

from typing import Any

from cython.cimports.fleet_design.solvers.shifts.stops import DELIVERY, DROP, PICKUP, RELOAD


def pass_loads(tour: Any, robot: Any) -> int:
    """Bring the summaries up to date. Returns the first stop that overloads the robot, or 0."""
    stops, last = tour.stops, tour.size - 1
    carried, peak = stops[0].carried, stops[0].peak
    for index in range(1, last):
        stop = stops + index
        if stop.kind == DROP:
            peak += stop.load
        elif stop.kind == PICKUP:
            carried += stop.load
            peak = max(peak, carried)
        elif stop.kind == DELIVERY:
            carried -= stop.load
        elif stop.kind == RELOAD:
            peak = carried
        if peak > robot.capacity:
            return index
        stop.carried, stop.peak = carried, peak
    pending = stops[last].pending
    if peak + pending > robot.capacity:
        return last
    for index in range(last - 1, 0, -1):
        stop = stops + index
        if stop.kind == DROP:
            pending += stop.load
        elif stop.kind == RELOAD:
            pending = 0.0
        stop.pending = pending
    return 0
