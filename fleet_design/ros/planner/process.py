"""Starting and stopping the planner."""

import logging
import os
import threading
import time

import rclpy
from rclpy.exceptions import InvalidParameterTypeException, ParameterException
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions

from fleet_design.model import InputError
from fleet_design.ros.planner.jobs import Jobs
from fleet_design.ros.planner.node import set_up_planner

_POLL = 0.2  # seconds: Python handles a signal only between two waits of the executor
_GRACE = 3.0  # seconds for searches to stop and answer, within launch's 5 s before SIGTERM
_BAD_INPUT = 2


def run(stop: threading.Event) -> int:
    """Serve until `stop` is set, and give the exit status."""
    # rclpy's own handlers would close the context before the open requests are answered.
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    node = Node("fleet_design")
    executor = SingleThreadedExecutor()
    executor.add_node(node)
    logging.getLogger("fleet_design").addHandler(_ToRosLog(node))
    try:
        jobs = set_up_planner(node)
        while not stop.is_set():
            executor.spin_once(_POLL)
        _wind_down(jobs, executor)
    except (InputError, InvalidParameterTypeException, ParameterException) as error:
        node.get_logger().fatal(_cause_of(error))
        return _BAD_INPUT
    finally:
        executor.shutdown()
        node.destroy_node()
        rclpy.shutdown()
    if jobs.open:
        # Building a roadmap cannot be interrupted, and Python would wait for its thread.
        os._exit(0)
    return 0


def _wind_down(jobs: Jobs, executor: SingleThreadedExecutor) -> None:
    jobs.close()
    if not jobs.open:
        return
    deadline = time.monotonic() + _GRACE
    while jobs.open and time.monotonic() < deadline:
        executor.spin_once(_POLL)
    # An action's result goes out a turn after its goal ends.
    deadline = time.monotonic() + _POLL
    while time.monotonic() < deadline:
        executor.spin_once(_POLL)


def _cause_of(error: Exception) -> str:
    # rclpy's exceptions carry the parameter's name as a second argument, and print as a tuple.
    return str(error if isinstance(error, InputError) else error.args[0])


class _ToRosLog(logging.Handler):
    """Sends the library's warnings where a ROS user looks for them."""

    def __init__(self, node: Node) -> None:
        super().__init__(logging.WARNING)
        self._logger = node.get_logger()

    def emit(self, record: logging.LogRecord) -> None:
        self._logger.warning(self.format(record))
