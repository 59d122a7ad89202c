"""The status of a running mission, and its report."""

from dataclasses import fields
from typing import Any

from std_msgs.msg import Header

from fleet_design import msg
from fleet_design.execution import MissionStatus, RobotStatus, TaskStatus
from fleet_design.ros.conversions.fields import float_or_none, optional, point_to_msg

_NUMBERS = {
    *("planned_start", "actual_start", "deadline"),
    *("battery_left", "distance", "planned_end", "actual_end"),
}


def status_to_msg(status: MissionStatus, header: Header) -> msg.MissionStatus:
    return msg.MissionStatus(
        header=header,
        state=status.state,
        summary=status.summary if status.tasks else "",
        elapsed=float(status.elapsed),
        replans=status.replans,
        robots=[msg.RobotStatus(**_to_fields(robot)) for robot in status.robots],
        tasks=[msg.TaskStatus(**_to_fields(task)) for task in status.tasks],
    )


def status_from_msg(status: msg.MissionStatus) -> MissionStatus:
    return MissionStatus(
        state=status.state,
        elapsed=status.elapsed,
        replans=status.replans,
        robots=tuple(RobotStatus(**_from_fields(RobotStatus, each)) for each in status.robots),
        tasks=tuple(TaskStatus(**_from_fields(TaskStatus, each)) for each in status.tasks),
    )


def _to_fields(entry: RobotStatus | TaskStatus) -> dict[str, Any]:
    values = {
        key: float_or_none(value) if key in _NUMBERS else value
        for key, value in vars(entry).items()
    }
    if isinstance(entry, RobotStatus):
        values["position"] = point_to_msg(entry.position[:2], entry.position[2])
    return values


def _from_fields(model: type, message: Any) -> dict[str, Any]:
    values = {field.name: getattr(message, field.name) for field in fields(model)}
    if at := values.get("position"):
        values["position"] = at.x, at.y, at.z
    return {key: optional(value) if key in _NUMBERS else value for key, value in values.items()}
