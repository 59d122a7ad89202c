"""The three nodes as child processes, in a DDS domain that no robot can be in."""

import ctypes
import os
import random
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, Self

import rclpy
import yaml
from rclpy.action import ActionClient
from rclpy.executors import SingleThreadedExecutor
from rclpy.signals import SignalHandlerOptions

_DOMAINS = range(215, 233)  # the high block of ids that are safe on Linux, and seldom used
_PATIENCE = 120.0  # wall seconds without a sign of life
_BACKLOG = 10_000  # messages: simulated time does not wait for us
_PR_SET_PDEATHSIG = 1


class NodeError(RuntimeError):
    """A node died, refused, or did not answer."""


class Nodes:
    """A context manager that starts nodes, talks to them, and leaves none behind."""

    def __init__(self) -> None:
        self._cleanup = ExitStack()
        self._children: dict[str, subprocess.Popen[bytes]] = {}
        self._heard_at = 0.0

    def __enter__(self) -> Self:
        self._folder = Path(self._cleanup.enter_context(tempfile.TemporaryDirectory()))
        for name in ("ROS_STATIC_PEERS", "ROS_DISCOVERY_SERVER"):
            os.environ.pop(name, None)
        os.environ.update(
            ROS_AUTOMATIC_DISCOVERY_RANGE="LOCALHOST",
            ROS_DOMAIN_ID=str(self._claim_domain()),
            ROS_LOG_DIR=str(self._folder),
        )
        rclpy.init(args=[], signal_handler_options=SignalHandlerOptions.NO)
        self._cleanup.callback(rclpy.shutdown)
        self._node = rclpy.create_node("demo")
        self._cleanup.callback(self._node.destroy_node)
        self._executor = SingleThreadedExecutor()
        self._executor.add_node(self._node)
        self._cleanup.callback(self._executor.shutdown)
        self._cleanup.callback(self._stop_children)
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def start(self, name: str, **parameters: object) -> None:
        """Start the node whose module has this name."""
        file = self._folder / f"{name}.yaml"
        file.write_text(yaml.safe_dump({"/**": {"ros__parameters": parameters}}))
        command = [sys.executable, "-m", f"fleet_design.ros.{name}"]
        with (self._folder / f"{name}.txt").open("wb") as log:
            self._children[name] = subprocess.Popen(
                [*command, "--ros-args", "--params-file", str(file)],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
                preexec_fn=_die_with_parent() if sys.platform == "linux" else None,
            )

    def listen(self, message_type: type, topic: str, callback: Callable[[Any], None]) -> None:
        """It is called back while another method waits."""
        self._node.create_subscription(message_type, topic, callback, _BACKLOG)

    def call(self, service_type: Any, name: str, **fields: object) -> Any:
        client = self._node.create_client(service_type, name)
        self._wait_for(client.service_is_ready, name)
        response = client.call_async(service_type.Request(**fields))
        self._wait_for(response.done, f"the answer of {name}")
        return response.result()

    def act(self, action_type: Any, name: str, on_feedback: Callable[[Any], None]) -> Any:
        """Send an empty goal, and return its result."""

        def on_message(message: Any) -> None:
            self._heard_at = time.monotonic()
            on_feedback(message.feedback)

        client = ActionClient(self._node, action_type, name)
        self._cleanup.callback(client.destroy)
        self._wait_for(client.server_is_ready, name)
        goal = client.send_goal_async(action_type.Goal(), on_message)
        self._wait_for(goal.done, f"the answer of {name}")
        result = goal.result().get_result_async()
        self._wait_for(result.done, f"the result of {name}")
        return result.result().result

    def _wait_for(self, condition: Callable[[], bool], what: str) -> None:
        self._heard_at = time.monotonic()
        while not condition():
            for name, child in self._children.items():
                if child.poll() is not None:
                    log = (self._folder / f"{name}.txt").read_text(errors="replace")
                    raise NodeError(f"the {name} ended with status {child.returncode}:\n{log}")
            if time.monotonic() - self._heard_at > _PATIENCE:
                raise NodeError(f"waited {_PATIENCE:g} s for {what}")
            self._executor.spin_once(0.05)

    def _claim_domain(self) -> int:
        """Hold a port for the id, as ROS's domain_coordinator does, so that others skip it."""
        for domain in random.sample(_DOMAINS, len(_DOMAINS)):
            claim = self._cleanup.enter_context(socket.socket())
            with suppress(OSError):
                claim.bind(("127.0.0.1", 22119 + domain))
                return domain
        raise NodeError("too many demos are running")

    def _stop_children(self) -> None:
        for child in self._children.values():
            child.send_signal(signal.SIGINT)
        for child in self._children.values():
            try:
                child.wait(10)
            except subprocess.TimeoutExpired:
                child.kill()
                child.wait(10)


def _die_with_parent() -> Callable[[], None]:
    """What a child runs first, so that it is told to stop even if the demo is killed outright."""
    prctl = ctypes.CDLL(None).prctl
    return lambda: prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)
