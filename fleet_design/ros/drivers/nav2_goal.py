"""One goal sent to Nav2, and what its end means."""

import uuid
from typing import Any, Literal, NamedTuple

from action_msgs.msg import GoalStatus
from rclpy.action import ActionClient
from rclpy.task import Future
from unique_identifier_msgs.msg import UUID


class Ending(NamedTuple):
    """How a goal ended, and what follows if it is not tried again."""

    kind: Literal["arrived", "unreachable", "failed"]
    cause: str = ""
    is_worth_retrying: bool = False


# The planner's codes are the same for one pose (2xx) and through poses (3xx).
_PLANNER_ERRORS = {
    1: Ending("failed", "its planner plugin is invalid"),
    2: Ending("failed", "a transform is missing", True),
    3: Ending("failed", "the robot is off the map"),
    4: Ending("unreachable", "the goal is off the map"),
    5: Ending("failed", "the robot stands in an obstacle", True),
    6: Ending("unreachable", "the goal is occupied", True),
    7: Ending("unreachable", "planning timed out", True),
    8: Ending("unreachable", "there is no path", True),
}
_ERRORS = {
    101: Ending("failed", "its controller plugin is invalid"),
    102: Ending("failed", "a transform is missing", True),
    105: Ending("unreachable", "the robot made no progress", True),
    **{base + code: ending for base in (200, 300) for code, ending in _PLANNER_ERRORS.items()},
}


class Goal:
    """It is sent at once, and watched without blocking."""

    def __init__(self, client: ActionClient, request: Any) -> None:
        self._result: Future | None = None
        self._handle: Any = None
        self._is_withdrawn = False
        self.id = UUID(uuid=list(uuid.uuid4().bytes))
        client.send_goal_async(request, goal_uuid=self.id).add_done_callback(self._on_answer)

    @property
    def is_answered(self) -> bool:
        return self._handle is not None

    @property
    def is_over(self) -> bool:
        return self.ending() is not None

    def cancel(self) -> None:
        """Cancel it now or, if Nav2 has yet to accept it, as soon as it does."""
        self._is_withdrawn = True
        if self._result is not None and not self._result.done():
            self._handle.cancel_goal_async()

    def ending(self) -> Ending | None:
        if self._handle is not None and not self._handle.accepted:
            return Ending("failed", "Nav2 rejected the goal, as it does while not active", True)
        if self._result is None or not self._result.done():
            return None
        answer = self._result.result()
        if answer.status == GoalStatus.STATUS_SUCCEEDED:
            return Ending("arrived")
        if answer.status == GoalStatus.STATUS_CANCELED:
            return Ending("failed", "someone else cancelled its Nav2 goal")
        if answer.status != GoalStatus.STATUS_ABORTED:
            return Ending("failed", "Nav2 no longer knows the goal: was it restarted?", True)
        code = getattr(answer.result, "error_code", 0)  # Humble's results are empty
        known = _ERRORS.get(code, Ending("unreachable", "no cause given", True))
        cause = getattr(answer.result, "error_msg", "") or known.cause
        return known._replace(cause=f"Nav2 aborted with code {code}: {cause}")

    def _on_answer(self, answer: Future) -> None:
        self._handle = answer.result()
        if self._handle.accepted:
            self._result = self._handle.get_result_async()
            if self._is_withdrawn:
                self.cancel()
