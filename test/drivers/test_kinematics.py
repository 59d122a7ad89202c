import math

import pytest

from fleet_design.drivers.kinematics import (
    DifferentialDrive,
    Multirotor,
    Pose,
    Velocity,
)
from fleet_design.vehicle import vehicle_of
from support import robot_type

AGV, UAV = robot_type(), robot_type(kind="aerial")
DRIVE, ROTOR = vehicle_of(AGV).motion, vehicle_of(UAV).motion


def run(body, command, seconds):
    for _ in range(round(seconds / 0.01)):
        body.step(command, 0.01)
    return body


def test_a_drive_accelerates_at_its_limit_and_cannot_go_sideways_or_up():
    body = run(DifferentialDrive(Pose(), DRIVE), Velocity(9, 9, 9), 1)
    assert body.velocity == pytest.approx((DRIVE.acceleration, 0, 0, 0))
    assert body.pose == pytest.approx((DRIVE.acceleration / 2, 0, 0, 0))


def test_a_steady_turn_is_a_circle():
    steady = Velocity(1, turn=math.pi / 4)  # half a circle in 4 s, of radius 4 / π
    body = run(DifferentialDrive(Pose(), DRIVE, steady), steady, 4)
    assert body.pose[:2] == pytest.approx((0, 8 / math.pi), abs=1e-4)


def test_a_multirotor_takes_commands_in_its_own_frame():
    body = run(Multirotor(Pose(z=5, yaw=math.pi / 2), ROTOR), Velocity(forward=9), 1)
    assert body.pose.position == pytest.approx((0, ROTOR.acceleration / 2, 5))


def test_the_ground_stops_a_multirotor():
    body = run(Multirotor(Pose(z=1), ROTOR), Velocity(up=-2), 3)
    assert (body.pose.z, body.velocity.speed) == (0, 0)


def test_a_frame_and_its_inverse_cancel():
    origin, local = Pose(3, 4, 1, math.pi / 2), Pose(1, 0, 2, 0.5)
    assert origin.compose(local) == pytest.approx((3, 5, 3, 0.5 + math.pi / 2))
    assert origin.inverse().compose(origin.compose(local)) == pytest.approx(local)
