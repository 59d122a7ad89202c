import json
import math
from dataclasses import replace

import numpy as np
import pytest

from fleet_design.formats import load_plan, plan_to_dict, save_plan
from fleet_design.model import Plan, RobotPlan, Stop, Unserved, Waypoint

WAYPOINTS = (Waypoint(0, 0, 0, 0), Waypoint(np.float32(3), 4, 0, 5 / 3, "007"))
PLAN = Plan(
    reward=np.float64(1),
    cost=10.5,
    robots=(RobotPlan("rover_1", "rover", 10, (Stop("007", 5 / 3, 2),), WAYPOINTS),),
    unserved=(Unserved("Tür", "deadline", "too far"),),
    bound=2,
    optimal=np.True_,
    time_margin=0.2,
)


def test_a_saved_plan_reads_back_the_same_to_the_last_bit(tmp_path):
    save_plan(PLAN, path := tmp_path / "plan.json")
    assert load_plan(path) == PLAN
    assert json.loads(path.read_text("utf-8")) == plan_to_dict(PLAN)
    assert '\n        {"x": 0, "y": 0, "z": 0, "time": 0},\n' in path.read_text("utf-8")


@pytest.mark.parametrize("bound", [None, math.inf, math.nan])
def test_no_bound_is_null(bound):
    assert plan_to_dict(replace(PLAN, bound=bound))["bound"] is None


def test_a_plan_with_nan_leaves_the_old_file_alone(write):
    save_plan(PLAN, "plan.json")
    with pytest.raises(ValueError, match="JSON"):
        save_plan(replace(PLAN, cost=math.nan), "plan.json")
    assert load_plan("plan.json") == PLAN


def test_the_extra_keys_are_optional_and_those_of_other_tools_ignored(write):
    data = plan_to_dict(PLAN) | {"solver": "theirs"}
    for key in ("format_version", "served", "bound", "optimal", "time_margin"):
        del data[key]
    plan = load_plan(write("plan.json", json.dumps(data)))
    assert plan == replace(PLAN, bound=None, optimal=False, time_margin=0)


def test_all_faults_come_at_once(write, refusal):
    text = """{"reward": NaN, "cost": 1, "robots": [
    {"name": "a", "type": "b", "duration": 1, "stops": {},
     "waypoints": [{"x": 0, "y": 0, "time": 0},
                   {"x": 0, "time": 0}]}],
    "unserved": [{"task": "t", "reason": "tired"}]}"""
    lines = refusal(load_plan, write("p.json", text)).splitlines()
    assert lines[:3] == [
        "p.json:1: reward: must be a number, not nan",
        "p.json:2: robot 'a', stops: must be a list, not a mapping",
        "p.json:4: robot 'a', waypoints[1], y: is missing",
    ]
    assert lines[3].startswith("p.json:5: unserved[0], reason: must be no_capable_type, ")


def test_a_newer_version_is_refused(write, refusal):
    message = refusal(load_plan, write("p.json", '{"format_version": 4}'))
    assert message.endswith("is 4, but this release reads up to 3; upgrade fleet_design")
