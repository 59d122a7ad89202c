"""One of a robot's action servers, used without blocking."""

import uuid
from typing import Any

from action_msgs.msg import GoalStatus
from action_msgs.srv import CancelGoal
from rclpy.action import ActionClient
from rclpy.task import Future
from unique_identifier_msgs.msg import UUID

from fleet_design.ros.robot_topics import NEWEST, RobotTopics

REJECTED = -1  # a status beside those of GoalStatus, whose UNKNOWN means that the goal is forgotten


class Goal:
    """It is sent at once. `status` and `result` are None until it is over."""

    def __init__(self, client: ActionClient, request: Any) -> None:
        self.id = UUID(uuid=list(uuid.uuid4().bytes))
        self.status: int | None = None
        self.result: Any = None
        self.is_withdrawn = False
        self._handle: Any = None
        client.send_goal_async(request, goal_uuid=self.id).add_done_callback(self._on_answer)

    @property
    def is_answered(self) -> bool:
        return self._handle is not None

    @property
    def has_succeeded(self) -> bool:
        return bool(self.status == GoalStatus.STATUS_SUCCEEDED)

    def cancel(self) -> None:
        """Cancel it now or, if the server has yet to accept it, as soon as it does."""
        if not self.is_withdrawn:
            self.is_withdrawn = True
            self._pass_cancel_on()

    def _pass_cancel_on(self) -> None:
        if self.is_withdrawn and self.is_answered and self.status is None:
            self._handle.cancel_goal_async().add_done_callback(self._on_cancel_answer)

    def _on_answer(self, answer: Future) -> None:
        self._handle = answer.result()
        if self._handle.accepted:
            self._handle.get_result_async().add_done_callback(self._on_result)
            self._pass_cancel_on()
        else:
            self.status = REJECTED

    def _on_result(self, answer: Future) -> None:
        self.status, self.result = answer.result().status, answer.result().result

    def _on_cancel_answer(self, answer: Future) -> None:
        is_forgotten = answer.result().return_code == CancelGoal.Response.ERROR_UNKNOWN_GOAL_ID
        if is_forgotten and self.status is None:  # a server that was restarted sends no result
            self.status = GoalStatus.STATUS_UNKNOWN


class Action:
    """A client, and the last goal that it sent."""

    def __init__(self, topics: RobotTopics, action_type: Any, name: str) -> None:
        self.name = topics.name(name)
        self.goal: Goal | None = None
        self._topics, self._cancel_name = topics, f"{name}/_action/cancel_goal"
        self._client = ActionClient(
            topics.node, action_type, self.name, feedback_sub_qos_profile=NEWEST
        )
        topics.cleanup.callback(self._client.destroy)
        self._cancel_all: Any = None
        self._cancelling: Future | None = None

    @property
    def is_ready(self) -> bool:
        return bool(self._client.server_is_ready())

    @property
    def is_stopping(self) -> bool:
        """Whether a goal that was cancelled is still under way."""
        goal = self.goal
        return bool(goal and goal.is_withdrawn and goal.status is None and self.is_ready)

    def missing(self) -> str | None:
        return None if self.is_ready else f"no action server {self.name}"

    def send(self, request: Any) -> Goal:
        self.goal = Goal(self._client, request)
        return self.goal

    def cancel(self) -> None:
        if self.goal:
            self.goal.cancel()

    def cancel_leftovers(self) -> bool:
        """Cancel the goals of every client. Call it until it returns true."""
        self._cancel_all = self._cancel_all or self._topics.client(CancelGoal, self._cancel_name)
        if self._cancelling is None and self._cancel_all.service_is_ready():
            self._cancelling = self._cancel_all.call_async(CancelGoal.Request())  # no id: all goals
        return self._cancelling is not None
