import math
from dataclasses import replace

import pytest

from benchmarks.small import small_problem
from fleet_design.planning import prepare
from fleet_design.solvers import Search, lns, shifts
from fleet_design.solvers.lns import handover
from support import mission, robot_type

SPOKES = [(40 * math.cos(turn), 40 * math.sin(turn)) for turn in range(30)]


@pytest.mark.parametrize("seed", range(12))
def test_tours_score_the_same_and_are_as_feasible_in_either_form(seed):
    problem = small_problem(seed, real_costs=True, task_count=12)
    problem = replace(problem, vehicles=problem.vehicles[:1])
    shift = handover.as_shift(problem)
    tours = lns.solve(problem, Search(iterations=200)).tours
    timed = [handover._timed(problem, tour) for tour in tours]
    assert shift.is_feasible(timed)
    assert shift.score(timed) == pytest.approx(problem.score(tours))
    assert problem.is_feasible(handover._plain(shifts.solve(shift, Search(iterations=200)).tours))


@pytest.mark.parametrize(("budget", "is_handed_over"), [(300, True), (20, False)])
def test_the_shift_search_takes_over_only_if_all_can_be_served(budget, is_handed_over, monkeypatch):
    calls, solve = [], shifts.solve
    monkeypatch.setattr(shifts, "solve", lambda *args: calls.append(args) or solve(*args))
    problem = prepare(mission(SPOKES, [robot_type(battery=120)], budget=budget)).problem
    assert problem.is_feasible(lns.solve(problem, Search(iterations=500)).tours)
    assert bool(calls) == is_handed_over
