"""What the paper's four solvers must all do, and what sets the three heuristics apart."""

import math
import threading
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.missions import experiment_mission
from benchmarks.small import knapsack_problem, small_problem
from fleet_design.formats import load_mission
from fleet_design.model import Task
from fleet_design.planning import design, prepare
from fleet_design.solvers import Search, solver_named
from fleet_design.solvers.fleets import affordable_types, fleet_of
from fleet_design.solvers.random_fleet import random_fleet
from fleet_design.solvers.trips import Trip, single_trips
from support import mission, robot_type

HEURISTICS = ["paper", "greedy", "random"]
every_heuristic = pytest.mark.parametrize("name", HEURISTICS)
every_solver = pytest.mark.parametrize("name", [*HEURISTICS, "milp"])

FAR_APART = [(40, 0), (-40, 0), (0, 40)]  # a battery of 100 is enough for one of them


@pytest.fixture(scope="module")
def sixty_tasks():
    return single_trips(prepare(experiment_mission(1, 60, 70)).problem)


@every_heuristic
def test_tours_are_feasible_whatever_the_mix_of_features(name):
    for seed in range(60):
        problem = small_problem(seed, real_costs=seed % 2 == 1)
        tours = solver_named(name)(problem, Search(iterations=100, seed=seed)).tours
        assert problem.is_feasible(tours), seed


@every_solver
@pytest.mark.parametrize(
    ("tasks", "fields", "budget", "served", "cost"),
    [
        pytest.param([], {}, 10, 0, 0, id="no tasks"),
        pytest.param(FAR_APART, {}, 9, 0, 0, id="nothing affordable"),
        pytest.param(FAR_APART, {"cost": 0}, 0, 3, 0, id="a free type"),
        pytest.param(FAR_APART, {}, 1e15, 3, 30, id="a huge budget"),
        pytest.param(FAR_APART, {}, math.inf, 3, 30, id="an endless budget"),
        pytest.param(FAR_APART, {"battery": math.inf}, 10, 3, 10, id="an endless battery"),
        pytest.param(FAR_APART, {"max_count": 2}, 100, 2, 20, id="max_count"),
        pytest.param(FAR_APART, {"owned": 1}, 10, 2, 10, id="an owned robot"),
        # Each tour costs 10 + 80 s x 0.1.
        pytest.param(FAR_APART, {"operating_cost": 0.1}, 53, 2, 36, id="an operating cost"),
        pytest.param([Task("t", (1, 0), reward=0)], {}, 10, 0, 0, id="no reward"),
        pytest.param([(0, 0)] * 3, {}, 10, 3, 10, id="every task at the depot"),
    ],
)
def test_edge_cases(name, tasks, fields, budget, served, cost):
    plan = design(mission(tasks, [robot_type(**fields)], budget=budget), solver=name)
    assert (plan.served, plan.cost) == (served, pytest.approx(cost))


@every_heuristic
def test_a_seed_repeats(name, sixty_tasks):
    def tours(seed):
        return solver_named(name)(sixty_tasks, Search(iterations=50, seed=seed)).tours

    assert tours(1) == tours(1) != tours(2)


@every_solver
def test_the_time_limit_ends_a_search_of_endless_iterations(name, sixty_tasks):
    solution = solver_named(name)(sixty_tasks, Search(time_limit=0.05, iterations=2**62))
    assert sixty_tasks.is_feasible(solution.tours)
    assert not solution.optimal


@every_solver
def test_a_cancel_returns_the_best_so_far(name, sixty_tasks):
    cancel, seen = threading.Event(), []

    def on_progress(progress):
        seen.append(progress)
        if len(seen) == 3:
            cancel.set()

    search = Search(iterations=2**62, cancel=cancel, on_progress=on_progress)
    tours = solver_named(name)(sixty_tasks, search).tours
    assert sixty_tasks.score(tours).rank <= sixty_tasks.score(seen[-1].best).rank
    assert 0 <= seen[0].fraction <= seen[1].fraction <= seen[2].fraction <= 1


@every_heuristic
def test_ctrl_c_counts_as_a_cancel(name, sixty_tasks):
    def interrupt(progress):
        if progress.best:
            raise KeyboardInterrupt

    search = Search(iterations=2**62, on_progress=interrupt)
    assert solver_named(name)(sixty_tasks, search).tours
    assert search.cancel.is_set()


@every_solver
def test_feasible_initial_tours_are_a_floor_and_others_are_not_returned(name, sixty_tasks):
    good = solver_named("greedy")(sixty_tasks, Search(iterations=200)).tours
    late = (Trip(2, tuple(range(60))),)
    kept = solver_named(name)(sixty_tasks, Search(time_limit=0, initial=good)).tours
    other = solver_named(name)(sixty_tasks, Search(time_limit=0, initial=late)).tours
    assert sixty_tasks.score(kept).rank <= sixty_tasks.score(good).rank
    assert sixty_tasks.is_feasible(other)


def test_paper_runs_the_published_thousand_iterations_and_gains_by_them(sixty_tasks):
    start, end = (solver_named("paper")(sixty_tasks, Search(iterations=n)) for n in (0, None))
    assert end.iterations == 1000
    assert sixty_tasks.score(end.tours).reward > 1.3 * sixty_tasks.score(start.tours).reward


def test_paper_solves_the_knapsack_that_misleads_greedy():
    # The lightest item has the best ratio, but leaves no room for both of the others.
    problem = knapsack_problem(weights=[10, 20, 30], profits=[6, 10, 12], capacity=50)
    greedy, paper = (solver_named(name)(problem, Search()).tours for name in ("greedy", "paper"))
    assert fleet_of(problem, greedy)[0] == 1
    assert fleet_of(problem, paper) == [0, 1, 1]


@pytest.mark.parametrize("seed", range(10))
def test_paper_gives_up_a_first_robot_that_blocks_the_best_fleet(seed):
    # Only robot removal can: task removal never empties a tour of several tasks. 6 + 6 beats 9.
    problem = knapsack_problem(weights=[7, 5, 5, 4], profits=[9, 6, 6, 3], capacity=10)
    assert problem.score(solver_named("paper")(problem, Search(seed=seed)).tours).reward == 12


def test_paper_comes_near_greedy_on_outside_missions(shared):
    files = sorted((shared / "benchmarks" / "missions").glob("exp*.json"))
    problems = [single_trips(prepare(load_mission(file)).problem) for file in files]
    paper, greedy = (
        sum(each.score(solver_named(name)(each, Search()).tours).reward for each in problems)
        for name in ("paper", "greedy")
    )
    assert paper >= 0.96 * greedy > 0


def test_random_fleets_vary_and_use_up_the_budget(sixty_tasks):
    problem = replace(sixty_tasks, budget=65)
    fleets = {tuple(random_fleet(problem, np.random.default_rng(seed))) for seed in range(20)}
    assert len(fleets) > 3
    for fleet in fleets:
        assert np.dot(fleet, [20, 20, 25]) <= 65
        assert not affordable_types(problem, fleet)
