"""What holds for every result, however short the search."""

from dataclasses import replace

import pytest

from benchmarks.small import small_problem
from fleet_design.model import Task
from fleet_design.planning import prepare
from fleet_design.solvers import Search, lns
from fleet_design.solvers.trips import Trip, single_trips
from support import mission, robot_type


def with_task(problem, tours, task):
    """Every way to add the task to a tour, or to give it a robot of its own."""
    for index, (vehicle, tasks) in enumerate(tours):
        for place in range(len(tasks) + 1):
            longer = Trip(vehicle, (*tasks[:place], task, *tasks[place:]))
            yield (*tours[:index], longer, *tours[index + 1 :])
    for vehicle in range(len(problem.vehicles)):
        yield (*tours, Trip(vehicle, (task,)))


@pytest.mark.parametrize("stop", ["at once", "soon", "cancelled"])
@pytest.mark.parametrize("seed", range(25))
def test_no_task_can_simply_be_inserted_and_no_robot_left_out(seed, stop):
    problem = small_problem(seed, real_costs=seed % 2 == 1, task_count=18)
    search = Search(iterations=0 if stop == "at once" else 200)
    if stop == "cancelled":
        search.cancel.set()
    tours = lns.solve(problem, search).tours
    assert problem.is_feasible(tours)
    for task in set(range(18)).difference(*(tour.tasks for tour in tours)):
        assert not any(map(problem.is_feasible, with_task(problem, tours, task)))
    for index, tour in enumerate(tours):
        if len(tour.tasks) == 1:
            for plan in with_task(problem, tours[:index] + tours[index + 1 :], tour.tasks[0]):
                is_cheaper = problem.score(plan).cost < problem.score(tours).cost - 1e-6
                assert not (is_cheaper and len(plan) < len(tours) and problem.is_feasible(plan))


@pytest.mark.parametrize("reward", [1, 1e12])
def test_a_start_with_a_robot_too_many_and_too_dear_is_mended_without_a_search(reward):
    types = [robot_type("dear", cost=20), robot_type("cheap", cost=5)]
    problem = single_trips(prepare(mission([(1, 0), (2, 0)], types, budget=40)).problem)
    problem = replace(problem, reward=problem.reward * reward)
    tours = lns.solve(problem, Search(iterations=0, initial=(Trip(0, (0,)), Trip(0, (1,))))).tours
    assert problem.score(tours)[:3] == (2 * reward, 5, 4)


def test_a_task_without_reward_is_served_if_that_costs_no_money():
    tasks = [Task("paid", (10, 0)), Task("near", (5, 5), reward=0), Task("far", (-45, 0), reward=0)]
    problem = single_trips(prepare(mission(tasks, budget=20)).problem)
    (tour,) = lns.solve(problem, Search(iterations=500)).tours
    assert sorted(tour.tasks) == [0, 1]  # the far one would need the second robot


def test_a_reward_that_is_lost_in_the_sum_is_still_collected():
    problem = single_trips(prepare(mission([(45, 0), (-45, 0)], budget=20)).problem)
    problem = replace(problem, reward=problem.reward * [1e15, 1e-6])
    assert len(lns.solve(problem, Search(iterations=100)).tours) == 2
