"""Work at stops, through the action `work` that an integrator serves for each robot."""

import json
from typing import Any

from action_msgs.msg import GoalStatus

from fleet_design.action import Work
from fleet_design.drivers.driver import Job, Outcome
from fleet_design.model import Task
from fleet_design.ros.conversions.fields import point_to_msg
from fleet_design.ros.drivers.action import REJECTED, Action, Goal
from fleet_design.ros.robot_topics import RobotTopics

_FAILURES: dict[str, Any] = {Work.Result.IMPOSSIBLE: "impossible", Work.Result.FAULT: "failed"}


def names_an_action(task: Task) -> bool:
    return bool(task.action or (task.pickup and task.pickup.action))


class Worker:
    """The fleet manager keeps the time-out, and counts the attempts."""

    def __init__(self, topics: RobotTopics) -> None:
        # That of a UAV is beside MAVROS, not in it.
        self.action = Action(topics, Work, topics.name("work").replace("/mavros/work", "/work"))
        self._subject: tuple[str, str] | None = None
        self._goal: Goal | None = None

    def begin(self, job: Job) -> None:
        goal, subject = self._goal, (job.kind, job.subject)
        # An attempt may succeed after its time-out, and a load must not be handled twice.
        if not (goal and goal.is_withdrawn and goal.has_succeeded and subject == self._subject):
            self._goal = None
        self._subject = subject

    def step(self, job: Job) -> Outcome | None:
        if self._goal is None and self.action.is_ready:
            self._goal = self.action.send(_request(job))
        goal = self._goal
        if goal is None or goal.status is None:
            return None
        self._goal = None
        if goal.has_succeeded:
            return Outcome("done")
        if goal.status == REJECTED:
            return Outcome("impossible", f"{self.action.name} rejected the action {job.action!r}")
        if goal.status != GoalStatus.STATUS_ABORTED:
            return Outcome("retry", f"{self.action.name} dropped the action {job.action!r}")
        cause = f"the action {job.action!r} failed: {goal.result.message or 'no cause given'}"
        return Outcome(_FAILURES.get(goal.result.failure, "retry"), cause)


def _request(job: Job) -> Work.Goal:
    return Work.Goal(
        action=job.action,
        parameters=json.dumps(dict(job.parameters), ensure_ascii=False),
        task=job.subject,
        kind=job.kind,
        position=point_to_msg(job.place),
        seconds=float(job.seconds),
        attempt=job.attempt,
    )
