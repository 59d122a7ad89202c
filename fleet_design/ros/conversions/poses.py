"""Poses and velocities."""

import math

from geometry_msgs import msg as geometry

from fleet_design.drivers.kinematics import Pose, Velocity, clamp, rotate


def pose_from_msg(pose: geometry.Pose) -> Pose:
    return _level(pose.position, pose.orientation)


def pose_from_transform(transform: geometry.Transform) -> Pose:
    return _level(transform.translation, transform.rotation)


def _level(at: geometry.Point | geometry.Vector3, q: geometry.Quaternion) -> Pose:
    yaw = math.atan2(2 * (q.w * q.z + q.x * q.y), 1 - 2 * (q.y * q.y + q.z * q.z))
    return Pose(at.x, at.y, at.z, yaw)


def tilted(velocity: Velocity, orientation: geometry.Quaternion) -> Velocity:
    """A velocity of the level frame, in the frame of a body that is rolled and pitched."""
    q = orientation
    roll = math.atan2(2 * (q.w * q.x + q.y * q.z), 1 - 2 * (q.x * q.x + q.y * q.y))
    pitch = math.asin(clamp(2 * (q.w * q.y - q.z * q.x), 1.0))
    up, forward = rotate(velocity.up, velocity.forward, -pitch)
    left, up = rotate(velocity.left, up, -roll)
    return Velocity(forward, left, up, velocity.turn)


def pose_to_msg(pose: Pose) -> geometry.Pose:
    return geometry.Pose(
        position=geometry.Point(x=float(pose.x), y=float(pose.y), z=float(pose.z)),
        orientation=geometry.Quaternion(z=math.sin(pose.yaw / 2), w=math.cos(pose.yaw / 2)),
    )


def velocity_from_msg(twist: geometry.Twist) -> Velocity:
    return Velocity(twist.linear.x, twist.linear.y, twist.linear.z, twist.angular.z)


def velocity_to_msg(velocity: Velocity) -> geometry.Twist:
    x, y, z, turn = map(float, velocity)
    return geometry.Twist(linear=geometry.Vector3(x=x, y=y, z=z), angular=geometry.Vector3(z=turn))
