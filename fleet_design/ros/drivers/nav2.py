"""A robot that runs Nav2: one goal for each stop.

Its pose is the one in the goal's feedback, which is on the map whatever localises the robot.
"""

import logging
import math
import time
from itertools import pairwise
from typing import Any

from action_msgs.srv import CancelGoal
from geometry_msgs.msg import PoseStamped
from lifecycle_msgs.msg import State
from lifecycle_msgs.srv import GetState
from nav2_msgs.action import NavigateThroughPoses, NavigateToPose
from rclpy.action import ActionClient
from rclpy.client import Client
from rclpy.node import Node
from rclpy.task import Future

from fleet_design.drivers.driver import Outcome
from fleet_design.drivers.follower import SpeedLimit
from fleet_design.drivers.kinematics import Pose, Position
from fleet_design.ros.conversions.poses import pose_to_msg
from fleet_design.ros.drivers.link import Link, RosDriver
from fleet_design.ros.drivers.nav2_goal import Ending, Goal
from fleet_design.ros.robot_topics import NEWEST

_log = logging.getLogger(__name__)

_RETRY_DELAY = 2.0  # seconds for an obstacle to pass, or for Nav2 to come up
_POLL = 0.5  # wall seconds between questions about its state


class Nav2Driver(RosDriver):
    expects_poses = False  # there is feedback only during a goal, and `step` watches that

    def __init__(self, node: Node, link: Link) -> None:
        super().__init__()
        self.connect(node, link)
        self._action = NavigateThroughPoses if link.through_poses else NavigateToPose
        name = "navigate_through_poses" if link.through_poses else "navigate_to_pose"
        self._name = self.topics.name(name)
        self._client = ActionClient(node, self._action, self._name, feedback_sub_qos_profile=NEWEST)
        self.topics.cleanup.callback(self._client.destroy)
        # The client drops feedback that is overtaken by the result, and the last pose matters most.
        feedback_type = self._action.Impl.FeedbackMessage
        self.topics.subscribe(feedback_type, f"{name}/_action/feedback", self._on_feedback)
        self._get_state = self._service(GetState, "bt_navigator/get_state")
        self._cancel_all = self._service(CancelGoal, f"{name}/_action/cancel_goal")
        self._state: State | None = None
        self._question: Future | None = None
        self._cancelling: Future | None = None
        self._asked_at = -math.inf

        self._goal: Goal | None = None
        self._poses: list[Pose] = []
        self._speed, self._metres_left = 1.0, 0.0
        self._retries_left, self._send_at, self._heard_at = 0, 0.0, 0.0
        self._has_news = False

    @property
    def seconds_left(self) -> float:
        return self._metres_left / self._speed

    @property
    def is_stopping(self) -> bool:
        return self._goal is not None and not self._goal.is_over

    def missing(self) -> str | None:
        if not self._client.server_is_ready():
            return f"no action server {self._name}: is Nav2 running there?"
        if not self._get_state.service_is_ready():
            return f"no service {self._get_state.srv_name}"
        self._ask_state()
        if self._state is None:
            return f"no answer from {self._get_state.srv_name}"
        if self._state.id != State.PRIMARY_STATE_ACTIVE:
            return f"{self.topics.name('bt_navigator')} is {self._state.label}, not active"
        return None

    def go(self, points: list[Position], limit: SpeedLimit) -> None:
        self.stop()
        lines = list(pairwise(points)) or [(points[0], points[0])]
        self._poses = [Pose(*b, math.atan2(b[1] - a[1], b[0] - a[0])) for a, b in lines]
        self._speed = limit(*lines[-1])
        self._metres_left = sum(math.dist(*line) for line in lines)
        self._retries_left, self._send_at, self._goal = self.link.retries, -math.inf, None

    def step(self, now: float, clear: float) -> Outcome | None:
        if self._goal is None:
            if now >= self._send_at:
                self._goal, self._heard_at = Goal(self._client, self._request()), now
            return None
        if self._has_news:
            self._has_news, self._heard_at = False, now
        ending = self._goal.ending() or self._loss(self._goal, now)
        if ending is None:
            return None
        if ending.is_worth_retrying and self._retries_left:
            _log.warning("%s: %s; trying again", self._name, ending.cause)
            self._retries_left -= 1
            self._goal, self._send_at = None, now + _RETRY_DELAY
            return None
        return Outcome(ending.kind, ending.cause)

    def stop(self) -> None:
        if self._goal and self._poses:
            self._goal.cancel()
        self._poses = []

    def stop_leftovers(self) -> bool:
        if self._cancelling is None and self._cancel_all.service_is_ready():
            self._cancelling = self._cancel_all.call_async(CancelGoal.Request())  # no id: all goals
        return self._cancelling is not None

    def _loss(self, goal: Goal, now: float) -> Ending | None:
        """DDS takes many seconds to notice a killed server, so silence counts as well."""
        if not self._client.server_is_ready():
            return Ending("failed", f"Nav2 has vanished: {self._name} is gone")
        if now - self._heard_at > self.link.timeout:
            lack = "feedback" if goal.is_answered else "answer"
            return Ending("failed", f"Nav2 has vanished: no {lack} for {self.link.timeout:g} s")
        return None

    def _request(self) -> Any:
        header = self.header(self.link.frame_id)
        poses = [PoseStamped(header=header, pose=pose_to_msg(pose)) for pose in self._poses]
        request = self._action.Goal()
        if not self.link.through_poses:
            request.pose = poses[-1]
        elif isinstance(request.poses, list):
            request.poses = poses
        else:  # from Kilted on, a nav_msgs/Goals
            request.poses.header, request.poses.goals = header, poses
        return request

    def _on_feedback(self, message: Any) -> None:
        feedback, self._has_news = message.feedback, True
        self.report(feedback.current_pose.header, feedback.current_pose.pose)
        if self._goal is None or message.goal_id != self._goal.id:
            return
        if feedback.distance_remaining > 0:  # it is 0 until Nav2 has a path
            self._metres_left = feedback.distance_remaining
        if (count := getattr(feedback, "number_of_poses_remaining", 0)) > 0:
            self._poses = self._poses[-count:]  # a retry must not go back to those passed

    def _ask_state(self) -> None:
        if self._question is not None and self._question.done():
            self._state, self._question = self._question.result().current_state, None
        if time.monotonic() - self._asked_at > _POLL:
            if self._question is not None:  # a request sent during discovery can get lost
                self._get_state.remove_pending_request(self._question)
            self._question = self._get_state.call_async(GetState.Request())
            self._asked_at = time.monotonic()

    def _service(self, service_type: type, name: str) -> Client:
        client = self.node.create_client(service_type, self.topics.name(name))
        self.topics.cleanup.callback(self.node.destroy_client, client)
        return client
