"""Charging through Nav2's docking server."""

import math
from collections.abc import Mapping, Sequence

from action_msgs.msg import GoalStatus
from nav2_msgs.action import DockRobot, UndockRobot

from fleet_design.drivers.driver import Job, Outcome
from fleet_design.model import Point
from fleet_design.ros.drivers.action import Action, Goal
from fleet_design.ros.robot_topics import RobotTopics

_NO_SUCH_TYPE = 902
_ERRORS = {
    901: Outcome("impossible", "the dock is not in its database"),
    _NO_SUCH_TYPE: Outcome("impossible", "it has no plugin for the dock's type"),
    903: Outcome("retry", "it did not reach the staging pose"),
    904: Outcome("retry", "it did not find the dock"),
    905: Outcome("retry", "it lost control near the dock"),
    906: Outcome("retry", "charging did not begin"),
    907: Outcome("retry", "it timed out"),
}


class Docking:
    """A charger's first bay is the dock with the charger's id, and the next `<id>_2` and so on."""

    def __init__(self, topics: RobotTopics, bays: Mapping[str, Sequence[Point]]) -> None:
        self.dock = Action(topics, DockRobot, "dock_robot")
        self.undock = Action(topics, UndockRobot, "undock_robot")
        self._bays = bays
        self._goal: Goal | None = None
        self._is_known_to_be_docked = False

    def cancel(self) -> None:
        """The next `step` starts again."""
        self.dock.cancel()
        self.undock.cancel()
        self._goal = None

    def step(self, job: Job) -> Outcome | None:
        action = self.dock if job.kind == "dock" else self.undock
        if self._goal is None and action.is_ready and not action.is_stopping:
            is_in = job.kind == "dock"
            request = DockRobot.Goal(dock_id=self._dock_id(job)) if is_in else UndockRobot.Goal()
            self._goal = action.send(request)
        goal = self._goal
        if goal is None or goal.status is None:
            return None
        self._goal = None
        # `success` defaults to true, which is what an abort with no result says.
        if (goal.has_succeeded and goal.result.success) or self._was_not_docked(job, goal):
            self._is_known_to_be_docked = job.kind == "dock"
            return Outcome("done")
        code = goal.result.error_code if goal.result else 0
        known = _ERRORS.get(code, Outcome("retry", "no cause given"))
        cause = f"{action.name} failed for {self._dock_id(job)!r} with code {code}: {known.cause}"
        return known._replace(cause=cause)

    def _was_not_docked(self, job: Job, goal: Goal) -> bool:
        """The server then aborts with no result or, if it has several types of dock, with 902."""
        if job.kind != "undock" or goal.status != GoalStatus.STATUS_ABORTED:
            return False
        if goal.result.error_code == _NO_SUCH_TYPE:
            return not self._is_known_to_be_docked
        return bool(goal.result.error_code == 0 and goal.result.success)

    def _dock_id(self, job: Job) -> str:
        gaps = [math.dist(bay, job.place) for bay in self._bays.get(job.subject, ())]
        index = gaps.index(min(gaps)) if gaps else 0
        return f"{job.subject}_{index + 1}" if index else job.subject
