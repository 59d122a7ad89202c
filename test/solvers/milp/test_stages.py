from dataclasses import replace

import numpy as np
import pytest

from benchmarks.brute_force import brute_force
from benchmarks.exactness import is_as_good
from benchmarks.missions import experiment_mission, site_mission
from benchmarks.small import knapsack_problem, small_problem
from fleet_design.model import InputError, Task
from fleet_design.planning import design, prepare
from fleet_design.solvers import Search, lns, milp
from fleet_design.solvers.trips import Trip, single_trips
from support import mission, robot_type


@pytest.mark.parametrize("real_costs", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_brute_force_confirms_reward_cost_and_time(seed, real_costs):
    problem = small_problem(seed, real_costs=real_costs, task_count=5)
    solution = milp.solve(problem, Search())
    optimum = problem.score(brute_force(problem))
    assert solution.optimal
    assert solution.bound == pytest.approx(optimum.reward)
    assert problem.score(solution.tours) == pytest.approx(optimum)


@pytest.mark.parametrize("real_costs", [False, True])
@pytest.mark.parametrize("seed", [1, 2, 5, 6, 9, 16, 24, 88, 149])
def test_lns_equals_the_proved_optimum(seed, real_costs):
    problem = small_problem(seed, real_costs=real_costs)
    proof = milp.prove(problem, Search())
    found = lns.solve(problem, Search(iterations=20_000)).tours
    assert proof.optimal
    assert is_as_good(problem, found, problem.score(proof.tours))


@pytest.mark.parametrize("solver", [milp, lns])
def test_the_knapsack_reduction(solver):
    # The two heavier items fill the knapsack: 10 + 12 beats 6 + 12 and 6 + 10.
    problem = knapsack_problem(weights=[10, 20, 30], profits=[6, 10, 12], capacity=50)
    tours = solver.solve(problem, Search(iterations=20_000)).tours
    assert problem.score(tours)[:2] == (22, 50)


def test_the_optimum_that_presolve_cuts_off():
    problem = small_problem(127, real_costs=True)
    assert problem.is_feasible([Trip(2, (7, 0, 1)), Trip(1, (5, 3))])
    assert milp.prove(problem, Search()).bound == 5


def test_tasks_at_one_place_are_not_served_by_a_loop_that_no_robot_visits():
    # The deadlines differ, so that the tasks are not twins.
    west = [Task(f"west{n}", (-40, 0), deadline=50 + n) for n in range(3)]
    east = [Task(f"east{n}", (40, 0), deadline=50 + n) for n in range(2)]
    plan = design(mission(west + east), solver="milp")
    assert (plan.reward, plan.bound, plan.optimal) == (3, 3, True)


def test_a_task_that_can_be_reached_only_through_another():
    problem = single_trips(prepare(mission([Task("gate", (1, 0), reward=0), (2, 0)])).problem)
    vehicle = replace(problem.vehicles[0], outbound=np.array([1, np.inf]))
    assert milp.solve(replace(problem, vehicles=(vehicle,)), Search()).tours == (Trip(0, (0, 1)),)


@pytest.mark.parametrize(
    ("budget", "battery"), [(20 - 1e-8, 100), (10, 160 - 1e-6)], ids=["budget", "battery"]
)
def test_a_limit_missed_by_less_than_the_tolerance_of_highs(budget, battery):
    tasks = [(40, 0), (20, 0), (-40, 0), (-20, 0)]
    problem = single_trips(
        prepare(mission(tasks, [robot_type(battery=battery)], budget=budget)).problem
    )
    solution = milp.prove(problem, Search())
    assert problem.score(solution.tours).reward == (2 if battery == 100 else 3) <= solution.bound


@pytest.mark.parametrize("scale", [1e-6, 1e9])
def test_the_units_of_reward_and_cost_do_not_matter(scale):
    tasks = [Task(f"t{x}", (x, 0), reward=scale * reward) for x, reward in ((40, 2), (-40, 3))]
    plan = design(mission(tasks, [robot_type(cost=scale)], budget=1.5 * scale), solver="milp")
    assert (plan.reward, plan.optimal) == (3 * scale, True)


def test_a_search_cut_short_proves_nothing_and_its_bound_holds():
    problem = single_trips(prepare(experiment_mission(2, 25, 60)).problem)
    solution = milp.solve(problem, Search(time_limit=0.3))
    found = lns.solve(problem, Search(iterations=2000)).tours
    assert not solution.optimal
    assert solution.tours
    assert problem.is_feasible(solution.tours)
    assert problem.score(found).reward <= solution.bound <= 25


def test_a_model_that_is_too_large_is_refused():
    with pytest.raises(InputError, match=r"too large for milp.*100,000; use lns"):
        design(site_mission(500), solver="milp")
