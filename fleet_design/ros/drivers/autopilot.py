"""What MAVROS tells of its autopilot, and ArduPilot's command to take off."""

import math
from typing import Any

from rclpy.task import Future

from fleet_design.ros.robot_topics import RobotTopics

try:
    from mavros_msgs.msg import ExtendedState, State
    from mavros_msgs.srv import CommandTOL
except ModuleNotFoundError:  # `missing` asks for it where there is a MAVROS to talk to
    State = None

_ASK_AGAIN = 2.0  # seconds
_REFUSALS = 5  # ArduPilot refuses while its motors spool up, for a second or two


class Autopilot:
    """Behind topics that only look like those of MAVROS, it knows nothing and lacks nothing."""

    def __init__(self, topics: RobotTopics) -> None:
        self._topics = topics
        self._state: Any = None
        self._extended: Any = None
        self._request: Future | None = None
        self._asked_at = -math.inf
        self._refusals = 0
        if State:
            topics.subscribe(State, "state", lambda new: setattr(self, "_state", new))
            topics.subscribe(
                ExtendedState, "extended_state", lambda new: setattr(self, "_extended", new)
            )
            self._take_off = topics.client(CommandTOL, "cmd/takeoff")

    @property
    def is_unheard(self) -> bool:
        """Whether it publishes a state that has not come yet."""
        topics = self._topics
        return self._state is None and topics.node.count_publishers(topics.name("state")) > 0

    @property
    def is_guided(self) -> bool:
        """Whether it is an ArduPilot that obeys us. PX4 calls that mode OFFBOARD."""
        return bool(self._state and self._state.mode == "GUIDED")

    @property
    def is_landed(self) -> bool | None:
        """None if it does not say."""
        if self._state and not self._state.armed:
            return True
        if self._extended and self._extended.landed_state != ExtendedState.LANDED_STATE_UNDEFINED:
            return bool(self._extended.landed_state == ExtendedState.LANDED_STATE_ON_GROUND)
        return None

    def missing(self) -> str | None:
        topic = self._topics.name("state")
        if self.is_unheard:
            return (
                f"nothing on {topic}" if State else f"reading {topic} needs the package mavros_msgs"
            )
        if self._state and not self._state.connected:
            return f"{topic} says that MAVROS is not connected to its autopilot"
        if self.is_guided and not self._take_off.service_is_ready():
            return f"no service {self._take_off.srv_name}, without which ArduPilot cannot take off"
        return None

    def take_off(self, now: float, height: float) -> str | None:
        """Call it at each step until the aircraft is up. Returns the cause if it is refused."""
        if not self._state.armed:
            self.forget_take_off()
            return None
        answer = self._request.result() if self._request and self._request.done() else None
        if (answer and answer.success) or now - self._asked_at < _ASK_AGAIN:
            return None
        self._refusals += answer is not None
        if answer and self._refusals >= _REFUSALS:
            return f"ArduPilot refuses to take off (MAV_RESULT {answer.result})"
        self._request = self._take_off.call_async(CommandTOL.Request(altitude=float(height)))
        self._asked_at = now
        return None

    def forget_take_off(self) -> None:
        self._request, self._asked_at, self._refusals = None, -math.inf, 0
