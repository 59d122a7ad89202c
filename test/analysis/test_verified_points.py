"""`verify` wherever it is offered. Two carts of different skills must work at one point in turn."""

import threading

import pytest

from fleet_design import design, load_plan, save_mission, simulate, sweep, sweep_demand
from fleet_design.cli import main
from fleet_design.model import Flow, Task
from support import mission, robot_type

TYPES = [robot_type(skill, capabilities=skill, radius=0.4) for skill in ("lift", "scan")]
TASKS = [Task(t.name, (6, 0), requirements=t.name, deadline=14, service_time=20) for t in TYPES]
ONE_SPOT = mission(TASKS, TYPES, budget=20)
QUICK = {"iterations": 100, "threads": 1}


def test_design_promises_only_what_traffic_allows(caplog):
    caplog.set_level("INFO")
    assert design(ONE_SPOT, **QUICK).served == 2
    plan = design(ONE_SPOT, verify=True, **QUICK)
    assert (plan.served, simulate(ONE_SPOT, plan).is_clean) == (1, True)
    assert "Traffic cost 1 task" in caplog.text


def test_a_cancelled_verification_gives_no_plan():
    (cancel := threading.Event()).set()
    with pytest.raises(InterruptedError):
        design(ONE_SPOT, verify=True, cancel=cancel, **QUICK)


def test_a_sweep_shows_where_another_robot_only_queues():
    found = sweep(ONE_SPOT, [10, 20], cover=1, verify=True, **QUICK)
    assert [(p.plan.served, p.unverified.served) for p in found.points] == [(1, 1), (1, 2)]
    assert found.cover.plan is None
    assert "without it, 20 would do" in found.cover.detail


def test_a_demand_is_verified():
    flow = Flow((0, 4), (6, 0), per_hour=60, within=60, end=100)
    asked = mission([], [robot_type(radius=0.4, battery=500)], flows=[flow], shift=300)
    (point,) = sweep_demand(asked, [1], verify=True, **QUICK).points
    assert (point.plan.served, point.unverified.served) == (2, 2)
    assert simulate(point.mission, point.plan).is_clean


def test_the_commands_say_what_traffic_cost(tmp_path, capsys):
    save_mission(ONE_SPOT, path := tmp_path / "mission.yaml")
    options = [str(path), "--verify", "--iterations", "100", "--output", str(tmp_path / "out.json")]
    assert main(["plan", *options]) == 0
    assert load_plan(tmp_path / "out.json").served == 1
    assert "Traffic cost 1 task" in capsys.readouterr().out
    assert main(["sweep", *options, "--budgets", "20"]) == 0
    assert "2 tasks, 2 robots" in capsys.readouterr().out
