"""The `dispatcher` node, which executes a plan: see docs/dispatcher.md."""

from fleet_design.ros.dispatcher.node import Dispatcher
from fleet_design.ros.spinning import run_node

__all__ = ["main"]


def main() -> int:
    return run_node("dispatcher", Dispatcher, automatically_declare_parameters_from_overrides=True)
