"""The `gazebo_batteries` node: each robot's battery, from its true motion in Gazebo.

Gazebo's own battery has one rate of drain and stops charging at 90%, so it cannot keep to the
rules that plans are made with. Those of the built-in simulator do.
"""

import logging
import sys
from functools import partial

from nav_msgs.msg import Odometry
from rclpy.node import Node
from sensor_msgs.msg import BatteryState

from fleet_design.model import Mission, Plan
from fleet_design.ros import plan_source
from fleet_design.ros.conversions.poses import pose_from_msg, velocity_from_msg
from fleet_design.ros.parameters import declare
from fleet_design.ros.robot_topics import RobotTopics
from fleet_design.ros.spinning import run_node
from fleet_design.simulation.world import SimulatedRobot, World

_log = logging.getLogger(__name__)

_PERIOD = 0.05  # wall seconds. Following /clock would cost more than all the rest.


class Batteries:
    """A robot charges while it stands at a charger that has a slot for it."""

    exit_status = None
    is_stopping = False

    def __init__(self, node: Node) -> None:
        self._node, self._topics = node, RobotTopics(node, "")
        self._world: World | None = None
        self._now = self._drawn_until = 0.0
        declare(node, plan_source.SETTINGS, read_only=True)
        plan_source.follow_plans(node, self._on_plan)
        node.create_timer(_PERIOD, self._update)

    def close(self) -> None:
        """Nothing outlives the node."""

    def _on_plan(self, mission: Mission, plan: Plan) -> None:
        self._topics.close()
        self._topics, self._world = RobotTopics(self._node, ""), World(mission, plan)
        self._levels = {}
        for name, robot in self._world.robots.items():
            self._topics.subscribe(Odometry, f"{name}/odom", partial(self._on_odometry, robot))
            self._levels[name] = self._topics.advertise(BatteryState, f"{name}/battery_state")

    def _on_odometry(self, robot: SimulatedRobot, odometry: Odometry) -> None:
        robot.body.pose = pose_from_msg(odometry.pose.pose)
        robot.body.velocity = velocity_from_msg(odometry.twist.twist)
        self._now = max(self._now, odometry.header.stamp.sec + odometry.header.stamp.nanosec / 1e9)

    def _update(self) -> None:
        self._topics.read()
        seconds, self._drawn_until = self._now - self._drawn_until, self._now
        if self._world is None or not seconds:
            return
        for mishap in self._world.draw_power(seconds):
            _log.warning("%s", mishap)
        for name, robot in self._world.robots.items():
            self._levels[name].publish(BatteryState(percentage=float(robot.charge), present=True))


def main() -> int:
    return run_node("gazebo_batteries", Batteries)


if __name__ == "__main__":
    sys.exit(main())
