"""The true times of the ways in a tree of arcs. Compiled: drives.pxd gives the types."""

from typing import Any

import numpy as np
from cython.cimports.fleet_design.vehicle.profile import Profile
from cython.cimports.libc.math import INFINITY


def drive_times(
    profile: Profile,
    lines: Any,
    firsts: Any,
    previous: Any,
    openings: Any,
    leads: Any,
    states: Any,
    closings: Any,
) -> Any:
    """The seconds through the tree to each of the `states`, and on by its one of the `closings`.

    `firsts` divides the lines into pieces, of which the first are the arcs. At a root of the
    tree, a way begins with the state's piece in `openings`, after its time in `leads`.
    """
    seconds, way = np.empty(states.shape[0]), np.empty(previous.shape[0] + 1, np.intc)
    for column in range(states.shape[0]):
        state, count, seconds[column] = states[column], 1, INFINITY
        if state < 0:
            continue
        way[0] = closings[column]
        while previous[state] >= 0:
            way[count], count, state = state, count + 1, previous[state]
        way[count] = openings[state]
        profile.clear()
        profile.add(lines[firsts[way[count]], 0], lines[firsts[way[count]], 1], 0, 0, 0)
        for step in range(count, -1, -1):
            for row in range(firsts[way[step]], firsts[way[step] + 1]):
                profile.add(lines[row, 2], lines[row, 3], lines[row, 4], lines[row, 5], 0)
        seconds[column] = leads[state] + profile.run()
    return np.asarray(seconds)
