"""Passes over a matrix of travel times, compiled because it can have 25 million entries.

`tasks` picks rows and columns of the matrix; every other array has one entry per picked task.
"""

import cython
import numpy as np
from numpy.typing import NDArray

from fleet_design.solvers.problem import Floats

Indices = NDArray[np.intp]
_NEVER = np.inf


def spread(
    lengths: Floats,
    pace: float,
    tasks: Indices,
    before: Floats,
    after: Floats,
    floor: Floats,
    ceiling: Floats,
    times: Floats,
) -> None:
    """Lower `times` to the earliest by way of other tasks, as in Dijkstra's algorithm.

    A leg from i to j takes `after[i]`, the travel, and `before[j]`. No time falls below its
    `floor`, and a task that is reached after its `ceiling` leads nowhere.
    """
    count = tasks.shape[0]
    settled = np.zeros(count, np.uint8)
    with cython.nogil:
        here, leaving = -1, 0.0
        while True:
            first, lowest = -1, _NEVER
            for other in range(count):
                if settled[other]:
                    continue
                if here >= 0 and max(leaving, floor[other]) < times[other]:
                    arrival = leaving + pace * lengths[tasks[here], tasks[other]] + before[other]
                    times[other] = min(times[other], max(arrival, floor[other]))
                if times[other] < lowest and times[other] <= ceiling[other]:
                    first, lowest = other, times[other]
            if first < 0:
                break
            here, leaving = first, lowest + after[first]
            settled[here] = True


def shortest_legs(
    lengths: Floats,
    pace: float,
    stop_time: float,
    tasks: Indices,
    leaving: Floats,
    latest: Floats,
    into: Floats,
    out_of: Floats,
) -> None:
    """Find the shortest legs into and out of each task, of those that can be on time.

    A row of `into` or `out_of` is: the shortest leg, the task at its other end, the next shortest.
    """
    count = tasks.shape[0]
    with cython.nogil:
        for origin in range(count):
            for target in range(count):
                seconds = pace * lengths[tasks[origin], tasks[target]]
                if seconds > 0:
                    seconds += stop_time
                if origin != target and leaving[origin] + seconds <= latest[target]:
                    if seconds < into[target, 2]:
                        _keep(into, target, origin, seconds)
                    if seconds < out_of[origin, 2]:
                        _keep(out_of, origin, target, seconds)


def _keep(legs: Floats, task: int, neighbour: int, seconds: float) -> None:
    legs[task, 2] = max(seconds, legs[task, 0])
    if seconds < legs[task, 0]:
        legs[task, 0] = seconds
        legs[task, 1] = neighbour
