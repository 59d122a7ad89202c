"""Drivers for robots on ROS: `nav2`, `velocity` and `setpoint`."""

from rclpy.node import Node

from fleet_design.model import InputError, RobotType
from fleet_design.ros.drivers.link import Link, RosDriver
from fleet_design.ros.drivers.setpoint import RosSetpointDriver
from fleet_design.ros.drivers.velocity import RosVelocityDriver

__all__ = ["Link", "RosDriver", "make_driver"]


def make_driver(node: Node, robot_type: RobotType, link: Link) -> RosDriver:
    if link.driver == "velocity":
        return RosVelocityDriver(node, link, aerial=robot_type.is_aerial)
    place = f"robot type {robot_type.name!r}"
    if (link.driver == "setpoint") != robot_type.is_aerial:
        raise InputError.at(place, f"the {link.driver} driver is not for {robot_type.kind} robots")
    if link.driver == "setpoint":
        return RosSetpointDriver(node, link)
    try:
        from fleet_design.ros.drivers.nav2 import Nav2Driver
    except ModuleNotFoundError as error:
        raise InputError.at(place, f"the nav2 driver needs the package {error.name}") from error
    return Nav2Driver(node, link)
