"""Every operator of every solver fires.

Compiled calls cannot be watched, so most of these watch the interpreted runs, which
test_interpreted.py shows to be the same.
"""

import pytest

from benchmarks.missions import experiment_mission
from fleet_design.planning import prepare
from fleet_design.solvers import Search, Solution, greedy, lns, milp
from fleet_design.solvers.catalogue import Catalogue, Forecast
from fleet_design.solvers.lns.engine import Contender
from fleet_design.solvers.trips import Trip, single_trips
from support import mission, robot_type

pytestmark = pytest.mark.timeout(900)  # the first test waits for all the interpreted runs

PUBLISHED = ["Annealer._remove_robots", "Annealer._remove_tasks", "Annealer._repair"]
OPERATORS = {
    "paper": PUBLISHED,
    "greedy": [*PUBLISHED, "_add_robot"],
    "random": PUBLISHED,
    "lns": [
        *("Construction.buy_fleet", "Construction.build_tour", "Insertion.insert_pool"),
        *("Removal.strings", "Removal.robot", "Removal.trim"),
        *("Rewiring._reverse", "Rewiring._swap_tails", "Rewiring.force_in", "Rewiring.hand_over"),
        *("Refit.change_fleet", "Refit._retire", "_trial", "race", "_minimise_cost", "polish"),
        *("Completion._insert", "Completion._dissolve", "Completion._hand_over"),
    ],
}


@pytest.mark.parametrize(
    ("solver", "operator"), [(solver, each) for solver in OPERATORS for each in OPERATORS[solver]]
)
def test_the_operator_moves_tasks(solver, operator, interpreted):
    assert operator in interpreted.profiles[solver]


def test_each_compiled_function_is_called_and_each_chance_falls_both_ways(interpreted):
    missed = [
        f"{name} -> {what}" for name, what in interpreted.missed if name.startswith("solvers")
    ]
    assert not missed, "never seen in compiled_support/runs.py:\n" + "\n".join(sorted(missed))


@pytest.mark.parametrize(
    ("owner", "method"),
    [(Catalogue, "neighbour"), (Forecast, "choose"), (Forecast, "learn"), (Contender, "copy")],
)
def test_lns_proposes_fleets_learns_from_them_and_clones_leaders(owner, method, monkeypatch):
    calls, original = [], getattr(owner, method)
    monkeypatch.setattr(owner, method, lambda *args: calls.append(args) or original(*args))
    lns.solve(
        single_trips(prepare(experiment_mission(1, 40, 70)).problem), Search(iterations=30_000)
    )
    assert calls


@pytest.mark.parametrize(
    "start",
    [Trip(0, (0,)), Trip(1, (0, 1, 2)), Trip(0, (1, 0, 2))],
    ids=["too little reward", "too dear", "too long"],
)
def test_each_stage_of_milp_improves_its_rank(start, monkeypatch):
    types = [robot_type("cheap"), robot_type("dear", cost=15)]
    problem = single_trips(prepare(mission([(1, 0), (2, 0), (3, 0)], types, budget=15)).problem)
    monkeypatch.setattr(greedy, "solve", lambda problem, search: Solution((start,)))
    assert milp.solve(problem, Search(time_limit=0)).tours == (start,)
    assert problem.score(milp.solve(problem, Search()).tours)[:3] == (3, 10, 6)
