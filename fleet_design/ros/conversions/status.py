"""The status of a running mission, and its report."""

from dataclasses import fields
from functools import lru_cache
from typing import Any

from std_msgs.msg import Header

from fleet_design import msg
from fleet_design.execution import MissionStatus, RobotStatus, TaskStatus
from fleet_design.model import limits
from fleet_design.ros.conversions.fields import (
    float_or_none,
    optional,
    optional_point_from_msg,
    optional_point_to_msg,
    point_to_msg,
)

_NUMBERS = (
    *("planned_start", "actual_start", "planned_pickup", "actual_pickup", "deadline"),
    *("battery_left", "distance", "planned_end", "actual_end", "waited"),
)
# How the fields that are not text go into a message, and come out of one.
_CODECS: dict[str, tuple[Any, Any]] = dict.fromkeys(_NUMBERS, (float_or_none, optional)) | {
    "position": (lambda at: point_to_msg(at[:2], at[2]), lambda at: (at.x, at.y, at.z)),
    "stranded_at": (optional_point_to_msg, optional_point_from_msg),
    "loads": (list, tuple),
    "yaw": (float, float),
}
_TEXT = (str, str)


def status_to_msg(status: MissionStatus, header: Header) -> msg.MissionStatus:
    return msg.MissionStatus(
        header=header,
        state=status.state,
        summary=status.summary if status.tasks else "",
        elapsed=float(status.elapsed),
        replans=status.replans,
        robots=[_to_msg(msg.RobotStatus, robot) for robot in status.robots],
        tasks=[_task_to_msg(task) for task in status.tasks],
    )


def status_from_msg(status: msg.MissionStatus) -> MissionStatus:
    return MissionStatus(
        state=status.state,
        elapsed=status.elapsed,
        replans=status.replans,
        robots=tuple(_from_msg(RobotStatus, each) for each in status.robots),
        tasks=tuple(_from_msg(TaskStatus, each) for each in status.tasks),
    )


@lru_cache(maxsize=limits.MAX_SHIFT_TASKS)
def _task_to_msg(task: TaskStatus) -> msg.TaskStatus:
    """Of a shift's thousands of tasks, few change from one status to the next."""
    return _to_msg(msg.TaskStatus, task)


def _to_msg(message_type: type, entry: RobotStatus | TaskStatus) -> Any:
    values = vars(entry)
    return message_type(**{key: _CODECS.get(key, _TEXT)[0](values[key]) for key in values})


def _from_msg(model: type, message: Any) -> Any:
    keys = (field.name for field in fields(model))
    return model(**{key: _CODECS.get(key, _TEXT)[1](getattr(message, key)) for key in keys})
