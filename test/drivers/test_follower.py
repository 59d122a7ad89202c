import math
from collections import deque

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet_design.drivers.driver import Sample, SetpointDriver, VelocityDriver
from fleet_design.drivers.kinematics import DifferentialDrive, Multirotor, Pose, Velocity
from fleet_design.travel import polyline
from fleet_design.vehicle import vehicle_of
from support import robot_type

AGV, UAV = robot_type(), robot_type(kind="aerial")
DRIVE, ROTOR = vehicle_of(AGV).motion, vehicle_of(UAV).motion

coordinates = st.integers(-40, 40).map(lambda tenths: tenths / 10)
corners = st.lists(st.tuples(coordinates, coordinates), min_size=1, max_size=4)


def follow(body, path, speed, clear_up_to=math.inf, delay=0):
    """The poses at 10 Hz until the leg ends, or for 100 s. Commands arrive `delay` steps late."""
    commands = deque([Velocity()] * delay)
    driver = VelocityDriver(commands.append, UAV if isinstance(body, Multirotor) else AGV)
    driver.go(path, lambda *_: speed)
    poses = []
    while len(poses) < 1000:
        driver.sample = Sample(body.pose, body.velocity.speed)
        if driver.step(0, clear_up_to - body.pose.x):
            break
        body.step(commands.popleft(), 0.1)
        poses.append(body.pose)
    return poses


@settings(max_examples=40)
@given(corners, st.sampled_from([0.3, 1, 2.5]), st.floats(-3, 3), st.booleans(), st.booleans())
def test_any_path_is_followed_closely_to_its_end(corners, speed, yaw, flies, is_delayed):
    height = 5.0 if flies else 0.0
    path = [(x, y, height) for x, y in [(0, 0), *corners]]
    body = (Multirotor if flies else DifferentialDrive)(
        Pose(0, 0, height, yaw), ROTOR if flies else DRIVE
    )
    poses = follow(body, path, speed, delay=int(is_delayed))
    assert math.dist(body.pose.position, path[-1]) < 0.15
    assert max((polyline.distance(pose.position, path) for pose in poses), default=0) < 0.15


@pytest.mark.parametrize("angle", [0.1, 0.3, 0.8, 1.5, 2.5])
def test_a_drive_does_not_cut_a_corner(angle):
    path = [(0, 0, 0), (5, 0, 0), (5 + 5 * math.cos(angle), 5 * math.sin(angle), 0)]
    for x, y, *_ in follow(DifferentialDrive(Pose(), DRIVE), path, 1.5):
        inside = min(y, y * math.cos(angle) - (x - 5) * math.sin(angle))
        assert inside < 0.025


@pytest.mark.parametrize("body", [DifferentialDrive(Pose(), DRIVE), Multirotor(Pose(z=5), ROTOR)])
def test_a_robot_halts_where_the_way_stops_being_clear(body):
    poses = follow(body, [body.pose.position, (20, 0, body.pose.z)], 2, clear_up_to=6)
    assert max(pose.x for pose in poses) == pytest.approx(6, abs=0.02)


def test_a_straight_leg_loses_little_to_starting_and_stopping():
    seconds = len(follow(DifferentialDrive(Pose(), DRIVE), [(0, 0, 0), (10, 0, 0)], 1)) / 10
    assert 10 < seconds < 11.7


def test_an_aircraft_that_is_not_armed_is_never_sent_far_nor_left_with_a_take_off():
    setpoints = []
    driver = SetpointDriver(setpoints.append, UAV)
    driver.sample = Sample(Pose(1, 2, 0, 0.5))
    driver.go([(1, 2, 0), (1, 2, 30), (50, 2, 30)], lambda *_: 1.5)
    for _ in range(100):
        assert driver.step(0, math.inf) is None
    driver.stop()
    assert set(setpoints[:-1]) == {(1, 2, 1.5, 0.5)}
    assert setpoints[-1] == (1, 2, 0, 0.5)
