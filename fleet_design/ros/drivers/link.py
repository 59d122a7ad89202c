"""How the dispatcher reaches one robot, and what all its drivers share."""

import math
from abc import abstractmethod
from dataclasses import dataclass

from geometry_msgs import msg as geometry
from rclpy.node import Node
from rclpy.publisher import Publisher
from sensor_msgs.msg import BatteryState
from std_msgs.msg import Header

from fleet_design.drivers.driver import Driver, Sample
from fleet_design.drivers.kinematics import Pose
from fleet_design.ros.conversions.poses import pose_from_msg
from fleet_design.ros.robot_topics import RobotTopics

DRIVER_NAMES = ("nav2", "velocity", "setpoint")


@dataclass(frozen=True, kw_only=True)
class Link:
    """One robot's configuration."""

    driver: str
    namespace: str  # absolute, with no slash at its end
    frame_id: str = "map"
    origin: Pose | None = None  # of the frame in which the robot gives its pose, on the map
    stamped: bool = False  # velocity: TwistStamped in place of Twist
    through_poses: bool = False  # nav2: keep to the planned leg
    retries: int = 2  # nav2: of a goal that was rejected or aborted
    timeout: float = 5.0  # nav2: seconds to wait for an answer or for feedback


class RosDriver(Driver):
    """A driver with topics in its robot's namespace."""

    streams_when_idle = False

    def connect(self, node: Node, link: Link, battery_topic: str = "battery_state") -> None:
        self.node, self.link = node, link
        self.topics = RobotTopics(node, link.namespace)
        self._last_stamp = None
        self._foreign_frame = ""
        self.topics.subscribe(BatteryState, battery_topic, self._on_battery)

    @property
    def is_stopping(self) -> bool:
        """Whether a request to stop still awaits its answer."""
        return False

    @abstractmethod
    def stop_leftovers(self) -> bool:
        """Stop what an earlier dispatcher left the robot doing. Call it until it returns true."""

    def header(self, frame_id: str) -> Header:
        return Header(stamp=self.node.get_clock().now().to_msg(), frame_id=frame_id)

    def report(self, header: Header, pose: geometry.Pose, speed: float = 0.0) -> bool:
        """Take a pose, unless it is a repeat, is not a number, or cannot be placed on the map."""
        local, origin, frame = pose_from_msg(pose), self.link.origin, header.frame_id.lstrip("/")
        if origin is None and frame not in ("", self.link.frame_id):
            self._foreign_frame = frame
            return False
        if header.stamp == self._last_stamp or not math.isfinite(sum(local) + speed):
            return False
        self.sample = Sample(origin.compose(local) if origin else local, speed)
        if header.stamp.sec or header.stamp.nanosec:  # some robots stamp nothing
            self._last_stamp = header.stamp
        return True

    def missing_of(self, pose_topic: str, commands: Publisher) -> str | None:
        if self.sample is None and self._foreign_frame:
            return (
                f"{self.topics.name(pose_topic)} is in the frame {self._foreign_frame!r}, not "
                f"{self.link.frame_id!r}: set the robot's `origin`"
            )
        if self.sample is None:
            return f"no pose on {self.topics.name(pose_topic)}"
        if not commands.get_subscription_count():
            return f"no subscriber on {commands.topic_name} for {commands.msg_type.__name__}"
        return None

    def _on_battery(self, battery: BatteryState) -> None:
        # Drivers that cannot measure it send NaN, a negative number, or the field's default.
        if 0 < battery.percentage <= 1 or (battery.percentage == 0 and self.charge is not None):
            self.charge = battery.percentage
