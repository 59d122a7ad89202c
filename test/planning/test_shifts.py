import math
import re
from dataclasses import astuple, replace

import pytest

from fleet_design.formats import plan_to_dict
from fleet_design.model import Charger, Flow, InputError, Lane, Pickup, SiteGraph, Task
from fleet_design.planning import Solution, assemble, design, metres, prepare, tours_of
from fleet_design.planning.unserved import explain_unserved
from fleet_design.solvers.problem import Tour, TourStop
from support import mission, robot_type


def plan_of(*args, **fields):
    return design(mission(*args, **fields), iterations=300, threads=1)


def explain(task, types, **fields):
    (entry,) = explain_unserved(prepare(mission([task], types, **fields)), [])
    return f"{entry.reason}: {entry.detail}"


def test_travel_is_between_places_not_tasks():
    flows = [Flow((5, 0), (0, 5), per_hour=300, within=60)]
    problem = prepare(mission(flows=flows, shift=8 * 3600)).problem
    assert problem.task_count == 2395
    assert problem.vehicles[0].lengths.shape == (4, 4)  # two stations and both ends of a tour


def test_a_uav_lands_to_charge_and_takes_off_again():
    drone = robot_type(kind="aerial", altitude=2, climb_speed=1, battery=40, charge_time=0)
    plan = plan_of([(40, 0)], [drone], chargers=[Charger("c", (30, 0))], end_depot=(60, 0))
    assert [astuple(point)[:4] for point in plan.robots[0].waypoints] == [
        pytest.approx(expected, abs=0.02)
        for expected in [
            (0, 0, 0, 0),
            (0, 0, 2, 2),
            (30, 0, 2, 32),
            (30, 0, 0, 34),  # the swap
            (30, 0, 2, 36),
            (40, 0, 2, 46),
            (60, 0, 2, 66),
            (60, 0, 0, 68),
        ]
    ]
    assert plan.chargers == {"c": 1}


def test_a_plan_that_uses_nothing_of_version_2_is_of_version_1():
    task = Task("a", (5, 0), load=1)
    assert plan_to_dict(plan_of([task], [robot_type(capacity=1)]))["format_version"] == 1
    late = plan_of([replace(task, release=500)], shift=600)
    assert plan_to_dict(late)["format_version"] == 2
    assert (late.robots[0].departure, late.robots[0].duration) == (495, 10)


def test_a_plan_gives_back_its_tours():
    tasks = [Task("a", (30, 0), pickup=Pickup((20, 0), service_time=5)), Task("b", (45, 0))]
    types = [robot_type(battery=60, charge_time=30)]
    instance = prepare(mission(tasks, types, chargers=[Charger("c", (40, 0))]))
    plan = design(instance.mission, iterations=300, threads=1)
    again = assemble(instance, Solution(tours_of(instance, plan)))
    assert (again.robots, again.served, again.chargers) == (plan.robots, 2, {"c": 1})


@pytest.mark.parametrize("most_places", [150, 0], ids=["measured", "too many to measure"])
def test_distance_is_paid_by_the_true_metre_on_slow_lanes(monkeypatch, most_places):
    monkeypatch.setattr(metres, "_MOST_PLACES", most_places)
    lanes = Lane("a", "b", speed_share=0.5), Lane("b", "a", speed_share=0.5)
    graph = SiteGraph({"a": (0, 0), "b": (10, 0)}, lanes)
    plan = plan_of([(10, 0)], [robot_type(distance_cost=1)], graph=graph, budget=60)
    assert (plan.robots[0].duration, plan.cost) == (40, pytest.approx(10 + 20))
    assert plan.cost_bound <= plan.cost


def test_metres_that_the_bound_leaves_out_prove_no_optimum(monkeypatch):
    monkeypatch.setattr(metres, "_MOST_PLACES", 0)
    lanes = Lane("a", "b", speed_share=0.5), Lane("b", "a", speed_share=0.5)
    graph = SiteGraph({"a": (0, 0), "b": (10, 0)}, lanes)
    types = [robot_type("thirsty", distance_cost=1), robot_type("frugal", cost=11)]
    instance = prepare(mission([(10, 0)], types, graph=graph, budget=60))
    tour = Tour(0, 0.0, (TourStop("task", 0, 20.0, 20.0),))
    plan = assemble(instance, Solution((tour,)))
    assert (plan.cost, plan.optimal) == (pytest.approx(30), False)
    assert plan.cost_bound <= 11


@pytest.mark.parametrize("solver", ["paper", "greedy", "random", "milp"])
def test_the_papers_solvers_refuse_each_new_key_by_name(solver):
    with pytest.raises(InputError) as refusal:
        design(mission([(1, 0)], [robot_type(capacity=2)], shift=60), solver=solver)
    assert [fault.place for fault in refusal.value.faults] == ["shift", "capacity"]


def test_a_load_that_fits_no_type():
    reason = explain(Task("a", (1, 0), load=3), [robot_type(capacity=2)])
    assert reason == "capacity: its load is 3, and the largest capable type, 'rover', carries 2"


def test_a_task_that_ends_after_the_shift():
    reason = explain(Task("a", (20, 0)), [robot_type()], shift=30)
    assert reason == "shift: the earliest return is 40.0 s, by 'rover', and the shift ends at 30 s"


def test_a_pickup_that_cannot_be_made_in_time():
    task = Task("a", (1, 0), pickup=Pickup((20, 0), deadline=5))
    assert explain(task, [robot_type()]).startswith("deadline: the earliest pickup is 20.0 s")


@pytest.mark.parametrize("fields", [{}, {"capacity": 1}], ids=["version 1", "version 2"])
def test_a_shift_is_suggested_only_where_it_would_help(fields):
    types = [robot_type(**fields)]
    assert "a `shift` would help" in explain(Task("a", (10, 0), release=200), types)
    assert "shift" not in explain(Task("a", (60, 0), release=200), types)
    with_shift = explain(Task("a", (10, 0), release=200), types, shift=math.inf)
    assert with_shift.startswith("traded_off")


@pytest.mark.parametrize(
    ("positions", "deadline", "expected"),
    [
        ([90], math.inf, "battery: .*no chain of chargers"),
        ([90, 200], math.inf, "battery: .*no chain of chargers"),  # 110 s apart
        ([90, 180], math.inf, "traded_off: .*a slot to charge"),
        ([90, 180], 250, "deadline"),  # 220 s of driving, and over 100 s of charging
    ],
)
def test_battery_means_that_no_chain_of_chargers_helps(positions, deadline, expected):
    chargers = [Charger(f"c{x}", (x, 0)) for x in positions]
    task, types = Task("a", (220, 0), deadline=deadline), [robot_type(charge_time=100)]
    assert re.match(expected, explain(task, types, chargers=chargers))


def test_a_charger_out_of_reach_is_no_help_with_a_long_wait():
    task, types = Task("a", (10, 0), release=200), [robot_type(charge_time=100)]
    assert explain(task, types, chargers=[Charger("far", (500, 0))]).startswith("battery")
    assert explain(task, types, chargers=[Charger("near", (5, 0))]).startswith("traded_off")


def test_a_slot_that_the_budget_cannot_pay_for():
    task, types = Task("a", (60, 0)), [robot_type(charge_time=100)]
    reason = explain(task, types, chargers=[Charger("c", (50, 0), cost=5)], budget=12)
    assert re.match("unaffordable: .* costs 15 .* a slot to charge", reason)
