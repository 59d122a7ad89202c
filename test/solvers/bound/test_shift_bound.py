import math
from dataclasses import replace

import pytest

from benchmarks.shifts.missions import mixed_mission, plant_mission
from fleet_design.model import Charger, Flow, Task
from fleet_design.planning import prepare
from fleet_design.solvers import Search, solve
from fleet_design.solvers.bound import least_fleet, reward_bound
from support import mission, robot_type


def assert_no_plan_beats_the_bounds(asked):
    problem = prepare(asked).problem
    tours = solve(problem, Search(iterations=500)).tours
    reward, cost, *_ = problem.score(tours)
    assert reward <= reward_bound(problem) + 1e-9
    least = least_fleet(problem, reward, 2 * cost)
    assert least.cost <= cost + 1e-9
    assert least.robots <= len(tours)


@pytest.mark.parametrize("seed", range(45))
def test_any_mix_of_rules(seed):
    assert_no_plan_beats_the_bounds(mixed_mission(seed, task_count=14 if seed % 5 == 0 else None))


@pytest.mark.parametrize("budget", [50, 90, math.inf])
def test_loads_that_go_one_at_a_time(budget):
    assert_no_plan_beats_the_bounds(replace(plant_mission(0.5, 80, 4), budget=budget))


def shuttle(robot, **fields):
    """400 transports of 30 m, and as far back for each, in a shift of 4,100 s."""
    flow = Flow((0, 0), (30, 0), per_hour=360, within=100)
    return prepare(mission([], [robot], flows=[flow], shift=4100, **fields)).problem


def test_the_empty_way_back_counts():
    tug = robot_type(capacity=1, battery=math.inf)
    assert least_fleet(shuttle(tug, budget=1000), 400, 1000) == (60, 6)  # 24,000 s of driving
    assert reward_bound(shuttle(tug, budget=20)) == 2 * 4100 // 60


def test_charging_takes_time_and_slots():
    # Each second of driving past the first 1,000 s takes another at a charger. Then a robot drives
    # 2,550 s, ten are needed, and their 14,000 s of charging fill four slots.
    tug = robot_type(capacity=1, battery=1000, charge_time=1000)
    problem = shuttle(tug, budget=1000, chargers=[Charger("c", (0, 0), cost=1)])
    assert least_fleet(problem, 400, 1000) == (104, 10)


def test_loads_from_the_depot_need_room_or_reloads():
    tasks = [Task(f"t{n}", (1, 0), load=2) for n in range(12)]
    for reload_time, robots in [(None, 5), (0, 1)]:
        types = [robot_type(capacity=5, reload_time=reload_time)]
        assert least_fleet(prepare(mission(tasks, types, budget=99)).problem, 12, 60)[1] == robots
