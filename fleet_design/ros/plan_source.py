"""Where the dispatcher and the simulator get their mission and plan."""

from collections.abc import Callable

from rclpy.node import Node

from fleet_design.formats import load_mission, load_plan
from fleet_design.model import InputError, Mission, Plan
from fleet_design.model.checker import require_suited
from fleet_design.msg import PlannedMission
from fleet_design.ros.conversions import check_frame, planned_mission_from_msg
from fleet_design.ros.parameters import Setting
from fleet_design.ros.qos import LATCHED

TOPIC = "fleet_design/planned_mission"
SETTINGS = {
    "mission": Setting("", "A mission file. Give it with `plan`, or neither to hear the planner."),
    "plan": Setting("", "The file of that mission's plan."),
    "frame_id": Setting("map", "The frame of the map."),
}


def follow_plans(node: Node, on_plan: Callable[[Mission, Plan], None]) -> None:
    """Hand over the checked plan of the files now or, without files, each one of the planner's."""
    mission_file, plan_file, frame_id = (node.get_parameter(name).value for name in SETTINGS)
    if bool(mission_file) != bool(plan_file):
        raise InputError.at("parameters mission and plan", "give both, or neither")
    if mission_file:
        on_plan(*_checked(load_mission(mission_file), load_plan(plan_file), plan_file))
        return

    def on_message(message: PlannedMission) -> None:
        try:
            check_frame(message.plan.header, frame_id, "plan")
            on_plan(*_checked(*planned_mission_from_msg(message), "plan"))
        except InputError as error:
            node.get_logger().error(f"Ignoring a plan on {TOPIC}:\n{error}")

    node.create_subscription(PlannedMission, TOPIC, on_message, LATCHED)


def _checked(mission: Mission, plan: Plan, place: str) -> tuple[Mission, Plan]:
    require_suited(mission, plan, place)
    return mission, plan
