# cython: infer_types=True
"""The rule of time: the earliest that a stop can be left, and the latest that it may be reached."""

from typing import Any

from cython.cimports.fleet_design.solvers.shifts.stops import SLACK


def pass_times(tour: Any) -> int:
    """Bring the summaries up to date. Returns the first stop that is late, or 0."""
    stops, last = tour.stops, tour.size - 1
    clock = stops[0].head.time + stops[0].leg.seconds
    for index in range(1, last):
        stop = stops + index
        clock = max(clock, stop.release)
        if clock > stop.deadline + SLACK:
            return index
        stop.head.time = clock + stop.service
        clock = stop.head.time + stop.leg.seconds
    stops[last].head.time = clock
    latest = stops[last].tail.latest
    if clock > latest + SLACK:
        return last
    for index in range(last - 1, 0, -1):
        stop = stops + index
        latest = min(stop.deadline, latest - (stop.leg.seconds + stop.service))
        stop.tail.latest = latest
    return 0
