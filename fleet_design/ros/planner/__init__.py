"""The `fleet_design` node: docs/ros.md describes its topics, service, actions and parameters."""

from rclpy.node import Node

from fleet_design.ros.spinning import Program, run_node


def main() -> int:
    return run_node("fleet_design", _planner)


def _planner(node: Node) -> Program:
    # Imported once signals are caught, so that an early Ctrl-C is a clean exit too.
    from fleet_design.ros.planner.node import Planner

    return Planner(node)
