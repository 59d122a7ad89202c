"""The planner's parts, put together on a node."""

from rclpy.node import Node

from fleet_design.formats import load_mission, load_plan
from fleet_design.model import InputError, Mission
from fleet_design.model.checker import require_suited
from fleet_design.ros.planner.designer import Designer
from fleet_design.ros.planner.diagnostics import Diagnostics
from fleet_design.ros.planner.jobs import Jobs
from fleet_design.ros.planner.outputs import Outputs
from fleet_design.ros.planner.parameters import Parameters
from fleet_design.ros.planner.servers import Servers
from fleet_design.ros.planner.site import Site
from fleet_design.ros.planner.topics import Topics


class Planner:
    """Makes a node the planner. The node must already belong to a single-threaded executor."""

    exit_status = None  # It runs until it is told to stop.

    def __init__(self, node: Node) -> None:
        parameters = Parameters(node)
        mission = load_mission(parameters["mission"]) if parameters["mission"] else None
        site = Site(node, parameters, mission)
        self._jobs = Jobs(
            node, parameters["max_running_requests"], parameters["max_queued_requests"]
        )
        outputs = Outputs(node, parameters["frame_id"])
        if site.map:
            outputs.show_map(site.map)
        if parameters["plan"]:
            _show_saved_plan(parameters["plan"], mission, site, outputs)
        designer = Designer(node, parameters, site, self._jobs, outputs)
        diagnostics = Diagnostics(designer)
        Topics(designer, diagnostics, mission)
        Servers(designer, diagnostics)
        node.get_logger().info(f"Ready. The site is {site}.")

    @property
    def is_stopping(self) -> bool:
        return self._jobs.open > 0

    def close(self) -> None:
        self._jobs.close()


def _show_saved_plan(path: str, mission: Mission | None, site: Site, outputs: Outputs) -> None:
    if mission is None:
        raise InputError.at("parameter plan", "needs the parameter mission")
    mission, plan = site.under(mission), load_plan(path)
    require_suited(mission, plan, path)
    outputs.show_plan(-1, mission, plan, outputs.header())  # requests count from 0
