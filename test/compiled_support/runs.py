"""Seeded runs that between them use all compiled code. They are short, as the interpreter is slow.

When a test reports code that never ran, add a run that needs it.
"""

from functools import partial

import numpy as np

from benchmarks.missions import experiment_mission, site_mission
from benchmarks.small import small_problem
from fleet_design.planning import prepare
from fleet_design.solvers import Search, solver_named
from fleet_design.solvers.bound.reach import reach_of
from fleet_design.solvers.bound.walks import Walks
from support import grid, mission

ROOMS = grid(
    """
    ............
    ..##....#...
    ..##....#...
    ........#...
    .....####...
    .#..........
    .#......##..
    ............
    """
)


def _search(solver, iterations, make_problem):
    return solver_named(solver)(make_problem(), Search(iterations=iterations, seed=1))


def _experiment():
    return prepare(experiment_mission(1, 20, 45)).problem


def _site():
    return prepare(site_mission(25, budget=60)).problem


def _reach():
    problem = small_problem(3, task_count=14)
    reaches = [reach_of(problem, vehicle) for vehicle in problem.vehicles]
    return [[each.earliest.tolist(), each.latest.tolist(), each.work.tolist()] for each in reaches]


def _walks():
    """Directly, as a whole bound takes the interpreter half a minute."""
    rng = np.random.default_rng(0)

    def ticks(low, high, *shape):
        return rng.integers(low, high, (8, *shape), np.intc)

    near = (np.arange(8, dtype=np.intc)[:, None] + ticks(1, 8, 3)) % 8
    windows = ticks(0, 10), ticks(20, 40), ticks(0, 10), ticks(20, 40)
    walks, visits = Walks(near, np.sort(ticks(1, 5, 3)), ticks(5, 7), *windows), np.zeros(8)
    bests = [walks.best(rng.normal(size=8), rng.random(8), 0.01, visits) for _ in range(5)]
    return bests, visits.tolist()


def _travel():
    places = [(0.5, 7.5), (6.5, 5.5), (11.5, 7.5), (10.5, 0.5), (4.5, 6.5)]
    instance = prepare(mission(places, map=ROOMS, depot=(0.5, 0.5)))
    return np.asarray(instance.problem.vehicles[0].lengths).tolist()


RUNS = {
    "paper": partial(_search, "paper", 60, _experiment),
    "greedy": partial(_search, "greedy", 10, _experiment),
    "random": partial(_search, "random", 30, _experiment),
    "lns": partial(_search, "lns", 900, _site),
    "lns with real costs": partial(
        _search, "lns", 400, partial(small_problem, 3, real_costs=True, task_count=14)
    ),
    "reach": _reach,
    "walks": _walks,
    "travel": _travel,
}
