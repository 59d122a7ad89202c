"""The `dispatcher` node, which executes a plan: see docs/dispatcher.md."""

from functools import partial

from fleet_design.ros.dispatcher.node import Dispatcher
from fleet_design.ros.spinning import run_node

__all__ = ["main"]


def main() -> int:
    set_up = partial(Dispatcher, is_alone=True)
    return run_node("dispatcher", set_up, automatically_declare_parameters_from_overrides=True)
