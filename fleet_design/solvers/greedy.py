"""The paper's greedy baseline: keep adding the type that gains the most reward for its cost."""

import math
from collections.abc import Sequence

from fleet_design.solvers.fleets import affordable_types, fleet_of, price_of_another
from fleet_design.solvers.paper import Runs
from fleet_design.solvers.search import Search, Solution
from fleet_design.solvers.trips import Trip, TripProblem


def solve(problem: TripProblem, search: Search) -> Solution:
    """Each fleet is judged by a run of the paper's LNS, of `iterations` or else 1,000 iterations.
    A time limit is shared among the runs."""
    runs = Runs(problem, search)
    with runs.best.until_interrupted():
        tours: tuple[Trip, ...] = ()
        while runs.best.keep_going() and (extended := _add_robot(problem, runs, tours)):
            tours = extended
        runs.anneal(fleet_of(problem, tours), tours)
    return runs.solution()


def _add_robot(problem: TripProblem, runs: Runs, tours: Sequence[Trip]) -> tuple[Trip, ...]:
    """The tours with the robot that pays best; none if no robot gains anything."""
    fleet, before = fleet_of(problem, tours), problem.score(tours)
    candidates = affordable_types(problem, fleet)
    runs_left = 1 + len(candidates) * _most_additions(problem, tours, candidates)
    best: tuple[Trip, ...] = ()
    highest = 0.0, 0.0
    for tried, vehicle in enumerate(candidates):
        if runs_left - tried < 1 or not runs.best.keep_going():
            break
        larger = [count + (index == vehicle) for index, count in enumerate(fleet)]
        trial = runs.anneal(larger, tours, share=1 / (runs_left - tried))
        after = problem.score(trial)
        gain = round(after.reward - before.reward, 8)
        price = max(price_of_another(problem, fleet, vehicle), after.cost - before.cost)
        merit = gain / price if price else math.inf, gain
        if gain > 0 and merit > highest:
            best, highest = trial, merit
    return best


def _most_additions(problem: TripProblem, tours: Sequence[Trip], candidates: list[int]) -> int:
    """How many more robots there could be, to share the time out by."""
    fleet = fleet_of(problem, tours)
    limits: list[float] = [
        problem.task_count - sum(len(tour.tasks) for tour in tours),
        sum(problem.vehicles[vehicle].max_count - fleet[vehicle] for vehicle in candidates),
    ]
    cheapest = min((price_of_another(problem, fleet, each) for each in candidates), default=0)
    if cheapest:
        limits.append((problem.budget - problem.score(tours).cost) / cheapest)
    return math.ceil(min(limits))
