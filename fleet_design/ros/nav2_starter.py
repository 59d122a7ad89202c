"""The `nav2_starter` node: it brings up the Nav2 stacks of a simulation, one after another.

Started together, dozens of nodes discover each other at once. A lifecycle manager then waits in
vain for some answer, and gives up for good.
"""

import logging
import sys
from collections import deque

from nav2_msgs.srv import ManageLifecycleNodes
from rclpy.node import Node
from rclpy.parameter import Parameter
from rclpy.task import Future

from fleet_design.ros.spinning import run_node

_log = logging.getLogger(__name__)

_POLL = 0.5  # seconds; on simulated time, so nothing is started before Gazebo runs


class Starter:
    """The parameter `managers` names the lifecycle managers, in order. It exits after the last."""

    is_stopping = False

    def __init__(self, node: Node) -> None:
        self.exit_status: int | None = None
        names = node.declare_parameter("managers", Parameter.Type.STRING_ARRAY).value or []
        self._waiting = deque(
            (name, node.create_client(ManageLifecycleNodes, f"{name}/manage_nodes"))
            for name in names
        )
        self._poll = node.create_timer(_POLL, self._start_once_all_are_there)

    def close(self) -> None:
        """Nothing outlives the node."""

    def _start_once_all_are_there(self) -> None:
        if all(client.service_is_ready() for _, client in self._waiting):
            self._poll.cancel()
            self._start_next()

    def _start_next(self) -> None:
        if not self._waiting:
            self.exit_status = 0
            return
        request = ManageLifecycleNodes.Request(command=ManageLifecycleNodes.Request.STARTUP)
        self._waiting[0][1].call_async(request).add_done_callback(self._on_answer)

    def _on_answer(self, answer: Future) -> None:
        name, _ = self._waiting.popleft()
        if answer.result().success:
            self._start_next()
        else:
            _log.error("%s could not start its nodes; their log says why", name)
            self.exit_status = 1


def main() -> int:
    return run_node("nav2_starter", Starter)


if __name__ == "__main__":
    sys.exit(main())
