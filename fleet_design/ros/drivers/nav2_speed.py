"""The speed limits of lanes and zones, told to Nav2's controller."""

import math

from nav2_msgs.msg import SpeedLimit
from rclpy.qos import QoSProfile, ReliabilityPolicy

from fleet_design.ros.robot_topics import RobotTopics

_TOPIC = "speed_limit"
_NO_LIMIT = 0.0
_OURS = "fleet_design"  # as the frame, which Nav2 ignores, to tell our messages from others'
_EVERY_LIMIT = QoSProfile(depth=10, reliability=ReliabilityPolicy.BEST_EFFORT)


class SpeedLimiter:
    """The controller obeys whoever spoke last, and the robot's own speed filter speaks there too.

    So the lower of the two limits is sent, and theirs is put back when ours ends.
    """

    def __init__(self, topics: RobotTopics, top_speed: float) -> None:
        self._top_speed = top_speed
        self._publisher = topics.advertise(SpeedLimit, _TOPIC)
        self._theirs = SpeedLimit(speed_limit=_NO_LIMIT)
        self._ours: float | None = None  # until theirs has been put back
        self._told = 0  # how many subscribers have had ours as the last word
        topics.subscribe(SpeedLimit, _TOPIC, self._on_limit, _EVERY_LIMIT)

    def limit(self, speed: float) -> None:
        """Call it at each step, with infinity for no limit."""
        if speed < self._their_speed() * (1 - 1e-6):
            subscribers = self._publisher.get_subscription_count()
            if (speed, subscribers) != (self._ours, self._told):
                self._ours, self._told = speed, subscribers
                self._publish(SpeedLimit(speed_limit=float(speed)))
        elif self._ours is not None:
            self._ours = None
            self._publish(self._theirs)

    def _their_speed(self) -> float:
        theirs = self._theirs
        if theirs.speed_limit == _NO_LIMIT:
            return self._top_speed
        unit = self._top_speed / 100 if theirs.percentage else 1.0
        return min(self._top_speed, float(theirs.speed_limit) * unit)

    def _publish(self, limit: SpeedLimit) -> None:
        limit.header.frame_id = _OURS
        self._publisher.publish(limit)

    def _on_limit(self, limit: SpeedLimit) -> None:
        if limit.header.frame_id != _OURS and math.isfinite(limit.speed_limit):
            self._theirs, self._told = limit, 0
