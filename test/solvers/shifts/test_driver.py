"""Limits, threads, cancels and warm starts, on shifts."""

import _thread
import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from benchmarks.shifts.missions import plant_mission
from fleet_design.planning import prepare
from fleet_design.solvers import Search, default_seconds, shifts
from fleet_design.solvers.problem import Tour, TourStop

FOR_EVER = 10**12  # iterations: only a cancel ends such a search


@cache
def plant():
    return prepare(plant_mission(hours=3, per_hour=60, places=8)).problem


@cache
def planned():
    return shifts.solve(plant(), Search(iterations=1500)).tours


def served(tours):
    return sum(len(tour.tasks) for tour in tours)


@pytest.mark.parametrize("threads", [1, 3])
def test_the_same_seed_threads_and_iterations_give_the_same_tours(threads):
    search = Search(iterations=600, threads=threads, seed=7)
    first = shifts.solve(plant(), search)
    assert first.iterations == pytest.approx(600 * threads, abs=threads)
    assert shifts.solve(plant(), replace(search, on_progress=lambda progress: None)) == first
    assert shifts.solve(plant(), replace(search, seed=8)) != first


@pytest.mark.parametrize("limits", [{"time_limit": 0}, {"iterations": 0}])
def test_without_any_search_every_task_is_still_served(limits):
    tours = shifts.solve(plant(), Search(**limits)).tours
    assert plant().is_feasible(tours)
    assert served(tours) == plant().task_count


@pytest.mark.parametrize(("hours", "seconds"), [(0.5, 1), (3, 3)])
def test_all_but_a_small_shift_get_three_seconds_by_default(hours, seconds):
    problem = prepare(plant_mission(hours=hours, per_hour=60, places=8)).problem
    assert default_seconds(problem) == seconds


def test_time_ends_a_search_that_has_iterations_left():
    assert shifts.solve(plant(), Search(time_limit=0.05, iterations=FOR_EVER, threads=2)).tours


@pytest.mark.parametrize("ctrl_c", [False, True])
def test_a_cancel_returns_at_least_the_last_plan_reported(ctrl_c):
    reports = []

    def report(progress):
        reports.append(progress)
        if len(reports) == 2:
            _thread.interrupt_main() if ctrl_c else search.cancel.set()

    search = Search(iterations=FOR_EVER, threads=2, on_progress=report)
    tours = shifts.solve(plant(), search).tours
    assert search.cancel.is_set()
    plans = [*(progress.best for progress in reports), tours]
    assert all(map(plant().is_feasible, plans))
    ranks = [plant().score(plan).rank[:3] for plan in plans]
    assert ranks == sorted(ranks, reverse=True)


def test_a_feasible_start_is_never_made_worse():
    tours = shifts.solve(plant(), Search(iterations=1, seed=3, initial=planned())).tours
    assert plant().score(tours).rank <= plant().score(planned()).rank


def test_a_start_that_runs_late_keeps_most_tasks_in_their_tours_and_order():
    slower = replace(plant(), vehicles=(replace(plant().vehicles[0], pace=0.9),))
    assert not slower.is_feasible(planned())
    tours = shifts.solve(slower, Search(iterations=0, initial=planned())).tours
    assert slower.is_feasible(tours)
    assert served(tours) == slower.task_count
    for old, new in zip(planned(), tours, strict=False):
        kept = [task for task in new.tasks if task in old.tasks]
        assert len(kept) > 0.7 * len(old.tasks)


def test_a_start_full_of_nonsense_is_only_a_hint():
    stops = [
        ("task", 0),
        ("pickup", 0),
        ("pickup", 1),
        ("charge", 9),
        ("task", 10**6),
        ("reload", -1),
    ]
    tour = Tour(0, -5.0, tuple(TourStop(kind, number, 0.0, 0.0) for kind, number in stops))
    initial = tour, tour._replace(vehicle=4), *planned(), *planned()
    tours = shifts.solve(plant(), Search(iterations=10, initial=initial)).tours
    assert plant().is_feasible(tours)
    assert served(tours) == plant().task_count


def test_robots_under_way_each_start_from_their_own_place_time_and_charge():
    (tug,) = plant().vehicles
    lengths = tug.lengths.copy()
    lengths[0, 1] = math.inf
    robots = [
        replace(
            tug,
            lengths=lengths,
            metres=lengths,
            cost=0.0,
            max_count=1,
            start=number % 8,
            ready=40.0 * number,
            used=tug.battery * number / 10,  # the last is flat
            may_leave_later=False,
            capable=np.arange(plant().task_count) % 12 != number,
        )
        for number in range(12)
    ]
    problem = replace(plant(), vehicles=tuple(robots), budget=0.0, charger_cost=np.zeros(2))
    problem = replace(problem, charger_slots=np.array([2.0, 0.0]))
    tours = shifts.solve(problem, Search(iterations=300)).tours
    assert problem.is_feasible(tours)
    assert served(tours) > 0.9 * problem.task_count
    assert 11 not in {tour.vehicle for tour in tours}
