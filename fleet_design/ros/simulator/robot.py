"""One simulated robot's topics: those of a plain base, and for a UAV also those of MAVROS."""

import math
from collections.abc import Callable

from builtin_interfaces.msg import Time
from geometry_msgs.msg import PoseStamped, Transform, TransformStamped, Twist, TwistStamped, Vector3
from nav_msgs.msg import Odometry
from rclpy.node import Node
from sensor_msgs.msg import BatteryState

from fleet_design.drivers.kinematics import Pose, Velocity
from fleet_design.ros.conversions import poses
from fleet_design.ros.drivers.setpoint import POSE_TOPIC, SETPOINT_TOPIC
from fleet_design.ros.robot_topics import RobotTopics
from fleet_design.ros.simulator.worker import SimulatedWorker
from fleet_design.simulation.world import SimulatedRobot

_BATTERY_INTERVAL = 1  # whole seconds


class RosRobot:
    def __init__(
        self, node: Node, name: str, robot: SimulatedRobot, frame_id: str, *, stamped: bool
    ) -> None:
        self.robot = robot
        self.topics = topics = RobotTopics(node, f"/{name}")
        self._odometry = Odometry(child_frame_id=f"{name}/base_link")
        self._odometry.header.frame_id = frame_id
        self._battery_at = -_BATTERY_INTERVAL
        self._odom = topics.advertise(Odometry, "odom")
        self._batteries = [topics.advertise(BatteryState, "battery_state")]
        self._worker: SimulatedWorker | None = None
        topics.subscribe(TwistStamped if stamped else Twist, "cmd_vel", self._on_twist)
        self._pose = None
        if robot.type.is_aerial:
            self._pose = topics.advertise(PoseStamped, f"mavros/{POSE_TOPIC}")
            self._batteries.append(topics.advertise(BatteryState, "mavros/battery"))
            topics.subscribe(PoseStamped, f"mavros/{SETPOINT_TOPIC}", self._on_setpoint)

    def serve_work(self, now: Callable[[], float]) -> None:
        self._worker = SimulatedWorker(self.topics, now)

    def publish(self, stamp: Time) -> None:
        if self._worker:
            self._worker.step()
        odometry, body = self._odometry, self.robot.body
        header = odometry.header
        header.stamp = stamp
        odometry.pose.pose = poses.pose_to_msg(body.pose)
        odometry.twist.twist = poses.velocity_to_msg(body.velocity)
        self._odom.publish(odometry)
        if self._pose and self._pose.get_subscription_count():
            self._pose.publish(PoseStamped(header=header, pose=odometry.pose.pose))
        if stamp.sec >= self._battery_at + _BATTERY_INTERVAL:
            self._battery_at = stamp.sec
            battery = BatteryState(header=header, percentage=float(self.robot.charge), present=True)
            if self.robot.charger:
                battery.power_supply_status = BatteryState.POWER_SUPPLY_STATUS_CHARGING
            for publisher in self._batteries:
                publisher.publish(battery)

    def transform(self) -> TransformStamped:
        """Of the pose last published."""
        odometry = self._odometry
        at, rotation = odometry.pose.pose.position, odometry.pose.pose.orientation
        return TransformStamped(
            header=odometry.header,
            child_frame_id=odometry.child_frame_id,
            transform=Transform(translation=Vector3(x=at.x, y=at.y, z=at.z), rotation=rotation),
        )

    def _on_twist(self, message: Twist | TwistStamped) -> None:
        self._obey(poses.velocity_from_msg(getattr(message, "twist", message)))

    def _on_setpoint(self, message: PoseStamped) -> None:
        self._obey(poses.pose_from_msg(message.pose))

    def _obey(self, command: Velocity | Pose) -> None:
        if math.isfinite(sum(command)):
            self.robot.command = command
