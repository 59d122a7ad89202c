"""Running a node as a process, until a signal or its own end."""

import logging
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, Protocol

import rclpy
from rclpy.exceptions import InvalidParameterTypeException, ParameterException
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions

from fleet_design.model import InputError

_POLL = 0.2  # seconds: Python handles a signal only between two waits of the executor
_GRACE = 3.0  # seconds to wind down, within launch's 5 s before SIGTERM
_BAD_INPUT = 2


class Program(Protocol):
    """What a node does."""

    @property
    def exit_status(self) -> int | None:
        """Set when it has ended by itself."""

    @property
    def is_stopping(self) -> bool:
        """Whether, once closed, it still has answers to give or to await."""

    def close(self) -> None: ...


def run_node(name: str, set_up: Callable[[Node], Program], **options: Any) -> int:
    """Spin a node, and return the exit status. The program is closed however it ends."""
    # rclpy's own handlers would close the context before the robots have been told to stop.
    stop = threading.Event()
    under_nohup = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
    for number in (signal.SIGINT, signal.SIGTERM, *([] if under_nohup else [signal.SIGHUP])):
        signal.signal(number, lambda *_: stop.set())
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    node = Node(name, **options)
    executor = SingleThreadedExecutor()
    executor.add_node(node)
    logging.getLogger("fleet_design").addHandler(_ToRosLog(node))
    logging.getLogger("fleet_design").setLevel(logging.INFO)
    try:
        program = set_up(node)
        try:
            while not stop.is_set() and program.exit_status is None:
                executor.spin_once(_POLL)
        finally:
            _wind_down(program, executor)
    except InputError as error:
        node.get_logger().fatal(str(error))
        return _BAD_INPUT
    except (InvalidParameterTypeException, ParameterException) as error:
        node.get_logger().fatal(str(error.args[0]))  # it would print as a tuple
        return _BAD_INPUT
    finally:
        # Python drops our handler as it exits, when a second Ctrl-C would count as a crash.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        executor.shutdown()
        node.destroy_node()
        rclpy.shutdown()
    status = program.exit_status or 0
    if program.is_stopping:
        # Python would wait for work that cannot be interrupted, such as building a roadmap.
        sys.stdout.flush()
        os._exit(status)
    return status


def answer(handle: Callable[[Any], str], request: Any, response: Any) -> Any:
    """Serve a request whose response has `success` and `message`."""
    try:
        response.success, response.message = True, handle(request)
    except InputError as error:
        response.success, response.message = False, str(error)
    return response


def _wind_down(program: Program, executor: SingleThreadedExecutor) -> None:
    program.close()
    deadline = time.monotonic() + _GRACE
    while program.is_stopping and time.monotonic() < deadline:
        executor.spin_once(_POLL)
    # An action's result goes out a turn after its goal ends.
    deadline = time.monotonic() + _POLL
    while time.monotonic() < deadline:
        executor.spin_once(_POLL)


class _ToRosLog(logging.Handler):
    """Sends the library's messages where a ROS user looks for them."""

    def __init__(self, node: Node) -> None:
        super().__init__()
        self._logger = node.get_logger()

    def emit(self, record: logging.LogRecord) -> None:
        # rclpy ties a severity to each line that logs.
        if record.levelno >= logging.ERROR:
            self._logger.error(self.format(record))
        elif record.levelno >= logging.WARNING:
            self._logger.warning(self.format(record))
        else:
            self._logger.info(self.format(record))
