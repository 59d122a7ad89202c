"""What follows from who goes after whom. Compiled: dependency_graph.pxd gives the types.

This is an action dependency graph (Hönig et al. 2019). A row of `dependencies` is a robot, one of
its samples, another robot and one of that one's samples. The robot may set off for its sample only
when the other has reached the one after its own.
"""

from typing import Any

import numpy as np


def forecast(
    dependencies: Any,
    starts: Any,
    shifts: Any,
    drive: Any,
    release: Any,
    dwell: Any,
    arrive: Any,
    depart: Any,
    headway: float,
) -> None:
    """Fill in the earliest times that keep the order. What is never reached is left as it is.

    The arrays hold each robot's samples from where it is, beginning at `starts`, and with that
    arrival given. A sample's place in them is its number plus the robot's shift.
    """
    first = np.full(drive.shape[0], -1, np.intc)  # each sample's dependencies, as a linked list
    following = np.empty(dependencies.shape[0], np.intc)
    for row in range(dependencies.shape[0]):
        other = dependencies[row, 2]
        if dependencies[row, 3] + shifts[other] >= starts[other]:
            j = dependencies[row, 1] + shifts[dependencies[row, 0]]
            following[row], first[j] = first[j], row
    reached = np.array(starts, np.intc)
    has_moved = True
    while has_moved:
        has_moved = False
        for robot in range(shifts.shape[0]):
            for j in range(reached[robot], starts[robot + 1] - 1):
                time, dependency = max(arrive[j], release[j]) + dwell[j], first[j + 1]
                while dependency >= 0:
                    other = dependencies[dependency, 2]
                    passed = dependencies[dependency, 3] + shifts[other] + 1
                    if passed > reached[other]:
                        break
                    time, dependency = max(time, arrive[passed] + headway), following[dependency]
                if dependency >= 0:
                    break
                depart[j], arrive[j + 1] = time, time + drive[j + 1]
                reached[robot], has_moved = j + 1, True


def find_limits(dependencies: Any, at: Any, limits: Any, leaders: Any) -> None:
    """Lower each robot's limit to the last sample that it may have now, and note whose turn it
    is at the next."""
    for row in range(dependencies.shape[0]):
        robot = dependencies[row, 0]
        if (
            dependencies[row, 1] <= limits[robot]
            and at[dependencies[row, 2]] <= dependencies[row, 3]
        ):
            limits[robot], leaders[robot] = dependencies[row, 1] - 1, dependencies[row, 2]
