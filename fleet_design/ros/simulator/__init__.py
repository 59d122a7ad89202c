"""The `simulator` node, which stands in for the robots: see docs/dispatcher.md."""

from fleet_design.ros.simulator.node import Simulator
from fleet_design.ros.spinning import run_node

__all__ = ["main"]


def main() -> int:
    return run_node("simulator", Simulator)
