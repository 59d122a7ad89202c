import math
from dataclasses import replace

import pytest
from builtin_interfaces.msg import Time
from std_msgs.msg import Header

import support
from fleet_design.model import Plan, RobotPlan, Stop, Unserved, Waypoint
from fleet_design.ros.conversions import (
    path_to_msg,
    planned_mission_from_msg,
    planned_mission_to_msg,
)

ROBOT = RobotPlan(
    "rover_1",
    "rover",
    duration=5,
    stops=(Stop("t1", 2.5, 2.5),),
    waypoints=(Waypoint(0, 0, 0, 0), Waypoint(0, 2.5, 0, 2.5, "t1"), Waypoint(0, 0, 0, 5)),
)
PLAN = Plan(reward=1, cost=10, robots=(ROBOT,), unserved=(Unserved("t2", "battery", "too far"),))
CHARGING = replace(
    ROBOT,
    stops=(Stop("", 1, 2, 3, "charge", "c"), Stop("t1", 4, 4, 5)),
    waypoints=(Waypoint(0, 1, 0, 1, stop=0), Waypoint(0, 2.5, 0, 4, "t1", 1)),
)
SHIFT = replace(PLAN, robots=(CHARGING,), chargers={"c": 2}, cost_bound=0, robots_bound=0)


@pytest.mark.parametrize(
    "plan",
    [PLAN, SHIFT, replace(PLAN, bound=0.0), replace(PLAN, bound=1, optimal=True, time_margin=0.2)],
)
def test_a_plan_and_its_mission_survive_the_trip(plan):
    mission = support.mission([(0, 2.5), (900, 0)], map=support.grid(".# .."))
    message = planned_mission_to_msg(mission, plan, Header())
    assert (message.plan.served, message.plan.budget) == (1, 10)
    assert planned_mission_from_msg(message) == (mission, plan)


def test_a_path_is_stamped_with_arrivals_and_faces_the_way_ahead():
    poses = path_to_msg(ROBOT, Header(stamp=Time(sec=100), frame_id="map")).poses
    assert [pose.header.stamp for pose in poses] == [
        Time(sec=100),
        Time(sec=102, nanosec=500_000_000),
        Time(sec=105),
    ]
    assert {pose.header.frame_id for pose in poses} == {"map"}
    turns = [pose.pose.orientation for pose in poses]
    yaws = [math.degrees(2 * math.atan2(turn.z, turn.w)) for turn in turns]
    assert yaws == pytest.approx([90, -90, -90])


def test_an_arrival_past_the_end_of_ros_time_is_stamped_with_that_end():
    slow = replace(ROBOT, waypoints=(Waypoint(0, 0, 0, 1e12),))
    (pose,) = path_to_msg(slow, Header(stamp=Time(sec=100))).poses
    assert pose.header.stamp.sec == 2**31 - 2
