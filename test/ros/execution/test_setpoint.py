"""The setpoint driver against a stand-in for MAVROS and its autopilot."""

import math
from functools import partial

import pytest
from rclpy.qos import qos_profile_sensor_data
from sensor_msgs.msg import BatteryState

pytest.importorskip("mavros_msgs")

from driver_bench import NAMESPACE, Bench
from mavros_server import ARDUPILOT, PX4, UNKNOWN, MavrosServer

from execution_support import drone, planned
from fleet_design.drivers.kinematics import Pose
from fleet_design.model import Task
from ros_support import wait_for

HOP = (0, 0, 0), (0, 0, 3), (2, 0, 3), (2, 0, 0)


def aircraft(stage, mode, **keys):
    server = stage.add("mavros", partial(MavrosServer, mode=mode), NAMESPACE)
    return server, Bench(stage, drone(), [server], driver="setpoint", **{"origin": Pose()} | keys)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({}, "drone_1: set its `origin`"),
        (
            {"aerial.origin": [0.0] * 4},
            "drone_1 is 50.0 m from its parking place: move it, or mend",
        ),
    ],
)
def test_an_aircraft_that_would_fly_somewhere_else_does_not_start(stage, keys, cause):
    """It stands at the depot, 50 m east, where its autopilot has put the origin of `map`."""
    server = stage.add("mavros", partial(MavrosServer, mode=PX4), "/drone_1/mavros")
    stage.on_executor(stage.nodes[-1].create_timer, 0.05, partial(server.step, 0.05))
    stage.publish(*planned([[Task("t", (60, 0))]], [drone()], depot=(50, 0)))
    stage.dispatcher(use_sim_time=False, ready_timeout=0.5, **{"aerial.driver": "setpoint"} | keys)
    wait_for(lambda: cause in stage.finish().message, cause)
    assert server.is_landed


@pytest.mark.parametrize("mode", [PX4, ARDUPILOT, UNKNOWN])
@pytest.mark.parametrize("drift", [-1.0, 1.0])
def test_it_has_landed_when_it_is_down_wherever_the_ground_is(stage, mode, drift):
    server, bench = aircraft(stage, mode)
    heights = []
    bench.clear = lambda: heights.append((bench.driver.sample.pose.z, server.is_landed)) or math.inf
    bench.ready().go(*HOP)
    wait_for(lambda: server.position[2] > 2)
    server.ground = drift
    assert bench.outcome().kind == "arrived"
    assert server.is_landed
    assert server.position == pytest.approx([2, 0, drift], abs=0.25)
    assert bench.driver.sample.pose.z == pytest.approx(0, abs=0.05)
    top = heights.index(max(heights))
    assert all(height > 0.5 for height, is_landed in heights[top:] if not is_landed)
    bench.let_pass(2)
    assert server.is_landed

    assert bench.go((2, 0, 0), (2, 0, 3)).outcome().kind == "arrived"
    assert server.position[2] - drift == pytest.approx(3, abs=0.3)


def test_ardupilot_is_told_to_take_off_once_it_is_armed_and_traffic_allows(stage):
    server, bench = aircraft(stage, ARDUPILOT)
    server.is_armed = False
    bench.ready().go(*HOP[:3]).let_pass(3)
    bench.clear = 0.0
    bench.let_pass(0.5)
    server.is_armed = True
    bench.let_pass(3)
    assert not server.take_offs
    bench.clear = math.inf
    assert bench.outcome().kind == "arrived"
    assert set(server.take_offs) == {3}


def test_a_take_off_that_is_refused_is_named(stage):
    server, bench = aircraft(stage, ARDUPILOT)
    server.may_take_off = False
    outcome = bench.ready().go(*HOP).outcome()
    assert outcome == ("failed", "ArduPilot refuses to take off (MAV_RESULT 4)")


def test_an_idle_driver_does_not_cancel_an_operator_s_take_off(stage):
    server, bench = aircraft(stage, ARDUPILOT)
    bench.ready()
    stage.on_executor(server.take_off, 5)
    wait_for(lambda: server.position[2] > 4.5)


@pytest.mark.parametrize(("chosen", "charge"), [("", 0.5), ("id0", 0.75)])
def test_of_several_batteries_the_lowest_counts_or_the_one_that_is_named(
    ros, stage, chosen, charge
):
    _, bench = aircraft(stage, PX4, battery=chosen)
    publisher = ros.node.create_publisher(BatteryState, "/robot/battery", qos_profile_sensor_data)
    wait_for(publisher.get_subscription_count)

    def burst():
        for location, share in (("", 0.25), ("id0", 0.75), ("id1", 0.5), ("id2", 1.0)):
            publisher.publish(BatteryState(location=location, percentage=share))

    wait_for(lambda: stage.on_executor(burst) or bench.driver.charge == charge)
