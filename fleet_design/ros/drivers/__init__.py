"""The dispatcher's drivers: `nav2`, `velocity` and `setpoint` on ROS, and `vda5050` on MQTT."""

from rclpy.node import Node

from fleet_design.model import InputError, RobotType
from fleet_design.ros.drivers.link import Link, RosDriver
from fleet_design.ros.drivers.setpoint import RosSetpointDriver
from fleet_design.ros.drivers.vehicle import VehicleDriver
from fleet_design.ros.drivers.velocity import RosVelocityDriver
from fleet_design.vehicle import vehicle_of

__all__ = ["Link", "RosDriver", "VehicleDriver", "check_kind", "make_ros_driver"]


def check_kind(robot_type: RobotType, link: Link) -> None:
    if link.driver != "velocity" and (link.driver == "setpoint") != robot_type.is_aerial:
        cause = f"the {link.driver} driver is not for {robot_type.kind} robots"
        raise InputError.at(f"robot type {robot_type.name!r}", cause)


def make_ros_driver(node: Node, robot_type: RobotType, link: Link) -> RosDriver:
    if link.driver == "velocity":
        return RosVelocityDriver(node, link, robot_type)
    if link.driver == "setpoint":
        return RosSetpointDriver(node, link, robot_type)
    try:
        from fleet_design.ros.drivers.nav2 import Nav2Driver
    except ModuleNotFoundError as error:
        cause = f"the nav2 driver needs the package {error.name}"
        raise InputError.at(f"robot type {robot_type.name!r}", cause) from error
    return Nav2Driver(node, link, vehicle_of(robot_type).motion)
