"""Tasks and the catalogue. A field left out means what a key left out of a file means."""

import math
from collections.abc import Iterable

from std_msgs.msg import Header

from fleet_design import msg
from fleet_design.model import Fault, InputError, Mission, RobotType, Task, validate
from fleet_design.ros.conversions.fields import (
    NONE,
    float_or_none,
    optional,
    optional_point_from_msg,
    optional_point_to_msg,
    point_from_msg,
    point_to_msg,
)
from fleet_design.ros.conversions.masks import (
    mask_from_msg,
    mask_to_msg,
    speed_mask_from_msg,
    speed_mask_to_msg,
)

_TASK_NUMBERS = ("release", "service_time", "reward", "tolerance")
_REQUIRED_TYPE_NUMBERS = ("cost", "speed", "battery")
_TYPE_NUMBERS = ("radius", "operating_cost", "altitude", "stop_time")
_MOST_INT32 = 2**31 - 1


def task_to_msg(task: Task) -> msg.Task:
    return msg.Task(
        id=task.id,
        position=point_to_msg(task.position),
        requirements=sorted(task.requirements),
        deadline=float(NONE if task.deadline == math.inf else task.deadline),
        **{key: float(getattr(task, key)) for key in _TASK_NUMBERS},
    )


def task_from_msg(task: msg.Task) -> Task:
    """The task as it was sent: it is validated with the mission that it joins."""
    return Task(
        task.id,
        point_from_msg(task.position),
        requirements=frozenset(task.requirements),
        deadline=math.inf if task.deadline == NONE else task.deadline,
        **{key: getattr(task, key) for key in _TASK_NUMBERS},
    )


def catalogue_to_msg(mission: Mission, header: Header | None = None) -> msg.RobotCatalogue:
    return msg.RobotCatalogue(
        header=header or Header(),
        robot_types=[_robot_type_to_msg(robot_type) for robot_type in mission.robot_types],
        budget=float(mission.budget),
        depot=point_to_msg(mission.depot),
        end_depot=optional_point_to_msg(mission.end_depot),
    )


def mission_from_msgs(tasks: Iterable[msg.Task], catalogue: msg.RobotCatalogue) -> Mission:
    """The valid mission of these messages, with its masks read from disk and no site yet."""
    faults: list[Fault] = []
    mission = Mission(
        depot=point_from_msg(catalogue.depot),
        end_depot=optional_point_from_msg(catalogue.end_depot),
        budget=_required(catalogue.budget, "budget", faults),
        robot_types=tuple(_robot_type_from_msg(each, faults) for each in catalogue.robot_types),
        tasks=tuple(map(task_from_msg, tasks)),
    )
    try:
        validate(mission)
    except InputError as error:
        faults.extend(error.faults)
    if faults:
        raise InputError(faults)
    return mission


def _robot_type_to_msg(robot_type: RobotType) -> msg.RobotType:
    avoids_obstacles, max_count = robot_type.avoids_obstacles, robot_type.max_count
    return msg.RobotType(
        name=robot_type.name,
        kind=robot_type.kind,
        capabilities=sorted(robot_type.capabilities),
        max_count=NONE if max_count is None else min(max_count, _MOST_INT32),
        owned=min(robot_type.owned, _MOST_INT32),
        depot=optional_point_to_msg(robot_type.depot),
        end_depot=optional_point_to_msg(robot_type.end_depot),
        keepout=mask_to_msg(robot_type.keepout),
        speed_mask=speed_mask_to_msg(robot_type.speed_mask),
        avoids_obstacles=[] if avoids_obstacles is None else [avoids_obstacles],
        climb_speed=float_or_none(robot_type.climb_speed),
        **{key: float(getattr(robot_type, key)) for key in _REQUIRED_TYPE_NUMBERS + _TYPE_NUMBERS},
    )


def _robot_type_from_msg(robot_type: msg.RobotType, faults: list[Fault]) -> RobotType:
    place = f"robot type {robot_type.name!r}"
    cost, speed, battery = (
        _required(getattr(robot_type, key), f"{place}, {key}", faults)
        for key in _REQUIRED_TYPE_NUMBERS
    )
    return RobotType(
        robot_type.name,
        cost=cost,
        speed=speed,
        battery=battery,
        kind=robot_type.kind,
        capabilities=frozenset(robot_type.capabilities),
        max_count=optional(robot_type.max_count),
        owned=robot_type.owned,
        depot=optional_point_from_msg(robot_type.depot),
        end_depot=optional_point_from_msg(robot_type.end_depot),
        keepout=mask_from_msg(robot_type.keepout, f"{place}, keepout", faults),
        speed_mask=speed_mask_from_msg(robot_type.speed_mask, f"{place}, speed_mask", faults),
        avoids_obstacles=next(iter(robot_type.avoids_obstacles), None),
        climb_speed=optional(robot_type.climb_speed),
        **{key: getattr(robot_type, key) for key in _TYPE_NUMBERS},
    )


def _required(value: float, place: str, faults: list[Fault]) -> float:
    if value != NONE:
        return value
    faults.append(Fault(place, "is missing, or -1"))
    return 1.0  # Valid, so that validation goes on to the other faults and does not repeat this.
