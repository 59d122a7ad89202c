"""A robot loses its stop time only at a stop that it has moved for."""

import math
from dataclasses import replace
from random import Random

import pytest

from benchmarks.brute_force import brute_force
from benchmarks.shifts.missions import mixed_mission
from fleet_design import check, design, simulate
from fleet_design.model import Charger, Lane, Pickup, SiteGraph, Task
from fleet_design.planning import prepare
from fleet_design.solvers import Search, solve
from fleet_design.solvers.bound import exact, least_fleet, reward_bound
from fleet_design.solvers.trips import single_trips
from support import grid, mission, robot_type

TRAIN = robot_type(stop_time=6, battery=1000, radius=0.3)
SITES = {
    "plane": {},
    "map": {"map": grid(" ".join(["." * 30] * 6), origin=(-3, -3))},
    "lanes": {"graph": SiteGraph({"a": (0, 0), "b": (20, 0)}, (Lane("a", "b"), Lane("b", "a")))},
}


def crowded(asked, seed):
    """The mission with all its stops at its depot and two other points."""
    chance = Random(seed)
    points = [asked.depot, *(task.position for task in asked.tasks[:2])]

    def moved(stop):
        return stop and replace(stop, position=chance.choice(points))

    return replace(
        asked,
        tasks=[replace(moved(task), pickup=moved(task.pickup)) for task in asked.tasks],
        chargers=[*map(moved, asked.chargers)],
        robot_types=[replace(each, stop_time=9) for each in asked.robot_types],
    )


@pytest.mark.parametrize("site", SITES)
@pytest.mark.parametrize("keys", [{}, {"solver": "milp"}, {"solver": "greedy"}], ids=str)
def test_visits_at_one_point_share_a_stop_and_one_at_the_depot_needs_none(site, keys):
    tasks = [Task("here", (0, 0), deadline=0), (20, 0), (20, 0), (20, 0)]
    plan = design(mission(tasks, [TRAIN], **SITES[site]), iterations=50, **keys)
    assert (plan.served, plan.robots[0].duration) == (4, pytest.approx(46))


@pytest.mark.parametrize("site", SITES)
def test_a_train_brakes_once_for_all_its_totes_and_keeps_that_time_in_simulation(site):
    store = Pickup((5, 0), service_time=1)
    totes = [Task(f"t{n}", (20, 0), pickup=store, service_time=1, deadline=45) for n in range(6)]
    asked = mission(totes, [TRAIN], budget=100, shift=600, **SITES[site])
    plan = design(asked, iterations=200)
    assert [robot.duration for robot in plan.robots] == pytest.approx([40 + 12 + 12])
    assert simulate(asked, plan).is_clean


def test_a_reload_and_a_charge_at_the_depot_share_a_stop():
    tug = replace(TRAIN, capacity=1, reload_time=1, battery=55, charge_time=0, idle_drain=0)
    tasks = [Task(name, (20, 0), load=1) for name in "ab"]
    plan = design(mission(tasks, [tug], chargers=[Charger("c", (0, 0))]), iterations=200)
    assert (plan.served, plan.robots[0].duration) == (2, pytest.approx(80 + 3 * 6 + 1))


@pytest.mark.parametrize("idle_drain", [0, 1, 3])
def test_a_plan_that_allows_for_it_at_every_stop_is_still_valid(idle_drain):
    """As those of earlier releases do. This one uses all of its battery."""
    rover = replace(TRAIN, battery=52, idle_drain=idle_drain)
    asked = mission([(20, 0), (20, 0)], [rover], shift=600)
    apart = replace(asked, tasks=[asked.tasks[0], replace(asked.tasks[1], position=(20, 1e-9))])
    plan = design(apart, iterations=20)
    assert plan.robots[0].duration == pytest.approx(52)
    assert not check(asked, plan)


@pytest.mark.parametrize("seed", range(40))
def test_crowded_shifts_pass_the_checker_and_keep_within_their_bounds(seed):
    asked = crowded(mixed_mission(seed, task_count=10), seed)
    assert not check(asked, design(asked, iterations=100, threads=1))
    problem = prepare(asked).problem
    tours = solve(problem, Search(iterations=300)).tours
    reward, cost, *_ = problem.score(tours)
    least = least_fleet(problem, reward, 2 * cost)
    assert reward <= reward_bound(problem) + 1e-9
    assert least.cost <= cost + 1e-9 and least.robots <= len(tours)


@pytest.mark.parametrize("seed", range(20))
def test_crowded_trips_are_solved_and_bounded_as_by_brute_force(monkeypatch, seed):
    chance = Random(seed)
    tasks = [
        Task(f"t{n}", chance.choice([(0, 0), (9, 0), (0, 7)]), deadline=chance.uniform(0, 45))
        for n in range(5)
    ]
    problem = prepare(mission(tasks, [replace(TRAIN, battery=chance.uniform(20, 60))])).problem
    best = (trips := single_trips(problem)).score(brute_force(trips)).reward
    assert problem.score(solve(problem, Search(iterations=200)).tours).reward == best
    assert reward_bound(problem) == pytest.approx(best)
    monkeypatch.setattr(exact, "MOST_TASKS", 0)
    assert best <= reward_bound(replace(problem)) < math.inf
