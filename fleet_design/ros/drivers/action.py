"""One of a robot's action servers, used without blocking.

An action is three services and two topics, and only the services are used here. rclpy's own client
wakes the executor for each feedback, which Nav2 sends a hundred times a second.
"""

import uuid
from typing import Any

from action_msgs.msg import GoalInfo, GoalStatus
from action_msgs.srv import CancelGoal
from rclpy.client import Client
from rclpy.task import Future
from unique_identifier_msgs.msg import UUID

from fleet_design.ros.robot_topics import RobotTopics

REJECTED = -1  # a status beside those of GoalStatus, whose UNKNOWN means that the goal is forgotten


class Goal:
    """It is sent at once. `status` and `result` are None until it is over."""

    def __init__(self, action: "Action", request: Any) -> None:
        self.id = UUID(uuid=list(uuid.uuid4().bytes))
        self.status: int | None = None
        self.result: Any = None
        self.is_answered = self.is_withdrawn = False
        self._action = action
        _call(action.send_goal, goal_id=self.id, goal=request).add_done_callback(self._on_answer)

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
            answer = _call(self._action.cancel_goal, goal_info=GoalInfo(goal_id=self.id))
            answer.add_done_callback(self._on_cancel_answer)

    def _on_answer(self, answer: Future) -> None:
        self.is_answered = True
        if answer.result().accepted:
            _call(self._action.get_result, goal_id=self.id).add_done_callback(self._on_result)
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
        self.name, self.type = topics.name(name), action_type
        self.goal: Goal | None = None
        services = action_type.Impl
        self.send_goal = topics.client(services.SendGoalService, f"{name}/_action/send_goal")
        self.get_result = topics.client(services.GetResultService, f"{name}/_action/get_result")
        self.cancel_goal = topics.client(CancelGoal, f"{name}/_action/cancel_goal")
        self._cancelling: Future | None = None

    @property
    def is_ready(self) -> bool:
        clients = self.send_goal, self.get_result, self.cancel_goal
        return all(client.service_is_ready() for client in clients)

    @property
    def is_stopping(self) -> bool:
        """Whether a goal that was cancelled is still under way."""
        goal = self.goal
        return bool(goal and goal.is_withdrawn and goal.status is None and self.is_ready)

    def missing(self) -> str | None:
        return None if self.is_ready else f"no action server {self.name}"

    def send(self, request: Any) -> Goal:
        self.goal = Goal(self, request)
        return self.goal

    def cancel(self) -> None:
        if self.goal:
            self.goal.cancel()

    def cancel_leftovers(self) -> bool:
        """Cancel the goals of every client. Call it until it returns true."""
        if self._cancelling is None and self.cancel_goal.service_is_ready():
            self._cancelling = _call(self.cancel_goal)  # no id: all goals
        return self._cancelling is not None


def _call(client: Client, **fields: Any) -> Future:
    return client.call_async(client.srv_type.Request(**fields))
