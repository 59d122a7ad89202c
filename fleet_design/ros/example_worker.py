"""An example server of the action `work`. Copy it, and put your robot's skills in `_do`.

Run one for each robot: `ros2 run fleet_design example_worker --ros-args -r __ns:=/tug_1`.
"""

import json
import sys

import rclpy
from rclpy.action import ActionServer, CancelResponse
from rclpy.action.server import ServerGoalHandle
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.executors import ExternalShutdownException
from rclpy.node import Node
from rclpy.task import Future

from fleet_design.action import Work

SKILLS = ("pick", "drop", "inspect")


class ExampleWorker:
    """It knows three actions, and each takes the time that the plan allows for it."""

    def __init__(self, node: Node) -> None:
        self._node = node
        self._server = ActionServer(
            node,
            Work,
            "work",
            self._execute,
            cancel_callback=lambda _: CancelResponse.ACCEPT,
            callback_group=ReentrantCallbackGroup(),  # so that a cancel is heard during the work
        )

    async def _execute(self, goal: ServerGoalHandle) -> Work.Result:
        if goal.request.action not in SKILLS:
            goal.abort()
            return Work.Result(failure=Work.Result.IMPOSSIBLE, message="it has no such skill")
        await self._do(goal)
        if goal.is_cancel_requested:
            goal.canceled()
        else:
            goal.succeed()
        return Work.Result()

    async def _do(self, goal: ServerGoalHandle) -> None:
        request, clock = goal.request, self._node.get_clock()
        parameters = json.loads(request.parameters or "{}")
        self._node.get_logger().info(f"{request.action} for {request.task}, with {parameters}")
        end, ended = clock.now().nanoseconds + request.seconds * 1e9, Future()

        def check() -> None:
            if goal.is_cancel_requested or clock.now().nanoseconds >= end:
                timer.cancel()
                ended.set_result(None)

        timer = self._node.create_timer(0.1, check)
        await ended
        self._node.destroy_timer(timer)


def main() -> int:
    rclpy.init()
    node = Node("example_worker")
    ExampleWorker(node)
    try:
        rclpy.spin(node)
    except (KeyboardInterrupt, ExternalShutdownException):
        rclpy.try_shutdown()
    return 0


if __name__ == "__main__":
    sys.exit(main())
