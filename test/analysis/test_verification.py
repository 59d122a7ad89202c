from dataclasses import replace

import pytest

from fleet_design import design, load_plan, save_plan, simulate
from fleet_design.analysis.verification import VerificationStopped, verified_design
from fleet_design.analysis.verification.allowances import cautious
from fleet_design.analysis.verification.repair import repaired
from fleet_design.model import Flow, Pickup, Task
from fleet_design.model.checker import check
from fleet_design.planning import prepare, tours_of
from support import grid, mission, robot_type

CART = robot_type("cart", cost=1, radius=0.3, battery=300)


def quick(asked, margin):
    return design(asked, time_margin=margin, iterations=200, threads=1)


def verified(given):
    result = verified_design(given, quick)
    assert not check(given, result.plan)
    assert not simulate(given, result.plan).faults
    return result


def test_a_plan_that_runs_clean_is_kept():
    result = verified(mission([(5, 0), (5, 5)], [CART]))
    assert (result.plan, result.runs) == (result.unverified, 1)
    assert result.summary == "The plan ran clean in simulation. Traffic cost nothing."


def test_a_shift_that_would_lose_a_task_is_tried_with_other_tours():
    tasks = [
        Task("a", (5, 0), deadline=12, service_time=5, pickup=Pickup((1, 0))),
        Task("b", (0, 5), release=12, deadline=17.5),
    ]
    given = mission(tasks, [CART], shift=200)

    def unlucky(_, margin):
        """One robot, which is late, but for the allowances that only a second try asks for."""
        return quick(replace(given, prefer="early") if round(1000 * margin) % 25 else given, 0)

    result = verified_design(given, unlucky)
    assert (result.tasks_lost, result.extra_robots) == (0, 1)


def test_a_tour_that_braking_makes_late_gets_another_robot(tmp_path):
    # On paper one robot is at b after 5 + 5 + 7.1 s. It needs 3 s more to stop and turn.
    tasks = [
        Task("a", (5, 0), deadline=9, service_time=5),
        Task("b", (0, 5), release=12, deadline=17.5),
    ]
    result = verified(mission(tasks, [CART]))
    assert (result.tasks_lost, result.extra_robots, result.extra_cost) == (0, 1, 1)
    assert result.summary.endswith("Traffic cost 1 more robot and 1 of the budget.")
    save_plan(result.plan, tmp_path / "plan.json")
    assert load_plan(tmp_path / "plan.json") == result.plan  # or its run would be another


def test_an_allowance_that_buys_a_needless_robot_is_lessened():
    # A long tour gets much allowance at first, with which one battery would not last.
    tasks = [Task("east", (12, 0), service_time=500), Task("west", (-12, 0), service_time=500)]
    rounds = []
    given = mission(tasks, [replace(CART, battery=1110)])
    result = verified_design(given, quick, on_round=rounds.append)
    assert rounds[0] == "run 1, 2 robots, 2 tasks: clean"
    assert (len(result.plan.robots), result.tasks_lost) == (1, 0)
    assert not simulate(given, result.plan).faults


def test_a_late_first_task_does_not_cost_its_whole_tour():
    tasks = [Task("a", (10, 0), deadline=10.5), Task("b", (60, 0), deadline=62), Task("c", (65, 0))]
    given = mission(tasks, [robot_type("cart", battery=1000, max_count=1)])
    run, instance = simulate(given, plan := quick(given, 0.0)), prepare(given)
    starts = {"a": 11.0, "b": 61.0, "c": 66.0}
    seen = tuple(replace(task, actual_start=starts[task.id]) for task in run.status.tasks)
    run = replace(run, status=replace(run.status, tasks=seen))
    (tour,) = repaired(instance, tours_of(instance, plan), run)
    assert 2 in tour.tasks


def test_when_repair_costs_tasks_other_tours_are_tried():
    spots = [(0, 9), (0, -9), (-9, 0), (-7, 7), (-7, -7), (7, 7)]
    tasks = [Task(f"t{n}", at, release=30, deadline=35) for n, at in enumerate(spots)]
    tasks[-1] = replace(tasks[-1], reward=0.9)
    tasks += [Task(name, (9, 0), release=30, deadline=35, service_time=20) for name in "ab"]

    def with_luck(strict, margin):
        """Seven robots earn most with both a and b, which cannot be served at once."""
        if margin != 0.025:
            return quick(strict, margin)
        *others, b = strict.tasks
        return quick(replace(strict, tasks=(*others, replace(b, release=0, deadline=0))), margin)

    given = mission(tasks, [replace(CART, max_count=7)], budget=1000)
    result = verified_design(given, with_luck)
    assert result.plan.reward == pytest.approx(6.9)
    assert not simulate(given, result.plan).faults


def test_of_two_tasks_at_one_place_and_time_one_is_left_out(tmp_path, caplog):
    tasks = [Task(name, (8, 0), release=15, deadline=20, service_time=20) for name in "ab"]
    result = verified(mission(tasks, [CART]))
    assert (result.unverified.served, result.plan.served, len(result.plan.robots)) == (2, 1, 1)
    (left_out,) = result.plan.unserved
    assert (left_out.reason, "traffic" in left_out.detail) == ("traffic", True)
    # Nothing is logged of the runs that were discarded.
    assert [text[:39] for text in caplog.messages] == ["the station at (8, 0) is busy for 160% "]
    save_plan(result.plan, path := tmp_path / "plan.json")
    assert load_plan(path).unserved == (left_out,)
    assert '"format_version": 3' in path.read_text()


def test_a_discarded_run_s_mishaps_are_not_logged_but_a_real_one_s_are(caplog):
    given = mission([(5, 0), (5, 5)], [replace(CART, battery=17.1)])
    simulate(given, quick(given, 0))
    assert caplog.messages
    caplog.clear()
    assert verified_design(given, quick).runs > 1
    assert not caplog.messages


def test_a_task_behind_a_gap_that_only_a_plan_fits_through_is_left_out():
    rows = ["." * 20 + ("." if 17 <= row < 23 else "#") + "." * 20 for row in range(40)]
    site = grid(" ".join(rows), resolution=0.1, origin=(-1, -2))
    result = verified(mission([(2, 0)], [replace(CART, radius=0.295)], map=site))
    assert (result.unverified.served, result.plan.robots) == (1, ())


def test_a_shift_is_planned_with_room_for_the_queue_at_its_station():
    flows = [
        Flow((6, 0), (6, y), per_hour=60, within=45, pickup_time=12, service_time=5, id=f"f{y}")
        for y in (-6, 6)
    ]
    given = mission(robot_types=[replace(CART, capacity=1)], flows=flows, shift=200)
    result = verified(given)
    assert result.plan.served == len(given.all_tasks) == 6


@pytest.mark.parametrize("level", [1, 4, 10])
def test_a_cautious_mission_has_the_same_tasks_with_less_time(level):
    flow = Flow((6, 0), (6, 9), per_hour=40, within=200, pickup_time=10)
    given = mission([Task("a", (5, 0), deadline=60)], [CART], flows=[flow], shift=3600)
    for task, strict in zip(given.all_tasks, cautious(given, level).all_tasks, strict=True):
        assert strict == replace(task, deadline=strict.deadline)
        assert task.deadline - 0.6 * 200 <= strict.deadline < task.deadline


def test_it_can_be_stopped():
    with pytest.raises(VerificationStopped):
        verified_design(mission([(5, 0)], [CART]), quick, should_stop=lambda: True)
