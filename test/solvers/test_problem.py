from itertools import pairwise

from fleet_design.model import Task
from fleet_design.planning import prepare
from fleet_design.solvers import Score
from fleet_design.solvers.trips import Trip, single_trips
from support import mission, robot_type

TASKS = [Task("a", (4, 0), release=5, service_time=2), Task("b", (4, 3), deadline=10, reward=2)]


def problem(budget=20, **fields):
    return single_trips(prepare(mission(TASKS, [robot_type(**fields)], budget=budget)).problem)


def test_a_schedule_waits_for_releases_and_includes_the_way_home():
    assert problem().schedule(Trip(0, (0, 1))) == ([4, 10], [5, 10], 15)


def test_a_score_counts_bought_robots_and_operating_time():
    # Tours of 11 s and 10 s; one of the two robots is owned.
    tours = [Trip(0, (0,)), Trip(0, (1,))]
    assert problem(owned=1, operating_cost=0.5).score(tours) == Score(3, 10 + 10.5, 21)


def test_plans_rank_by_reward_then_cost_then_time():
    ordered = [Score(2, 9, 9), Score(0.3, 1, 9), Score(0.3, 2, 1), Score(0.1 + 0.2, 2, 2)]
    assert all(better.rank < worse.rank for better, worse in pairwise(ordered))


def test_feasibility():
    both, apart = [Trip(0, (0, 1))], [Trip(0, (0,)), Trip(0, (1,))]
    assert problem(battery=15).is_feasible(both)
    assert not problem(battery=14.9).is_feasible(both)
    assert not problem(stop_time=0.1).is_feasible(both)
    assert problem().is_feasible(apart)
    assert not problem(budget=19).is_feasible(apart)
    assert not problem().is_feasible([Trip(0, (0,)), Trip(0, (0,))])
