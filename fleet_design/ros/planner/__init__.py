"""The `fleet_design` node: docs/ros.md describes its topics, service, actions and parameters."""

import signal
import threading


def main() -> int:
    """Run the planner until SIGINT or SIGTERM, which are caught even while it still imports."""
    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stop.set())
    from fleet_design.ros.planner.process import run

    return run(stop)
