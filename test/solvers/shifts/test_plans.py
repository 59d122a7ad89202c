"""The plans keep every rule, and are the best where that is known."""

import math
from dataclasses import replace

import pytest

from benchmarks.shifts.brute_force import brute_force, compare
from benchmarks.shifts.missions import crowded_mission, mixed_mission, plant_mission
from fleet_design.model import Charger, Flow, Task
from fleet_design.planning import assemble, prepare
from fleet_design.solvers import Search, shifts
from support import mission, robot_type


def plan_of(made, iterations=3000):
    instance = prepare(made)
    solution = shifts.solve(instance.problem, Search(iterations=iterations))
    assert instance.problem.is_feasible(solution.tours)
    return assemble(instance, solution, with_bound=False)  # which runs the plan checker


@pytest.mark.parametrize("seed", range(10))
def test_a_tiny_mission_gets_the_plan_that_brute_force_finds(seed):
    problem = prepare(mixed_mission(seed)).problem
    tours = shifts.solve(problem, Search(iterations=10_000)).tours
    assert problem.is_feasible(tours)
    assert compare(problem.score(tours), problem.score(brute_force(problem))) == 0


@pytest.mark.parametrize("seed", range(24))
@pytest.mark.parametrize("draw", [mixed_mission, crowded_mission])
def test_any_mix_of_rules_gives_a_valid_plan(draw, seed, caplog):
    plan_of(draw(seed, (10, 25, 60, 120)[seed % 4]), iterations=300)
    assert not caplog.records


def test_a_chain_of_chargers_reaches_a_far_task_and_charges_no_more_than_it_must():
    rover = robot_type(battery=100, charge_time=50, idle_drain=0)
    chargers = [Charger(f"c{x}", (x, 0)) for x in (80, 160, 240, 320, 400)]
    (robot,) = plan_of(mission([(440, 0)], [rover], chargers=chargers)).robots
    assert [stop.kind for stop in robot.stops] == ["charge"] * 5 + ["task"] + ["charge"] * 5
    assert robot.duration == pytest.approx(880 + (880 - 100) / 2)


def test_a_long_wait_is_spent_at_a_charger_where_it_drains_nothing():
    rover = robot_type(battery=60, charge_time=10)
    tasks = [Task("early", (10, 0), deadline=10), Task("late", (20, 0), release=500)]
    (robot,) = plan_of(mission(tasks, [rover], chargers=[Charger("c", (15, 0))])).robots
    assert [stop.kind for stop in robot.stops] == ["task", "charge", "task"]


@pytest.mark.parametrize(("price", "slots"), [(1, 1), (0, 2)])
def test_robots_queue_for_a_slot_only_if_a_second_has_a_price(price, slots):
    types = [
        robot_type(name, capabilities={name}, battery=100, charge_time=50, idle_drain=0)
        for name in "ab"
    ]
    tasks = [Task(name, (150, 0), requirements={name}) for name in "ab"]
    chargers = [Charger("c", (80, 0), cost=price)]
    plan = plan_of(mission(tasks, types, chargers=chargers, end_depot=(160, 0), budget=100))
    assert (plan.served, dict(plan.chargers)) == (2, {"c": slots})


def test_robots_that_charge_where_they_load_still_take_turns(caplog):
    tug = robot_type(battery=300, charge_time=60, capacity=2)
    flow = Flow((0, 0), (40, 0), per_hour=150, within=200)
    chargers = [Charger("c", (0, 0), slots=1)]
    made = mission([], [tug], flows=[flow], chargers=chargers, shift=3600, budget=math.inf)
    assert plan_of(made, iterations=200).served == len(made.all_tasks)
    assert not caplog.records


def test_a_task_without_reward_is_served_only_if_that_is_free():
    tasks = [Task("paid", (10, 0)), Task("near", (5, 0), reward=0), Task("off", (5, 9), reward=0)]
    plan = plan_of(mission(tasks, [robot_type(distance_cost=0.01)], budget=100))
    assert [each.task for each in plan.unserved] == ["off"]


def test_a_budget_too_small_for_a_long_shift_is_kept_and_well_used():
    whole = plant_mission(hours=3, per_hour=80, places=8)
    full = plan_of(whole)
    plan = plan_of(replace(whole, budget=math.floor(full.cost / 2)))
    assert full.served == len(whole.all_tasks)
    assert plan.served / full.served > len(plan.robots) / len(full.robots)
