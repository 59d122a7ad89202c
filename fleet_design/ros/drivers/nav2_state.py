"""What a Nav2 robot tells at all times: whether it is active, and where it is."""

import math
import time
from collections.abc import Callable
from typing import Any

from lifecycle_msgs.msg import State
from lifecycle_msgs.srv import GetState
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from rclpy.task import Future
from tf2_msgs.msg import TFMessage

from fleet_design.drivers.kinematics import Pose
from fleet_design.ros.conversions.poses import pose_from_transform
from fleet_design.ros.robot_topics import RobotTopics

_POLL = 0.5  # wall seconds between questions about its state
_LOST = 3.0  # wall seconds after which one that has no answer is asked again
_BASE_FRAME = "base_link"  # as REP 105 names it
# Several nodes publish transforms, so the newest message alone would hide the others'.
_MOVING = QoSProfile(depth=30, reliability=ReliabilityPolicy.BEST_EFFORT)
_STATIC = QoSProfile(depth=30, durability=DurabilityPolicy.TRANSIENT_LOCAL)


class Lifecycle:
    """Its action servers can be discovered, and reject goals, before the navigator is active."""

    def __init__(self, topics: RobotTopics) -> None:
        self._name = topics.name("bt_navigator")
        self._client = topics.client(GetState, "bt_navigator/get_state")
        self._state: State | None = None
        self._question: Future | None = None
        self._asked_at = -math.inf

    def missing(self) -> str | None:
        if not self._client.service_is_ready():
            return f"no service {self._client.srv_name}"
        self._ask()
        if self._state is None:
            return f"no answer from {self._client.srv_name}"
        if self._state.id != State.PRIMARY_STATE_ACTIVE:
            return f"{self._name} is {self._state.label}, not active"
        return None

    def _ask(self) -> None:
        if self._question is not None and self._question.done():
            self._state, self._question = self._question.result().current_state, None
        if time.monotonic() - self._asked_at > (_POLL if self._question is None else _LOST):
            if self._question is not None:  # a request sent during discovery can get lost
                self._client.remove_pending_request(self._question)
            self._question = self._client.call_async(GetState.Request())
            self._asked_at = time.monotonic()


class Transforms:
    """The newest pose of the robot's base in a frame, by the transforms in its namespace."""

    def __init__(self, topics: RobotTopics, frame: str, on_pose: Callable[[Pose], object]) -> None:
        self.is_complete = False  # they have led from the frame to the base
        self._frame, self._on_pose = frame, on_pose
        self._parents: dict[str, Any] = {}  # each frame's newest transform
        self._has_news = False
        self.topic = topics.name("tf")
        topics.subscribe(TFMessage, "tf_static", self._on_transforms, _STATIC)
        topics.subscribe(TFMessage, "tf", self._on_transforms, _MOVING)

    def report(self) -> None:
        """Call back with the pose, if there is a new one."""
        if not self._has_news:
            return
        self._has_news = False
        frame, pose, unused = _BASE_FRAME, Pose(), dict(self._parents)
        while frame != self._frame:
            if (link := unused.pop(frame, None)) is None:
                return
            frame = link.header.frame_id.lstrip("/")
            pose = pose_from_transform(link.transform).compose(pose)
        self.is_complete = True
        self._on_pose(pose)

    def _on_transforms(self, message: TFMessage) -> None:
        self._parents |= {each.child_frame_id.lstrip("/"): each for each in message.transforms}
        self._has_news = True
