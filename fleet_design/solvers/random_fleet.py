"""The paper's random baseline: buy random types while the budget lasts, then find their tours."""

import numpy as np

from fleet_design.solvers.fleets import affordable_types
from fleet_design.solvers.paper import Runs
from fleet_design.solvers.search import Search, Solution
from fleet_design.solvers.trips import TripProblem


def solve(problem: TripProblem, search: Search) -> Solution:
    runs = Runs(problem, search)
    with runs.best.until_interrupted():
        runs.anneal(random_fleet(problem, np.random.default_rng(search.seed)))
    return runs.solution()


def random_fleet(problem: TripProblem, rng: np.random.Generator) -> list[int]:
    fleet = [0] * len(problem.vehicles)
    while choices := affordable_types(problem, fleet):
        fleet[choices[rng.integers(len(choices))]] += 1
    return fleet
