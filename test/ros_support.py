"""Real nodes over real DDS, on localhost, in a domain that no other test is using."""

import gc
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import ExitStack
from functools import cache
from pathlib import Path

import rclpy
import yaml
from rclpy.action import ActionClient
from rclpy.executors import SingleThreadedExecutor
from rclpy.qos import QoSProfile

from fleet_design.ros.qos import LATCHED

PATIENCE = 60  # seconds: only a failing test waits this long
_ROOM_FOR_A_BURST = QoSProfile(depth=100)


def wait_for(condition, what="the condition", timeout=PATIENCE):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        assert time.monotonic() < deadline, f"waited {timeout} s for {what}"
        time.sleep(0.01)
    return value


def result_of(future, timeout=PATIENCE):
    wait_for(future.done, "an answer", timeout)
    return future.result()


@cache
def _claim_domain_id():
    """An id for this process, and the port that makes others skip it, as in domain_coordinator."""
    for domain_id in range(60, 100):
        claim = socket.socket()
        try:
            claim.bind(("127.0.0.1", 22119 + domain_id))
        except OSError:
            claim.close()
        else:
            return domain_id, claim
    raise RuntimeError("every test domain is in use")


class Process:
    """A program that runs in the domain. Its output goes to a file."""

    def __init__(self, command, environment, log):
        self._log = log
        with log.open("w") as output:
            self.popen = subprocess.Popen(
                command,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )

    @property
    def output(self):
        return self._log.read_text()

    def crash(self):
        """Kill it while it waits. In mid-send, it could take a lock in shared memory with it."""
        status = Path(f"/proc/{self.popen.pid}/status")
        wait_for(lambda: "(sleeping)" in status.read_text(), "the process to be idle")
        self.stop(signal.SIGKILL)

    def stop(self, how=signal.SIGINT):
        """Signal it, and give its exit status."""
        self.popen.send_signal(how)
        try:
            return self.popen.wait(PATIENCE / 2)
        except subprocess.TimeoutExpired:
            os.killpg(self.popen.pid, signal.SIGKILL)
            self.popen.wait(PATIENCE)
            raise


class Domain:
    """A context manager. `node` spins in a thread, so tests only wait on conditions."""

    def __init__(self, folder):
        self._folder = folder
        self.processes = []
        self._cleanup = ExitStack()
        self.id, _ = _claim_domain_id()
        # An earlier test's action servers look ready, and swallow goals, until they are collected.
        gc.unfreeze()  # a mission freezes the heap
        gc.collect()
        os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
        os.environ["ROS_LOG_DIR"] = str(folder)
        os.environ.pop("ROS_STATIC_PEERS", None)
        os.environ.pop("ROS_DISCOVERY_SERVER", None)
        self.environment = os.environ | {"ROS_DOMAIN_ID": str(self.id)}
        self.context = rclpy.Context()
        self.context.init(args=[], domain_id=self.id)
        self.node = rclpy.create_node("test", context=self.context, enable_rosout=False)
        self.executor = SingleThreadedExecutor(context=self.context)
        self.executor.add_node(self.node)
        self._done = threading.Event()
        self._spinner = threading.Thread(target=self._spin, daemon=True)

    def __enter__(self):
        self._spinner.start()
        self._cleanup.callback(self._shut_down)
        return self

    def __exit__(self, *_):
        self._cleanup.close()

    def run(self, *command):
        """Start a program. It is stopped when the domain ends."""
        log = self._folder / f"process_{len(self.processes)}.txt"
        process = Process([str(word) for word in command], self.environment, log)
        self.processes.append(process)
        self._cleanup.callback(process.stop)
        return process

    def start(self, module, *ros_arguments, **parameters):
        """Start a module's `main` as a node in another process."""
        file = self._folder / f"parameters_{len(self.processes)}.yaml"
        values = {"use_sim_time": False} | {
            name: os.fspath(value) if isinstance(value, os.PathLike) else value
            for name, value in parameters.items()
        }
        file.write_text(yaml.safe_dump({"/**": {"ros__parameters": values}}))
        script = f"import sys; from {module} import main; sys.exit(main())"
        return self.run(
            sys.executable, "-c", script, "--ros-args", "--params-file", file, *ros_arguments
        )

    def listen(self, message_type, topic, qos=LATCHED):
        """A list that grows with each message of the topic."""
        messages = []
        self.node.create_subscription(message_type, topic, lambda new: messages.append(new), qos)
        return messages

    def publish(self, topic, message, qos=LATCHED):
        """Publish once, from a new publisher, and give that publisher."""
        publisher = self.node.create_publisher(type(message), topic, qos)
        if qos is not LATCHED:
            wait_for(publisher.get_subscription_count, f"a subscriber to {topic}")
        publisher.publish(message)
        return publisher

    def client(self, service_type, name):
        client = self.node.create_client(service_type, name, qos_profile=_ROOM_FOR_A_BURST)
        wait_for(client.service_is_ready, name)
        return client

    def action_client(self, action_type, name):
        client = ActionClient(self.node, action_type, name)
        self.executor.wake()
        wait_for(client.server_is_ready, name)
        return client

    def on_executor(self, function, *arguments):
        """Ask an action's server so: rclpy notes a request only after it is sent, and the
        executor drops an answer that comes before that."""
        return result_of(self.executor.create_task(function, *arguments))

    def _spin(self):
        while not self._done.is_set():
            self.executor.spin_once()

    def _shut_down(self):
        self.executor.create_task(self._done.set)
        self._spinner.join(PATIENCE)
        self.executor.shutdown()
        for action in list(self.node.waitables):
            if isinstance(action, ActionClient):
                action.destroy()
        self.node.destroy_node()
        self.context.shutdown()
