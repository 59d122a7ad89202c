"""The `gazebo_equipment` node: what Gazebo's robots lack, a battery and a server of `work`.

Gazebo's own battery has one rate of drain and stops charging at 90%, so it cannot keep to the
rules that plans are made with. Those of the built-in simulator do.
"""

import logging
import sys
from functools import partial

from nav_msgs.msg import Odometry
from rclpy.node import Node
from rclpy.publisher import Publisher
from sensor_msgs.msg import BatteryState

from fleet_design.model import Mission, Plan
from fleet_design.ros import plan_source
from fleet_design.ros.conversions.poses import pose_from_msg, velocity_from_msg
from fleet_design.ros.parameters import declare
from fleet_design.ros.robot_topics import RobotTopics
from fleet_design.ros.simulator.worker import SimulatedWorker
from fleet_design.ros.spinning import run_node
from fleet_design.simulation.world import SimulatedRobot, World

_log = logging.getLogger(__name__)

_PERIOD = 0.05  # wall seconds. Following /clock would cost more than all the rest.
_REPORT_INTERVAL = 0.25  # simulated seconds between two states of a battery


class Equipment:
    """A robot charges while it stands at a charger that has a slot for it."""

    exit_status = None
    is_stopping = False

    def __init__(self, node: Node) -> None:
        self._node = node
        self._world: World | None = None
        self._workers: list[SimulatedWorker] = []
        self._levels: dict[str, Publisher] = {}
        self._topics: list[RobotTopics] = []
        self._now = self._drawn_until = self._reported_at = 0.0
        declare(node, plan_source.SETTINGS, read_only=True)
        plan_source.follow_plans(node, self._on_plan)
        node.create_timer(_PERIOD, self._update)

    def close(self) -> None:
        """Nothing outlives the node."""

    def _on_plan(self, mission: Mission, plan: Plan) -> None:
        for topics in self._topics:
            topics.close()
        self._world, self._topics, self._workers = World(mission, plan), [], []
        stops = [stop for task in mission.all_tasks for stop in (task, task.pickup) if stop]
        has_work = any(stop.action for stop in stops)
        for name, robot in self._world.robots.items():
            self._topics.append(topics := RobotTopics(self._node, f"/{name}"))
            topics.subscribe(Odometry, "odom", partial(self._on_odometry, robot))
            self._levels[name] = topics.advertise(BatteryState, "battery_state")
            if has_work:
                self._workers.append(SimulatedWorker(topics, lambda: self._now))

    def _on_odometry(self, robot: SimulatedRobot, odometry: Odometry) -> None:
        robot.body.pose = pose_from_msg(odometry.pose.pose)
        robot.body.velocity = velocity_from_msg(odometry.twist.twist)
        self._now = max(self._now, odometry.header.stamp.sec + odometry.header.stamp.nanosec / 1e9)

    def _update(self) -> None:
        for topics in self._topics:
            topics.read()
        for worker in self._workers:
            worker.step()
        seconds, self._drawn_until = self._now - self._drawn_until, self._now
        if self._world is None or not seconds:
            return
        for mishap in self._world.draw_power(seconds):
            _log.warning("%s", mishap)
        if self._now < self._reported_at + _REPORT_INTERVAL:
            return
        self._reported_at = self._now
        for name, robot in self._world.robots.items():
            self._levels[name].publish(BatteryState(percentage=float(robot.charge), present=True))


def main() -> int:
    return run_node("gazebo_equipment", Equipment)


if __name__ == "__main__":
    sys.exit(main())
