"""What any fleet must have to serve some tasks, so that no time goes to fleets that lack it."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

from fleet_design.solvers.shift_problem import LOAD_SLACK, NOWHERE, SHIFT_SLACK, ShiftProblem

MOST_PAIRS = 1_500_000  # of stops, over all types, whose order is looked at: 50 ms of work


class Needs:
    def __init__(self, problem: ShiftProblem, tasks: NDArray[np.bool_]) -> None:
        self._problem, self._tasks = problem, tasks
        has_pickup = problem.pickups.place != NOWHERE
        handling = problem.drops.service_time + has_pickup * problem.pickups.service_time
        self._load, self._seconds = problem.load[tasks & ~has_pickup].sum(), handling[tasks].sum()
        self._robots = _fewest_chains(problem, tasks, tasks & has_pickup)

    def are_met_by(self, fleet: Sequence[int]) -> bool:
        """False if the robots plainly lack the number, the skills, the room or the hours."""
        robots = [pair for pair in zip(self._problem.vehicles, fleet, strict=True) if pair[1]]
        if sum(fleet) < max(self._robots, 1):
            return False
        room = sum(
            count * (each.capacity + LOAD_SLACK if each.reload_time is None else math.inf)
            for each, count in robots
        )
        seconds = sum(count * max(0, self._problem.shift - each.ready) for each, count in robots)
        has_skills = np.any([each.capable for each, _ in robots], axis=0)[self._tasks].all()
        return bool(has_skills and self._load <= room and self._seconds <= seconds)


def _fewest_chains(
    problem: ShiftProblem, drops: NDArray[np.bool_], pickups: NDArray[np.bool_]
) -> int:
    """Each stop but a tour's last has another after it: match as many as their windows allow."""
    place, release, deadline, service = (
        np.concatenate(
            [getattr(problem.drops, name)[drops], getattr(problem.pickups, name)[pickups]]
        )
        for name in ("place", "release", "deadline", "service_time")
    )
    if not 0 < len(place) ** 2 * len(problem.vehicles) <= MOST_PAIRS:
        return 0
    spare = deadline - (release + service)[:, None] + SHIFT_SLACK
    may_follow = np.zeros(spare.shape, bool)
    for vehicle in problem.vehicles:
        may_follow |= vehicle.pace * vehicle.lengths[np.ix_(place, place)] <= spare
    np.fill_diagonal(may_follow, False)
    return int((maximum_bipartite_matching(csr_array(may_follow)) < 0).sum())
