"""Messages to the model and back. Reading a message that makes no sense raises `InputError`."""

from fleet_design.ros.conversions.fields import check_frame
from fleet_design.ros.conversions.grid import grid_from_msg, grid_to_msg
from fleet_design.ros.conversions.mission import (
    catalogue_to_msg,
    mission_from_msgs,
    mission_to_fields,
)
from fleet_design.ros.conversions.plan import (
    path_to_msg,
    plan_from_msg,
    plan_to_msg,
    planned_mission_from_msg,
    planned_mission_to_msg,
)
from fleet_design.ros.conversions.work import added_tasks_from_msgs, task_to_msg

__all__ = [
    "added_tasks_from_msgs",
    "catalogue_to_msg",
    "check_frame",
    "grid_from_msg",
    "grid_to_msg",
    "mission_from_msgs",
    "mission_to_fields",
    "path_to_msg",
    "plan_from_msg",
    "plan_to_msg",
    "planned_mission_from_msg",
    "planned_mission_to_msg",
    "task_to_msg",
]
