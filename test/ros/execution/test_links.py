"""How robots are configured, and what their drivers make of the messages."""

import math
from pathlib import Path

import pytest
import yaml
from geometry_msgs.msg import PoseStamped, Quaternion
from nav_msgs.msg import Odometry
from rclpy.qos import qos_profile_sensor_data

from execution_support import drone, east_and_west, planned
from fleet_design.drivers.kinematics import Pose, Velocity
from fleet_design.model import InputError, Task
from fleet_design.ros.conversions.poses import pose_from_msg, pose_to_msg, tilted
from fleet_design.ros.dispatcher.parameters import SETTINGS
from ros_support import wait_for


def repeat(ros, topic, message):
    publisher = ros.node.create_publisher(type(message), topic, qos_profile_sensor_data)
    ros.node.create_timer(0.02, lambda: publisher.publish(message))


def test_the_parameter_file_lists_every_default():
    file = Path(__file__).parents[3] / "config" / "dispatcher.yaml"
    listed = yaml.safe_load(file.read_text())["/**/dispatcher"]["ros__parameters"]
    del listed["ground"], listed["aerial"]
    listed |= {f"vda5050.{key}": value for key, value in listed.pop("vda5050").items()}
    assert listed == {name: setting.default for name, setting in SETTINGS.items()}


def test_every_bad_key_is_refused_at_once(stage):
    keys = {
        "ground.driver": "nav3",
        "robots.a.name_space": "x",
        "robots.a.namespace": "no spaces",
        "types.b.origin": [1.0, 2.0],
        "types.b.stamped": "yes",
        "robots.a.vehicle": 17,
    }
    with pytest.raises(InputError) as refusal:
        stage.dispatcher(**keys)
    assert {fault.place for fault in refusal.value.faults} == {f"parameter {key}" for key in keys}


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"ground.namespace": "one"}, "rover_1 and rover_2: share the namespace /one"),
        ({"ground.driver": "setpoint"}, "the setpoint driver is not for ground robots"),
        ({"ground.driver": "vda5050"}, "parameter vda5050.broker: is needed"),
        ({}, "rover_1: /rover_1/odom is in the frame 'odom', not 'map': set the robot's `origin`"),
        ({"use_sim_time": True}, "no time on /clock"),
    ],
)
def test_what_cannot_work_is_named_and_nothing_starts(ros, stage, keys, cause):
    odometry = Odometry()
    odometry.header.frame_id = "odom"
    repeat(ros, "/rover_1/odom", odometry)
    stage.publish(*east_and_west())
    stage.dispatcher(**{"use_sim_time": False, "ready_timeout": 0.2} | keys)
    wait_for(lambda: cause in stage.finish().message, cause)
    assert "running" not in {status.state for status in stage.statuses}


def test_setpoints_are_in_the_autopilot_s_own_frame(ros, stage):
    """The autopilot started at (10, 0), a quarter turn from the map, and hovers at the depot."""
    repeat(ros, "/uav7/local_position/pose", PoseStamped(pose=pose_to_msg(Pose(0, 10, 3))))
    topic = "/uav7/setpoint_position/local"
    setpoints = ros.listen(PoseStamped, topic, qos_profile_sensor_data)
    stage.publish(*planned([[Task("east", (50, 0))]], [drone()]))
    keys = {"driver": "setpoint", "namespace": "/uav7", "origin": [10.0, 0.0, 0.0, math.pi / 2]}
    stage.dispatcher(
        use_sim_time=False, **{f"robots.drone_1.{key}": value for key, value in keys.items()}
    )
    assert pose_from_msg(wait_for(lambda: setpoints)[0].pose) == pytest.approx((0, 10, 3, 0))
    stage.start()
    ahead = wait_for(lambda: [each for each in setpoints if each.pose.position.y < 9.8])[0]
    x, _, z, yaw = pose_from_msg(ahead.pose)
    assert (x, z, yaw) == pytest.approx((0, 3, 0), abs=1e-6)


def test_a_level_velocity_is_turned_into_a_tilted_body_s_frame():
    sin, cos = math.sin(0.15), math.cos(0.15)  # of half the angle
    nose_down, right_wing_down = Quaternion(y=sin, w=cos), Quaternion(x=sin, w=cos)
    assert tilted(Velocity(1), nose_down) == pytest.approx((math.cos(0.3), 0, math.sin(0.3), 0))
    expected = 0, math.cos(0.3), -math.sin(0.3), 0
    assert tilted(Velocity(left=1), right_wing_down) == pytest.approx(expected)
