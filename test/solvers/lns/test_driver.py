"""Limits, threads, cancels and warm starts."""

import _thread
from dataclasses import replace
from functools import cache

import pytest

from benchmarks.missions import site_mission
from fleet_design.planning import prepare
from fleet_design.solvers import Search, lns
from fleet_design.solvers.supervision import seconds_by_default
from fleet_design.solvers.trips import Trip, single_trips
from support import mission

FOR_EVER = 10**12  # iterations: only a cancel or a proof ends such a search


@cache
def site(task_count=80, budget=None):
    return single_trips(prepare(site_mission(task_count, budget)).problem)


@pytest.mark.parametrize("threads", [1, 3])
def test_the_same_seed_threads_and_iterations_give_the_same_tours(threads):
    search = Search(iterations=2000, threads=threads, seed=7)
    first = lns.solve(site(), search)
    assert first.iterations == 2000 * threads
    assert lns.solve(site(), search) == first
    assert lns.solve(site(), replace(search, on_progress=lambda progress: None)) == first


def test_seeds_differ():
    assert len({lns.solve(site(), Search(iterations=50, seed=seed)) for seed in range(5)}) > 1


@pytest.mark.parametrize(("task_count", "seconds"), [(5, 1), (250, 2.5), (5000, 30)])
def test_the_default_time_is_a_second_per_100_tasks_from_1_to_30(task_count, seconds):
    assert seconds_by_default(task_count, is_single_trip=True) == seconds


def test_time_ends_a_search_that_has_iterations_left():
    assert lns.solve(site(), Search(time_limit=0.05, iterations=FOR_EVER)).tours


@pytest.mark.parametrize("ctrl_c", [False, True])
def test_a_cancel_returns_at_least_the_last_plan_reported(ctrl_c):
    reports = []

    def report(progress):
        reports.append(progress)
        if len(reports) == 2:
            _thread.interrupt_main() if ctrl_c else search.cancel.set()

    search = Search(iterations=FOR_EVER, threads=2, on_progress=report)
    tours = lns.solve(site(), search).tours
    assert search.cancel.is_set()
    plans = [*(progress.best for progress in reports), tours]
    assert all(map(site().is_feasible, plans))
    rewards = [site().score(plan).reward for plan in plans]
    assert rewards == sorted(rewards)
    assert 0 <= reports[0].fraction <= reports[1].fraction < 1


def test_an_error_in_the_callback_ends_the_search():
    with pytest.raises(ZeroDivisionError):
        lns.solve(site(), Search(iterations=FOR_EVER, on_progress=lambda progress: 1 / 0))


def test_a_proof_ends_the_search():
    problem = single_trips(prepare(mission([(3, 0), (3, 4), (0, 4)])).problem)
    solution = lns.solve(problem, Search(iterations=FOR_EVER))
    assert problem.score(solution.tours)[:3] == (3, 10, 14)  # once around the rectangle


@pytest.mark.parametrize("iterations", [0, 1, 300])
def test_a_feasible_start_is_never_made_worse(iterations):
    good = lns.solve(site(), Search(iterations=5000)).tours
    tours = lns.solve(site(), Search(iterations=iterations, initial=good, seed=1)).tours
    assert site().score(tours).rank <= site().score(good).rank


def test_a_start_that_is_over_budget_or_late_is_a_hint():
    rich = lns.solve(site(budget=400), Search(iterations=500)).tours
    for hint in (rich, (Trip(4, tuple(range(80))),) * 2):
        tours = lns.solve(site(), Search(iterations=0, initial=hint)).tours
        assert tours
        assert site().is_feasible(tours)
