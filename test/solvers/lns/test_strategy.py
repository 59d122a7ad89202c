"""Missions whose best plan is plain to see, each hard for a different part of the search."""

import math
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.small import small_problem
from fleet_design.formats import load_mission
from fleet_design.model import Task
from fleet_design.planning import prepare
from fleet_design.solvers import Search, lns
from fleet_design.solvers.bound import is_unbeatable
from fleet_design.solvers.trips import single_trips
from support import mission, robot_type


def solved(*args, iterations=5000, **fields):
    problem = single_trips(prepare(mission(*args, **fields)).problem)
    tours = lns.solve(problem, Search(iterations=iterations)).tours
    assert problem.is_feasible(tours)
    return problem.score(tours), tours


def ring(count, radius, centre=(0, 0)):
    angles = np.linspace(0, 2 * math.pi, count, endpoint=False)
    points = np.column_stack([np.cos(angles), np.sin(angles)]) * radius + centre
    return np.random.default_rng(0).permutation(points).tolist()


@pytest.mark.parametrize("seed", range(1000, 1040))
def test_small_problems_are_solved_in_all_three_ranks(seed):
    problem = small_problem(seed, real_costs=seed % 2 == 1)
    assert is_unbeatable(problem, lns.solve(problem, Search(iterations=50_000)).tours)


@pytest.mark.parametrize("budget", [100, 1e300, math.inf])
def test_money_to_spare_is_not_spent(budget):
    # A slow robot has time for one spoke of the four, and a fast one for all: 4 x 4 against 15.
    spokes = [(x * step, y * step) for x, y in ring(4, 1) for step in range(5, 50, 5)]
    types = [robot_type("slow", cost=4), robot_type("fast", cost=15, speed=4)]
    score, _ = solved(spokes, types, budget=budget)
    assert (score.reward, score.cost) == (36, 15)


def test_a_free_type_gives_as_many_robots_as_are_needed():
    # Each task takes a whole battery.
    score, tours = solved(ring(200, 50), [robot_type(cost=0, battery=100.1)], budget=0)
    assert (score.reward, score.cost, len(tours)) == (200, 0, 200)


def test_when_all_is_served_the_tour_is_the_shortest():
    score, _ = solved(ring(60, 10), [robot_type(battery=math.inf)], depot=(10, 0))
    assert score.duration == pytest.approx(60 * 20 * math.sin(math.pi / 60))


def test_a_new_robot_replaces_an_owned_one_that_is_dear_to_run():
    types = [robot_type("old", owned=1, operating_cost=1), robot_type("new", operating_cost=0.1)]
    score, (tour,) = solved([(x, 0) for x in range(1, 21)], types, budget=50)
    assert tour.vehicle == 1
    assert score.cost == pytest.approx(10 + 0.1 * 40)  # the old one would cost 40


def test_operating_cost_limits_the_tour():
    types = [robot_type(operating_cost=0.5)]
    score, _ = solved([(x, 0) for x in range(1, 31)], types, budget=25)
    assert score[:3] == pytest.approx((15, 25, 30))  # the 15 left after buying pay for 30 s


def test_a_far_cluster_wins_over_fewer_tasks_nearby():
    score, _ = solved(ring(12, 1, (-10, 0)) + ring(25, 1, (45, 0)))
    assert score.reward == 25


def test_robots_with_depots_of_their_own_serve_what_is_nearest():
    depots = [(100.0 * index, 0.0) for index in range(24)]
    types = [
        robot_type(f"robot{index}", cost=0, max_count=1, battery=1000, depot=depot)
        for index, depot in enumerate(depots)
    ]
    score, _ = solved([(x, y) for x, _ in depots for y in (1, 2)], types, budget=0)
    assert score[:3] == pytest.approx((48, 0, 24 * 4))


def test_a_task_may_be_reachable_only_by_way_of_another():
    # No way leads home from the first task, and none from the depot to the second.
    problem = single_trips(
        prepare(mission([Task("gate", (1, 0), reward=0), Task("yard", (2, 0))])).problem
    )
    ways = {"outbound": np.array([1, math.inf]), "inbound": np.array([math.inf, 2])}
    problem = replace(problem, vehicles=(replace(problem.vehicles[0], **ways),))
    assert lns.solve(problem, Search(iterations=1000)).tours == ((0, (0, 1)),)


def test_tasks_at_the_depot_and_missions_with_nothing_to_do():
    assert solved([(0, 0)] * 30)[0][:3] == (30, 10, 0)
    assert solved([])[1] == solved([(1, 0)], budget=0)[1] == solved([(99, 0)])[1] == ()


@pytest.mark.parametrize(
    ("name", "best_known"), [("missions/site-n200-b120", 332), ("orienteering/p4.2.k", 1022)]
)
def test_a_short_search_comes_near_the_best_known(shared, name, best_known):
    problem = single_trips(prepare(load_mission(shared / "benchmarks" / f"{name}.json")).problem)
    tours = lns.solve(problem, Search(iterations=40_000)).tours
    assert problem.score(tours).reward >= 0.95 * best_known
