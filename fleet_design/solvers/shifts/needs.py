"""What any fleet must have to serve some tasks, so that no time goes to fleets that lack it."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from fleet_design.solvers.problem import LOAD_SLACK, NOWHERE, Problem


class Needs:
    def __init__(self, problem: Problem, tasks: NDArray[np.bool_]) -> None:
        self._problem, self._tasks = problem, tasks
        has_pickup = problem.pickups.place != NOWHERE
        handling = problem.drops.service_time + has_pickup * problem.pickups.service_time
        self._load, self._seconds = problem.load[tasks & ~has_pickup].sum(), handling[tasks].sum()

    def are_met_by(self, fleet: Sequence[int]) -> bool:
        """False if the robots plainly lack the skills, the room or the hours."""
        robots = [pair for pair in zip(self._problem.vehicles, fleet, strict=True) if pair[1]]
        if not robots:
            return False
        room = sum(
            count * (each.capacity + LOAD_SLACK if each.reload_time is None else math.inf)
            for each, count in robots
        )
        seconds = sum(count * max(0, self._problem.shift - each.ready) for each, count in robots)
        has_skills = np.any([each.capable for each, _ in robots], axis=0)[self._tasks].all()
        return bool(has_skills and self._load <= room and self._seconds <= seconds)
