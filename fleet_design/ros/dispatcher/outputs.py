"""What the dispatcher publishes about itself."""

import math
import time

from rclpy.duration import Duration
from rclpy.node import Node
from rosgraph_msgs.msg import Clock
from std_msgs.msg import Header
from visualization_msgs.msg import MarkerArray

from fleet_design import msg
from fleet_design.execution import MissionStatus
from fleet_design.execution.manager import FleetManager
from fleet_design.ros.conversions.status import status_to_msg
from fleet_design.ros.dispatcher.markers import mission_markers
from fleet_design.ros.qos import LATCHED

_WALL_INTERVAL = 0.25  # seconds between two statuses
_CLOCK_INTERVAL = 1.0  # likewise, on a simulated clock that runs faster
_TASKS_PER_INTERVAL = 500  # a longer status takes longer to make, and goes out less often


class Outputs:
    def __init__(self, node: Node, frame_id: str, period: float) -> None:
        self._clock, self._frame_id = node.get_clock(), frame_id
        self._period = Duration(seconds=period)
        self._status = node.create_publisher(msg.MissionStatus, "~/status", LATCHED)
        self._markers = node.create_publisher(MarkerArray, "~/markers", LATCHED)
        self._next_step = node.create_publisher(Clock, "~/next_step", LATCHED)
        self._shown_at = (-math.inf, -math.inf)
        self._intervals = 1.0
        self._stepped_at = self._clock.now()

    @property
    def sets_the_pace(self) -> bool:
        """Whether a simulator waits for our steps."""
        return bool(self._next_step.get_subscription_count())

    def is_due(self) -> bool:
        wall, clock = (now - then for now, then in zip(self._times(), self._shown_at, strict=True))
        return max(wall / _WALL_INTERVAL, clock / _CLOCK_INTERVAL) >= self._intervals - 1e-6

    def show(self, status: MissionStatus, manager: FleetManager | None = None) -> msg.MissionStatus:
        self._shown_at = self._times()
        self._intervals = max(1.0, len(status.tasks) / _TASKS_PER_INTERVAL)
        message = self.to_msg(status)
        self._status.publish(message)
        if manager and (self._markers.get_subscription_count() or not manager.is_active):
            self._markers.publish(mission_markers(manager, status, message.header))
        return message

    def to_msg(self, status: MissionStatus) -> msg.MissionStatus:
        header = Header(stamp=self._clock.now().to_msg(), frame_id=self._frame_id)
        return status_to_msg(status, header)

    def note_step(self) -> None:
        self._stepped_at = self._clock.now()

    def pace(self, manager: FleetManager | None) -> None:
        """Tell a simulator how far it may run: to our next step, or with zero at its own pace.

        It is kept waiting for a new plan, which at its speed would else take the robots minutes.
        """
        if manager is None or manager.state == "paused":
            self._next_step.publish(Clock())
        elif self.sets_the_pace and (not (plan := manager.policy.pending) or plan.done()):
            self._next_step.publish(Clock(clock=(self._stepped_at + self._period).to_msg()))

    def _times(self) -> tuple[float, float]:
        return time.monotonic(), self._clock.now().nanoseconds / 1e9
