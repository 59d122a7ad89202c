"""When the simulator takes its next step."""

import time
from collections.abc import Callable

from rclpy.clock import Clock as RosClock
from rclpy.clock import ClockType
from rclpy.node import Node
from rclpy.time import Time
from rosgraph_msgs.msg import Clock

from fleet_design.ros.qos import LATCHED

_PATIENCE = 30.0  # wall seconds to wait for a dispatcher that may have been killed


class Pacer:
    """During a mission, time runs as fast as asked, but never past the dispatcher's next step.

    So a busy machine slows a simulation down and changes nothing in it. At other times, there is
    nothing to hurry for, and it runs in real time.
    """

    def __init__(
        self,
        node: Node,
        step: float,
        real_time_factor: float,
        advance: Callable[[], None],
        repeat: Callable[[], None],
    ) -> None:
        self.now = Time(nanoseconds=0)
        self._node, self._advance, self._repeat = node, advance, repeat
        self._step = step
        self._interval = step / real_time_factor if real_time_factor else 0.0
        self._limit = 0  # nanoseconds
        self._due = self._heard_at = self._spoke_at = time.monotonic()
        self._topic = node.create_subscription(
            Clock, "dispatcher/next_step", self._on_next_step, LATCHED
        ).topic_name
        period = max(0.002, min(self._interval or step, step) / 2)
        node.create_timer(period, self._on_timer, clock=RosClock(clock_type=ClockType.STEADY_TIME))

    @property
    def is_led(self) -> bool:
        """Whether a dispatcher is running a mission."""
        return self._limit > 0

    def _on_next_step(self, message: Clock) -> None:
        limit = Time.from_msg(message.clock).nanoseconds
        # One far ahead is meant for a simulator that ran before this one.
        self._limit = limit if limit < self.now.nanoseconds + 1e9 else 0
        self._heard_at = time.monotonic()
        self._step_if_due()

    def _on_timer(self) -> None:
        self._step_if_due()
        wall = time.monotonic()
        if self.is_led and wall - self._spoke_at > 2 * self._step:
            self._spoke_at = wall
            self._repeat()  # /clock is heard with best effort, so the last one may have got lost
            if wall - self._heard_at > _PATIENCE or not self._node.count_publishers(self._topic):
                self._limit = 0

    def _step_if_due(self) -> None:
        while (wall := time.monotonic()) >= self._due and not self._must_wait():
            interval = self._interval if self.is_led else max(self._interval, self._step)
            self._due, self._spoke_at = max(self._due + interval, wall - interval / 2), wall
            self.now = Time(nanoseconds=self.now.nanoseconds + round(self._step * 1e9))
            self._advance()
            if not self.is_led:
                break

    def _must_wait(self) -> bool:
        return self.is_led and self.now.nanoseconds >= self._limit
