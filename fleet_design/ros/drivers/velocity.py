"""Our own path follower: `odom` in, `cmd_vel` out."""

from geometry_msgs.msg import Quaternion, Twist, TwistStamped
from nav_msgs.msg import Odometry
from rclpy.node import Node

from fleet_design.drivers.driver import VelocityDriver
from fleet_design.drivers.kinematics import Velocity
from fleet_design.model import RobotType
from fleet_design.ros.conversions.poses import tilted, velocity_from_msg, velocity_to_msg
from fleet_design.ros.drivers.link import Link, RosDriver

_AT_REST = 0.05  # m/s and rad/s


class RosVelocityDriver(RosDriver, VelocityDriver):
    def __init__(self, node: Node, link: Link, kind: RobotType) -> None:
        VelocityDriver.__init__(self, self._publish, kind)
        self.connect(node, link)
        self._commands = self.topics.advertise(TwistStamped if link.stamped else Twist, "cmd_vel")
        self._body_frame = "base_link"
        self._attitude = Quaternion()
        self._is_at_rest = False
        self.topics.subscribe(Odometry, "odom", self._on_odometry)

    def missing(self) -> str | None:
        return self.missing_of("odom", self._commands)

    def stand(self) -> None:
        VelocityDriver.stop(self)

    def stop_leftovers(self) -> bool:
        self.stand()
        is_heard = self._commands.get_subscription_count() > 0
        return super().stop_leftovers() and is_heard and self._is_at_rest

    def _on_odometry(self, odometry: Odometry) -> None:
        velocity = velocity_from_msg(odometry.twist.twist)
        self._body_frame = odometry.child_frame_id or self._body_frame
        self._is_at_rest = max(velocity.speed, abs(velocity.turn)) < _AT_REST
        if self.report(odometry.header, odometry.pose.pose, velocity.speed) and self._aerial:
            self._attitude = odometry.pose.pose.orientation

    def _publish(self, velocity: Velocity) -> None:
        twist = velocity_to_msg(tilted(velocity, self._attitude))
        if self.link.stamped:
            self._commands.publish(TwistStamped(header=self.header(self._body_frame), twist=twist))
        else:
            self._commands.publish(twist)
