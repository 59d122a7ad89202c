"""The peers' models must allow what the problem allows, and nothing more."""

import pytest

from benchmarks.brute_force import brute_force
from benchmarks.small import small_problem
from fleet_design.solvers.fleets import fleet_of

SEEDS = range(6)


@pytest.mark.parametrize("seed", SEEDS)
def test_ortools_keeps_every_limit(seed):
    pytest.importorskip("ortools", reason="needs the 'benchmarks' extra")
    from benchmarks.peers.ortools_model import SETTINGS, solve

    problem = small_problem(seed)
    answer = solve(problem, 0.05, SETTINGS[seed])
    assert problem.is_feasible(answer.tours)
    assert problem.score(answer.tours).reward == answer.trace[-1][1]


@pytest.mark.parametrize("seed", SEEDS)
def test_pyvrp_reaches_the_optimum_when_given_its_fleet(seed):
    pytest.importorskip("pyvrp", reason="needs the 'benchmarks' extra")
    from benchmarks.peers.pyvrp_model import RACE_SETTINGS, solve

    problem = small_problem(seed, task_count=5)
    optimum = brute_force(problem)
    tours = solve(problem, 0.1, RACE_SETTINGS, fleet_of(problem, optimum)).tours
    assert problem.is_feasible(tours)
    assert problem.score(tours).reward == problem.score(optimum).reward
