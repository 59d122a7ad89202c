"""A simulated robot's server of the action `work`."""

from collections.abc import Callable

from rclpy.action import ActionServer, CancelResponse
from rclpy.action.server import ServerGoalHandle
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.task import Future

from fleet_design.action import Work
from fleet_design.ros.robot_topics import RobotTopics

_RESULT_KEPT = 30  # seconds; each status of the action lists every goal that is kept


class SimulatedWorker:
    """Any action succeeds, after the simulated time that the plan allows for it."""

    def __init__(self, topics: RobotTopics, now: Callable[[], float]) -> None:
        self._now = now
        self._open: list[tuple[ServerGoalHandle, float, Future]] = []
        server = ActionServer(
            topics.node,
            Work,
            topics.name("work"),
            self._execute,
            cancel_callback=lambda _: CancelResponse.ACCEPT,
            callback_group=ReentrantCallbackGroup(),
            result_timeout=_RESULT_KEPT,
        )
        topics.cleanup.callback(server.destroy)

    def step(self) -> None:
        for goal, end, ended in self._open:
            if goal.is_cancel_requested or self._now() >= end:
                ended.set_result(None)
        self._open = [each for each in self._open if not each[2].done()]

    async def _execute(self, goal: ServerGoalHandle) -> Work.Result:
        ended = Future()
        self._open.append((goal, self._now() + goal.request.seconds, ended))
        await ended
        if goal.is_cancel_requested:
            goal.canceled()
        else:
            goal.succeed()
        return Work.Result()
