"""The optimum by trying every plan, which shares no reasoning with any solver. Up to 7 tasks."""

from collections.abc import Iterator
from itertools import combinations, permutations

from fleet_design.solvers.trips import Trip, TripProblem

_Tours = tuple[Trip, ...]


def brute_force(problem: TripProblem) -> _Tours:
    """The best tours by reward, then cost, then time."""
    plans = _plans(frozenset(range(problem.task_count)), list(_quickest_tours(problem)))
    return min(filter(problem.is_feasible, plans), key=lambda tours: problem.score(tours).rank)


def _quickest_tours(problem: TripProblem) -> Iterator[Trip]:
    """For each type and each set of tasks that it can serve, the quickest order."""
    for index, vehicle in enumerate(problem.vehicles):
        tasks = [task for task in range(problem.task_count) if vehicle.capable[task]]
        for size in range(1, len(tasks) + 1):
            for chosen in combinations(tasks, size):
                orders = (Trip(index, order) for order in permutations(chosen))
                if drivable := list(filter(problem.can_drive, orders)):
                    yield min(drivable, key=lambda tour: problem.schedule(tour).duration)


def _plans(tasks: frozenset[int], tours: list[Trip]) -> Iterator[_Tours]:
    """Every set of disjoint tours: the first task is either left out or in one of them."""
    if not tasks:
        yield ()
        return
    first = min(tasks)
    yield from _plans(tasks - {first}, tours)
    for tour in tours:
        if first in tour.tasks and tasks.issuperset(tour.tasks):
            for others in _plans(tasks.difference(tour.tasks), tours):
                yield (tour, *others)
