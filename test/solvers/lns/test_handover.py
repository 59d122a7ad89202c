import math

import pytest

from benchmarks.small import small_routing_problem
from fleet_design import solvers
from fleet_design.planning import prepare
from fleet_design.solvers import Search, lns, shifts
from fleet_design.solvers.trips import Trip, single_trips
from support import mission, robot_type

SPOKES = [(40 * math.cos(turn), 40 * math.sin(turn)) for turn in range(30)]


@pytest.mark.parametrize("seed", range(12))
def test_tours_score_the_same_and_are_as_feasible_in_either_form(seed):
    problem = small_routing_problem(seed, real_costs=True, task_count=12)
    trips, search = single_trips(problem), Search(iterations=200)
    found = lns.solve(trips, search).tours
    timed = [problem.timed(*trip) for trip in found]
    assert problem.is_feasible(timed)
    assert problem.score(timed) == pytest.approx(trips.score(found))
    assert trips.is_feasible(
        [Trip(t.vehicle, t.tasks) for t in shifts.solve(problem, search).tours]
    )


@pytest.mark.parametrize(("budget", "is_handed_over"), [(300, True), (20, False)])
def test_the_shift_search_takes_over_only_if_all_can_be_served(budget, is_handed_over, monkeypatch):
    calls, solve = [], shifts.solve
    monkeypatch.setattr(shifts, "solve", lambda *args: calls.append(args) or solve(*args))
    problem = prepare(mission(SPOKES, [robot_type(battery=120)], budget=budget)).problem
    assert problem.is_feasible(solvers.solve(problem, Search(iterations=500)).tours)
    assert bool(calls) == is_handed_over
