"""One simulated robot's topics: those of a plain base, and for a UAV also those of MAVROS."""

import math

from builtin_interfaces.msg import Time
from geometry_msgs.msg import PoseStamped, Transform, TransformStamped, Twist, TwistStamped, Vector3
from nav_msgs.msg import Odometry
from rclpy.node import Node
from sensor_msgs.msg import BatteryState

from fleet_design.execution.kinematics import Pose, Velocity
from fleet_design.execution.world import SimulatedRobot
from fleet_design.ros.conversions import poses
from fleet_design.ros.drivers.link import NEWEST
from fleet_design.ros.drivers.setpoint import POSE_TOPIC, SETPOINT_TOPIC

_BATTERY_INTERVAL = 1  # whole seconds


class RobotTopics:
    def __init__(
        self, node: Node, name: str, robot: SimulatedRobot, frame_id: str, *, stamped: bool
    ) -> None:
        self.robot, self._node = robot, node
        self._odometry = Odometry(child_frame_id=f"{name}/base_link")
        self._odometry.header.frame_id = frame_id
        self._battery_at = -_BATTERY_INTERVAL
        self._publishers = {"odom": node.create_publisher(Odometry, f"/{name}/odom", 1)}
        self._publishers["battery"] = node.create_publisher(
            BatteryState, f"/{name}/battery_state", 1
        )
        inputs = [(TwistStamped if stamped else Twist, "cmd_vel", self._on_twist)]
        if robot.type.is_aerial:
            inputs.append((PoseStamped, f"mavros/{SETPOINT_TOPIC}", self._on_setpoint))
            topic = f"/{name}/mavros/{POSE_TOPIC}"
            self._publishers["pose"] = node.create_publisher(PoseStamped, topic, 1)
        self._subscriptions = [
            node.create_subscription(message_type, f"/{name}/{topic}", callback, NEWEST)
            for message_type, topic, callback in inputs
        ]

    def publish(self, stamp: Time) -> None:
        odometry, body = self._odometry, self.robot.body
        odometry.header.stamp = stamp
        odometry.pose.pose = poses.pose_to_msg(body.pose)
        odometry.twist.twist = poses.velocity_to_msg(body.velocity)
        self._publishers["odom"].publish(odometry)
        if publisher := self._publishers.get("pose"):
            publisher.publish(PoseStamped(header=odometry.header, pose=odometry.pose.pose))
        if stamp.sec >= self._battery_at + _BATTERY_INTERVAL:
            self._battery_at = stamp.sec
            battery = BatteryState(
                header=odometry.header, percentage=self.robot.charge, present=True
            )
            self._publishers["battery"].publish(battery)

    def transform(self) -> TransformStamped:
        """Of the pose last published."""
        odometry = self._odometry
        at, rotation = odometry.pose.pose.position, odometry.pose.pose.orientation
        return TransformStamped(
            header=odometry.header,
            child_frame_id=odometry.child_frame_id,
            transform=Transform(translation=Vector3(x=at.x, y=at.y, z=at.z), rotation=rotation),
        )

    def close(self) -> None:
        for publisher in self._publishers.values():
            self._node.destroy_publisher(publisher)
        for subscription in self._subscriptions:
            self._node.destroy_subscription(subscription)

    def _on_twist(self, message: Twist | TwistStamped) -> None:
        self._obey(poses.velocity_from_msg(getattr(message, "twist", message)))

    def _on_setpoint(self, message: PoseStamped) -> None:
        self._obey(poses.pose_from_msg(message.pose))

    def _obey(self, command: Velocity | Pose) -> None:
        if math.isfinite(sum(command)):
            self.robot.command = command
