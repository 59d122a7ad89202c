"""The planner's parameters. config/planner.yaml lists the same ones, with the same defaults."""

import math
from collections.abc import Iterable
from typing import Any

from rcl_interfaces.msg import (
    SetParametersResult,
)
from rclpy.node import Node
from rclpy.parameter import Parameter

from fleet_design.model import InputError
from fleet_design.msg import SearchOptions
from fleet_design.planning import check_search_options
from fleet_design.ros.conversions.fields import optional
from fleet_design.ros.parameters import Setting, declare
from fleet_design.solvers import SOLVER_NAMES

_DAY = 86_400.0
_MOST_INT64 = 2**63 - 1


FIXED_AT_START = {
    "mission": Setting("", "A mission file to plan at start-up. Its map or graph is the site."),
    "plan": Setting("", "A plan file of that mission, to publish in place of a new plan."),
    "map": Setting("", "A Nav2 map's YAML file. With no site from a file, `map` is subscribed."),
    "graph": Setting("", "A file of the site's own lanes. For its options, give `mission`."),
    "require_map": Setting(False, "Wait for a map, rather than plan on an open plane."),
    "frame_id": Setting("map", "The frame of the map, of all inputs and of all outputs."),
    "max_running_requests": Setting(4, "Requests that are solved at the same time.", (1, 64)),
    "max_queued_requests": Setting(32, "Requests that may wait; more are refused.", (0, 200)),
}
READ_PER_REQUEST = {
    "time_limit": Setting(0.0, "Seconds of search; 0 suits it to the mission's size.", (0, _DAY)),
    "iterations": Setting(0, "Stop after this many per thread; 0 for no limit.", (0, _MOST_INT64)),
    "seed": Setting(0, "The seed of the search's random numbers.", (0, _MOST_INT64)),
    "threads": Setting(0, "Threads per search; 0 for one per core.", (0, 1024)),
    "solver": Setting("lns", f"One of {', '.join(SOLVER_NAMES)}."),
    "time_margin": Setting(0.0, "Plan as if travel took this share longer: 0.2 is 20%.", (0, 10)),
    "verify": Setting(False, "Give only plans that have come through a clean simulated run."),
}


class Parameters:
    """Declares the parameters, and gives their values by name."""

    def __init__(self, node: Node) -> None:
        self._node = node
        node.add_on_set_parameters_callback(_vet)
        declare(node, FIXED_AT_START, read_only=True)
        declare(node, READ_PER_REQUEST, read_only=False)

    def __getitem__(self, name: str) -> Any:
        return self._node.get_parameter(name).value

    def search_options(self, asked: SearchOptions) -> dict[str, Any]:
        """Keywords for `design`: what a request asks for, and the parameters for the rest."""
        time_limit, iterations = optional(asked.time_limit), optional(asked.iterations)
        if time_limit is None and iterations is None:
            time_limit, iterations = self["time_limit"] or None, self["iterations"] or None
        seed, margin = optional(asked.seed), optional(asked.time_margin)
        options = {
            "time_limit": time_limit,
            "iterations": iterations,
            "seed": self["seed"] if seed is None else seed,
            "threads": self["threads"] or None,
        }
        check_search_options(**options)
        if time_limit is not None and time_limit > _DAY:
            raise InputError.at("time_limit", f"must be at most {_DAY:g} s, not {time_limit:g}")
        return options | {
            "solver": asked.solver or self["solver"],
            "time_margin": self["time_margin"] if margin is None else margin,
            "verify": next(iter(asked.verify), self["verify"]),
        }


def _vet(parameters: Iterable[Parameter]) -> SetParametersResult:
    """Refuse what a descriptor's range cannot."""
    for parameter in parameters:
        name, value = parameter.name, parameter.value
        if isinstance(value, float) and math.isnan(value):
            return SetParametersResult(reason=f"{name} must be a number, not NaN")
        if name == "solver" and value not in SOLVER_NAMES:
            return SetParametersResult(reason=f"solver must be one of {', '.join(SOLVER_NAMES)}")
        if name == "frame_id" and not value:
            return SetParametersResult(reason="frame_id must not be empty")
    return SetParametersResult(successful=True)
