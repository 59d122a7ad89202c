import math
from dataclasses import replace

import pytest

from benchmarks.brute_force import brute_force
from benchmarks.small import knapsack_problem, small_problem
from fleet_design.model import Task
from fleet_design.planning import prepare
from fleet_design.solvers.bound import (
    common_step,
    exact,
    fleets,
    is_proved_optimal,
    is_unbeatable,
    least_fleet,
    reward_bound,
)
from fleet_design.solvers.trips import Trip, single_trips
from support import mission, robot_type


@pytest.fixture
def relaxations_only(monkeypatch):
    monkeypatch.setattr(exact, "MOST_TASKS", 0)


def problem_of(*args, **fields):
    return single_trips(prepare(mission(*args, **fields)).problem)


@pytest.mark.parametrize("seed", range(25))
def test_small_problems_are_solved_as_brute_force_solves_them(seed):
    problem = small_problem(seed, real_costs=True, task_count=5)
    best = brute_force(problem)
    bound = reward_bound(problem)
    assert bound == pytest.approx(problem.score(best).reward)
    assert is_proved_optimal(problem, best, bound)
    assert is_unbeatable(problem, best)


@pytest.mark.parametrize("most_listed", [100_000, 0], ids=["whole robots", "parts of robots"])
def test_the_relaxations_are_never_below_the_optimum(monkeypatch, most_listed):
    problems = [small_problem(seed, real_costs=seed % 4 > 0) for seed in range(24)]
    optima = [reward_bound(problem) for problem in problems]
    monkeypatch.setattr(exact, "MOST_TASKS", 0)
    monkeypatch.setattr(fleets, "_MOST_LISTED", most_listed)
    bounds = [reward_bound(replace(problem)) for problem in problems]
    assert all(bound >= optimum - 1e-9 for bound, optimum in zip(bounds, optima, strict=True))
    assert sum(bounds) < 1.2 * sum(optima)


@pytest.mark.parametrize("seed", range(20))
def test_the_least_fleet_of_the_relaxations_is_never_above_the_true_one(monkeypatch, seed):
    problem = small_problem(seed, real_costs=seed % 2 > 0, task_count=5)
    tours = brute_force(problem)
    reward, cost, *_ = problem.score(tours)
    assert least_fleet(problem, reward, math.inf).cost == pytest.approx(cost, abs=1e-6)
    monkeypatch.setattr(exact, "MOST_TASKS", 0)
    relaxed = least_fleet(replace(problem), reward, 2 * cost)
    assert relaxed.cost <= cost + 1e-9
    assert relaxed.robots <= len(tours)


def test_twenty_services_of_30_s_need_seven_robots_of_100_s():
    tasks = [Task(f"t{n}", (1, 0), service_time=30) for n in range(20)]
    assert least_fleet(problem_of(tasks, budget=500), 20, 200) == (70, 7)


def test_a_walk_cannot_earn_by_circling_a_cluster():
    # The battery lasts for one cluster of the four, with time to go around it a dozen times.
    centres = [(40, 0), (-40, 0), (0, 40), (0, -40)]
    tasks = [(x + dx, y + dy) for x, y in centres for dx, dy in [(0, 0), (1, 0), (0, 1)]]
    assert reward_bound(problem_of(tasks)) == 3


def test_a_task_that_is_only_reachable_by_way_of_another_counts(relaxations_only):
    problem = problem_of([(1, 0), (2, 0), (3, 0)])
    (vehicle,) = problem.vehicles
    vehicle.outbound[1:] = vehicle.inbound[:2] = math.inf
    vehicle.lengths[0, 2] = math.inf
    assert problem.is_feasible([Trip(0, (0, 1, 2))])
    assert reward_bound(problem) == 3


def test_tasks_beyond_capabilities_reach_and_deadlines_do_not_count(relaxations_only):
    tasks = [
        (1, 0),
        Task("skill", (1, 0), requirements="lift"),
        Task("far", (51, 0)),
        Task("late", (20, 0), deadline=19),
    ]
    assert reward_bound(problem_of(tasks)) == 1


def test_service_time_limits_the_bound():
    # Each robot's 100 s hold three services of 30 s, and the budget buys two and a half robots.
    tasks = [Task(f"t{n}", (1, 0), service_time=30) for n in range(20)]
    assert reward_bound(problem_of(tasks, budget=25)) == 6


def test_operating_costs_limit_the_bound():
    # Owned robots abound, but the budget pays for 100 s of work.
    tasks = [Task(f"t{n}", (0, 0), service_time=30) for n in range(20)]
    types = [robot_type(owned=20, operating_cost=0.1)]
    assert reward_bound(problem_of(tasks, types, budget=10)) == 3


def test_the_knapsack_is_bounded_in_whole_robots():
    # Parts of items would give 9 + 7 * 4 / 5.
    assert reward_bound(knapsack_problem([6, 5, 5], [9, 7, 7], capacity=10)) == 14


@pytest.mark.parametrize("count", [3, 20])
def test_an_endless_budget_and_battery_leave_only_the_other_limits(count):
    tasks = [Task(f"t{n}", (1, 0), service_time=30, deadline=40) for n in range(count)]
    types = [
        robot_type(battery=math.inf, max_count=1, operating_cost=1),
        robot_type("b", max_count=0),
    ]
    assert reward_bound(problem_of(tasks, types, budget=math.inf)) == 2


def test_optimal_needs_the_lowest_cost_too():
    types = [robot_type("dear", cost=10), robot_type("cheap", cost=9)]
    problem = problem_of([(x, 0) for x in range(1, 21)], types)
    everything = tuple(range(20))
    assert not is_proved_optimal(problem, [Trip(0, everything)], reward_bound(problem))
    assert not is_proved_optimal(problem, [Trip(1, everything[1:])], reward_bound(problem))
    assert is_proved_optimal(problem, [Trip(1, everything)], reward_bound(problem))


def test_a_search_may_not_stop_while_the_tour_time_can_improve():
    problem = problem_of([(0, 5), (5, 5), (5, 0)])
    crossing = [Trip(0, (0, 2, 1))]
    assert is_proved_optimal(problem, crossing, reward_bound(problem))
    assert not is_unbeatable(problem, crossing)
    assert is_unbeatable(problem, [Trip(0, (0, 1, 2))])


@pytest.mark.parametrize("fields", [{}, {"tasks": [(1, 0)], "budget": 0}])
def test_where_nothing_can_be_served_the_empty_plan_is_unbeatable(fields):
    problem = problem_of(**fields)
    assert reward_bound(problem) == 0
    assert is_unbeatable(problem, [])


@pytest.mark.parametrize(
    ("values", "step"), [([20, 25], 5), ([0.1, 0.25, 0], 0.05), ([1, 1 / 3], 0), ([], 0)]
)
def test_common_step(values, step):
    assert common_step(values) == step
