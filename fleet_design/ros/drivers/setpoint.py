"""An autopilot behind MAVROS: its local position in, position setpoints out.

MAVROS ignores a setpoint's frame and reads it in the autopilot's own east-north-up frame, whose
origin is where the autopilot started, even though it labels its poses `map`.
"""

import math

from geometry_msgs.msg import PoseStamped
from rclpy.node import Node

from fleet_design.drivers.driver import SetpointDriver
from fleet_design.drivers.kinematics import Pose
from fleet_design.ros.conversions.poses import pose_to_msg
from fleet_design.ros.drivers.link import Link, RosDriver

POSE_TOPIC = "local_position/pose"
SETPOINT_TOPIC = "setpoint_position/local"


class RosSetpointDriver(SetpointDriver, RosDriver):
    streams_when_idle = True  # an autopilot enters offboard mode only while setpoints arrive

    def __init__(self, node: Node, link: Link) -> None:
        super().__init__(self._publish)
        self.connect(node, link, battery_topic="battery")
        self._map_origin = (link.origin or Pose()).inverse()
        self._setpoints = self.topics.advertise(PoseStamped, SETPOINT_TOPIC)
        self._previous: tuple[float, tuple[float, float, float]] | None = None
        self.topics.subscribe(PoseStamped, POSE_TOPIC, self._on_pose)

    def missing(self) -> str | None:
        return self.missing_of(POSE_TOPIC, self._setpoints)

    def stop_leftovers(self) -> bool:
        return True  # the idle stream holds it where it is

    def _on_pose(self, stamped: PoseStamped) -> None:
        stamp, at = stamped.header.stamp, stamped.pose.position
        time, position = stamp.sec + stamp.nanosec * 1e-9, (at.x, at.y, at.z)
        then, before = self._previous or (time, position)
        self._previous = time, position
        speed = math.dist(before, position) / (time - then) if time > then else 0.0
        self.report(stamped.header, stamped.pose, speed)

    def _publish(self, setpoint: Pose) -> None:
        local = pose_to_msg(self._map_origin.compose(setpoint))
        self._setpoints.publish(PoseStamped(header=self.header(self.link.frame_id), pose=local))
