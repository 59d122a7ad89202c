"""Tasks and flows. They are read as they were sent, and validated with the mission they join."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from fleet_design import msg
from fleet_design.model import Fault, Flow, InputError, Mission, Pickup, Task
from fleet_design.ros.conversions import fields

_VISIT_NUMBERS = ("release", "service_time", "tolerance")
_TASK_NUMBERS = ("reward", "load")
_REQUIRED_FLOW_NUMBERS = ("per_hour", "within")
_FLOW_NUMBERS = ("pickup_time", "service_time", "load", "reward", "tolerance", "start")


def task_to_msg(task: Task) -> msg.Task:
    return msg.Task(
        id=task.id,
        requirements=sorted(task.requirements),
        pickup=[msg.Pickup(**_visit_to_fields(task.pickup))] if task.pickup else [],
        **_visit_to_fields(task),
        **fields.floats_of(task, _TASK_NUMBERS),
    )


def task_from_msg(task: msg.Task, faults: list[Fault]) -> Task:
    place = f"task {task.id!r}"
    pickups = (Pickup(**_visit_from_msg(each, f"{place}, pickup", faults)) for each in task.pickup)
    return Task(
        task.id,
        requirements=frozenset(task.requirements),
        pickup=next(pickups, None),
        **_visit_from_msg(task, place, faults),
        **fields.floats_of(task, _TASK_NUMBERS),
    )


def added_tasks_from_msgs(tasks: Iterable[msg.Task], mission: Mission) -> tuple[Task, ...]:
    """Tasks that are to join a mission, at its places."""
    faults: list[Fault] = []
    added = tuple(task_from_msg(task, faults) for task in tasks)
    if faults:
        raise InputError(faults)
    return replace(mission, tasks=added).tasks


def flow_to_msg(flow: Flow) -> msg.Flow:
    return msg.Flow(
        id=flow.id or "",
        origin=fields.point_to_msg(flow.origin),
        origin_place=fields.place_to_msg(flow.origin),
        destination=fields.point_to_msg(flow.destination),
        destination_place=fields.place_to_msg(flow.destination),
        requirements=sorted(flow.requirements),
        end=fields.float_or_none(flow.end),
        action=flow.action or "",
        parameters=fields.parameters_to_msg(flow.parameters),
        pickup_action=flow.pickup_action or "",
        pickup_parameters=fields.parameters_to_msg(flow.pickup_parameters),
        **fields.floats_of(flow, _REQUIRED_FLOW_NUMBERS + _FLOW_NUMBERS),
    )


def flow_from_msg(flow: msg.Flow, number: int, faults: list[Fault]) -> Flow:
    """`number` counts from 1, and names a flow that has no id."""
    place = f"flow {flow.id!r}" if flow.id else f"flow {number}"
    per_hour, within = (
        fields.required(getattr(flow, key), f"{place}, {key}", faults)
        for key in _REQUIRED_FLOW_NUMBERS
    )
    parameters, pickup_parameters = (
        fields.parameters_from_msg(getattr(flow, key), f"{place}, {key}", faults)
        for key in ("parameters", "pickup_parameters")
    )
    return Flow(
        fields.point_from_msg(flow.origin, flow.origin_place),
        fields.point_from_msg(flow.destination, flow.destination_place),
        id=flow.id or None,
        per_hour=per_hour,
        within=within,
        requirements=frozenset(flow.requirements),
        end=fields.optional(flow.end),
        action=flow.action or None,
        parameters=parameters,
        pickup_action=flow.pickup_action or None,
        pickup_parameters=pickup_parameters,
        **fields.floats_of(flow, _FLOW_NUMBERS),
    )


def _visit_to_fields(visit: Task | Pickup) -> dict[str, Any]:
    return {
        "position": fields.point_to_msg(visit.position),
        "place": fields.place_to_msg(visit.position),
        "deadline": fields.limit_to_msg(visit.deadline),
        "action": visit.action or "",
        "parameters": fields.parameters_to_msg(visit.parameters),
    } | fields.floats_of(visit, _VISIT_NUMBERS)


def _visit_from_msg(visit: Any, place: str, faults: list[Fault]) -> dict[str, Any]:
    return {
        "position": fields.point_from_msg(visit.position, visit.place),
        "deadline": fields.limit_from_msg(visit.deadline),
        "action": visit.action or None,
        "parameters": fields.parameters_from_msg(visit.parameters, f"{place}, parameters", faults),
    } | fields.floats_of(visit, _VISIT_NUMBERS)
