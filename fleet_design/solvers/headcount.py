"""A limit on the robots of all types together, for searches that know only each type's own."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from fleet_design.solvers.problem import Problem, Tour
from fleet_design.solvers.search import Progress, Search, Solution


def within_headcount(
    solve: Callable[[Problem, Search], Solution], problem: Problem, search: Search
) -> Solution:
    """If the best fleet is too large, two mixes of the allowed size are searched as well: that of
    its richest tours, and that which does the most with so many robots at any price."""
    if sum(vehicle.max_count for vehicle in problem.vehicles) <= problem.max_robots:
        return solve(problem, search)
    tell = search.on_progress

    def report(progress: Progress) -> None:
        if tell:
            tell(replace(progress, best=_richest(problem, progress.best)))

    unlimited = replace(problem, max_robots=math.inf)
    free = solve(unlimited, replace(search, on_progress=tell and report))
    if len(free.tours) <= problem.max_robots:
        return free
    found = [_richest(problem, free.tours)]
    again = replace(search, on_progress=None, initial=found[0])
    at_one_price = tuple(
        replace(vehicle, cost=1.0, owned=0, operating_cost=0.0, distance_cost=0.0)
        for vehicle in problem.vehicles
    )
    counted = replace(
        unlimited,
        vehicles=at_one_price,
        charger_cost=0 * problem.charger_cost,
        budget=problem.max_robots,
    )
    for tours in found[0], solve(counted, again).tours:
        mix = [tour.vehicle for tour in tours]
        vehicles = (replace(v, max_count=mix.count(k)) for k, v in enumerate(problem.vehicles))
        fixed = replace(unlimited, vehicles=tuple(vehicles))
        found.append(solve(fixed, replace(again, initial=tours)).tours)
    best = min(found, key=lambda tours: problem.score(tours).rank)
    return Solution(best, free.iterations, free.bound)


def _richest(problem: Problem, tours: Sequence[Tour]) -> tuple[Tour, ...]:
    ranked = sorted(tours, key=lambda tour: -problem.reward[list(tour.tasks)].sum())
    return tuple(ranked[: int(problem.max_robots)])
