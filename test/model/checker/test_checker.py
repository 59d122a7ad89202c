"""Each test breaks one rule of a plan that was worked out on paper."""

import math
from dataclasses import replace

import pytest

from fleet_design.model import Plan, RobotPlan, Stop, Task, Unserved, Waypoint
from fleet_design.model.checker import check
from support import mission, robot_type

# 5 m out at 1 m/s, wait until 8 s, serve for 2 s, 5 m home: 15 s.
TASK = Task("a", (3, 4), release=8, deadline=9, service_time=2, reward=3)
ROBOT = RobotPlan(
    "rover_1",
    "rover",
    15,
    (Stop("a", 5, 8),),
    (Waypoint(0, 0, 0, 0), Waypoint(3, 4, 0, 5, "a"), Waypoint(0, 0, 0, 15)),
)
PLAN = Plan(reward=3, cost=10, robots=(ROBOT,), unserved=())


def found(plan=PLAN, task=TASK, budget=10, **type_fields):
    asked = mission([task], [robot_type(**type_fields)], budget=budget)
    return "\n".join(map(str, check(asked, plan)))


def with_robot(**fields):
    return replace(PLAN, robots=(replace(ROBOT, **fields),))


def test_accepts_the_plan_with_every_limit_just_met():
    assert found(task=replace(TASK, deadline=8), battery=15, max_count=1) == ""


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"speed": 0.5}, "is at waypoint 1 at 5 s, but cannot be before 10 s"),
        ({"stop_time": 1}, "cannot be before 6 s"),
        ({"battery": 14}, "takes 15 s, but its battery lasts 14 s"),
        ({"max_count": 0}, "1 are deployed, but max_count is 0"),
        ({"budget": 9}, "10 is over the budget of 9"),
        ({"owned": 1}, "cost: is 10, but the fleet costs 0"),
        ({"operating_cost": 0.2}, "13 is over the budget of 10"),
        ({"depot": (1, 0)}, "does not start at its depot (1, 0)"),
        ({"end_depot": (1, 0)}, "does not end at its depot (1, 0)"),
        ({"name": "other"}, "the mission has no type 'rover'"),
        ({"kind": "aerial", "climb_speed": 1}, "at a height of 0 m, not 10 m"),
    ],
)
def test_catches_a_plan_that_the_catalogue_does_not_allow(fields, message):
    assert message in found(**fields)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"requirements": ["lift"]}, "lacks 'lift' for task 'a'"),
        ({"position": (3, 5), "tolerance": 0.5}, "stops 1 m from task 'a'"),
        ({"release": 0, "deadline": 7}, "at 8 s, after its deadline of 7 s"),
        ({"release": 8.5}, "before its arrival or the release"),
        ({"service_time": 3}, "cannot be before 16 s"),
        ({"reward": 2}, "reward: is 3, but the served tasks give 2"),
        ({"id": "b"}, "task 'a': is not in the mission"),
    ],
)
def test_catches_a_plan_that_the_task_does_not_allow(fields, message):
    assert message in found(task=replace(TASK, **fields))


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        (replace(PLAN, robots=(ROBOT, ROBOT)), "(served: 2, listed: 0)"),
        (replace(PLAN, robots=(ROBOT, ROBOT)), "2 robots have this name"),
        (replace(PLAN, robots=()), "(served: 0, listed: 0)"),
        (replace(PLAN, unserved=(Unserved("a", "traded_off", ""),)), "(served: 1, listed: 1)"),
        (replace(PLAN, bound=2), "is below the plan's own reward"),
        (replace(PLAN, cost=math.nan), "cost: is nan"),
        (with_robot(name="1st rover"), "not a valid ROS namespace"),
        (with_robot(duration=12), "its duration is 12 s, but its tour takes 15 s"),
        (with_robot(stops=()), "is bought but serves no task"),
        (with_robot(stops=(Stop("a", 4, 8),)), "arrives at task 'a' at 4 s"),
        (with_robot(waypoints=()), "not the tasks marked on its waypoints"),
        (with_robot(waypoints=(Waypoint(math.nan, 0, 0, 0, "a"),)), "not a finite number"),
    ],
)
def test_catches_a_plan_that_contradicts_itself(plan, message):
    assert message in found(plan)


def test_a_climb_takes_time():
    way = (
        Waypoint(0, 0, 0, 0),
        Waypoint(3, 4, 10, 5, "a"),  # 10 m up at 1 m/s
        Waypoint(0, 0, 0, 15),
    )
    assert "cannot be before 10 s" in found(with_robot(waypoints=way), kind="aerial", climb_speed=1)
