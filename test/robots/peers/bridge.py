"""A node that stands in for `ros_gz_bridge`, on top of relay.cc:  bridge.py RELAY --ros-args ...

It carries the clock, odometry and commands of the bridge's own `config_file`, and writes each true
pose to `trace`. With `lockstep` it also runs a paused Gazebo, never more than two poses past the
dispatcher's next step, so that a busy machine slows a test down and does not fail it.
"""

import math
import os
import select
import signal
import subprocess
import sys
import time
from collections import Counter
from functools import partial
from pathlib import Path

import rclpy
import yaml
from builtin_interfaces.msg import Time
from geometry_msgs.msg import Point, Quaternion, Twist, Vector3
from nav_msgs.msg import Odometry
from rclpy.signals import SignalHandlerOptions
from rosgraph_msgs.msg import Clock

from fleet_design.gazebo.robot import BASE_FRAME, ODOMETRY_RATE
from fleet_design.gazebo.world import STEP, WORLD_NAME
from fleet_design.ros.robot_topics import RobotTopics

STRIDE = 1 / ODOMETRY_RATE  # seconds from one pose to the next


class Bridge:
    def __init__(self, node, relay):
        config = Path(node.declare_parameter("config_file", "").value)
        self.is_lockstep = node.declare_parameter("lockstep", False).value
        self.trace = Path(node.declare_parameter("trace", os.devnull).value).open("w")  # noqa: SIM115
        self.trace.write("time,robot,x,y,z,yaw\n")
        self.topics, self.odometry = RobotTopics(node, ""), {}
        for entry in yaml.safe_load(config.read_text()):
            topic = entry["ros_topic_name"].lstrip("/")
            robot, _, kind = topic.rpartition("/")
            if kind == "clock":
                self.clock = self.topics.advertise(Clock, topic)
            elif kind == "odom":
                self.odometry[robot] = self.topics.advertise(Odometry, topic)
            elif kind == "cmd_vel":
                self.topics.subscribe(Twist, topic, partial(self.on_command, robot))
        self.topics.subscribe(Clock, "dispatcher/next_step", self.on_next_step)
        command = [relay, WORLD_NAME, *self.odometry]
        self.relay = subprocess.Popen(command, stdin=-1, stdout=-1, bufsize=0)
        self.is_ready, self.unread, self.poses_at = False, b"", Counter()
        self.stamp, self.granted, self.limit = Time(), 0.0, 0.0
        self.granted_at = self.clock_at = time.monotonic()

    def spin_once(self):
        if select.select([self.relay.stdout], [], [], 0.004)[0]:
            *lines, self.unread = (self.unread + self.relay.stdout.read(2**16)).split(b"\n")
            for line in lines:
                self.on_line(*line.decode().split())
        self.topics.read()
        if self.is_lockstep and self.is_ready and self.may_step():
            self.granted, self.granted_at = self.granted + STRIDE, time.monotonic()
            self.tell("step", round(STRIDE / STEP))
        if time.monotonic() - self.clock_at > 0.1:  # it is heard with best effort
            self.publish_clock()

    def may_step(self):
        has_caught_up = self.granted - seconds(self.stamp) < 1.5 * STRIDE
        if self.limit:
            return has_caught_up and self.granted < self.limit + STRIDE
        # Before the mission it runs in real time, and the first poses may get lost.
        return time.monotonic() - self.granted_at > (STRIDE if has_caught_up else 2.0)

    def on_line(self, word, robot=None, sec=None, nanosec=None, *numbers):
        if word == "ready":
            self.is_ready = True
            return
        stamp, values = Time(sec=int(sec), nanosec=int(nanosec)), map(float, numbers)
        odometry = Odometry(child_frame_id=BASE_FRAME)
        odometry.header.stamp, odometry.header.frame_id = stamp, "map"
        pose, twist = odometry.pose.pose, odometry.twist.twist
        pose.position = at = Point(**{axis: next(values) for axis in "xyz"})
        pose.orientation = Quaternion(**{axis: next(values) for axis in "xyzw"})
        twist.linear = Vector3(**{axis: next(values) for axis in "xyz"})
        twist.angular = Vector3(**{axis: next(values) for axis in "xyz"})
        self.odometry[robot].publish(odometry)
        yaw = 2 * math.atan2(pose.orientation.z, pose.orientation.w)
        self.trace.write(f"{seconds(stamp):.3f},{robot},{at.x},{at.y},{at.z},{yaw}\n")
        self.poses_at[sec, nanosec] += 1
        if self.poses_at[sec, nanosec] == len(self.odometry):
            del self.poses_at[sec, nanosec]
            self.stamp = stamp
            self.publish_clock()

    def on_command(self, robot, twist):
        vectors = twist.linear, twist.angular
        self.tell("cmd_vel", robot, *(getattr(each, axis) for each in vectors for axis in "xyz"))

    def on_next_step(self, message):
        self.limit = seconds(message.clock)

    def publish_clock(self):
        self.clock_at = time.monotonic()
        self.clock.publish(Clock(clock=self.stamp))

    def tell(self, *words):
        self.relay.stdin.write(" ".join(map(str, words)).encode() + b"\n")


def seconds(stamp):
    return stamp.sec + stamp.nanosec / 1e9


def main():
    signals = []
    signal.signal(signal.SIGINT, lambda number, _: signals.append(number))
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    bridge = Bridge(rclpy.create_node("bridge"), sys.argv[1])
    try:
        while not signals and bridge.relay.poll() is None:
            bridge.spin_once()
    finally:
        bridge.trace.close()
        bridge.relay.kill()
        rclpy.shutdown()


if __name__ == "__main__":
    main()
