"""Rules for tasks, pickups and flows."""

import math
from collections.abc import Iterator, Sequence

from fleet_design.model import limits
from fleet_design.model.mission import Mission
from fleet_design.model.validation import rules
from fleet_design.model.validation.flaws import Field, Flaw, are_sound, shown
from fleet_design.model.validation.rules import Rule, optional
from fleet_design.model.work import Flow, Pickup, Task

_VISIT: dict[str, Rule] = {
    "deadline": rules.unbounded,
    "release": rules.duration,
    "service_time": rules.duration,
    "tolerance": rules.distance,
    "action": optional(rules.name),
    "parameters": rules.parameters,
}
_WORK: dict[str, Rule] = {
    "requirements": rules.names,
    "reward": rules.reward,
    "load": rules.amount,
}
_FLOW: dict[str, Rule] = _WORK | {
    "id": optional(rules.name),
    "per_hour": rules.Between(0, limits.MAX_PER_HOUR),
    "within": rules.unbounded,
    "pickup_time": rules.duration,
    "service_time": rules.duration,
    "tolerance": rules.distance,
    "start": rules.duration,
    "end": optional(rules.duration),
    "action": optional(rules.name),
    "parameters": rules.parameters,
    "pickup_action": optional(rules.name),
    "pickup_parameters": rules.parameters,
}
_LONGEST_FLOW_NAME = limits.MAX_NAME_LENGTH - len(f"_{limits.MAX_SHIFT_TASKS}")


def task_flaws(tasks: Sequence[Task], point: Rule) -> Iterator[Flaw]:
    pickup_rules = {"position": point} | _VISIT
    task_rules = {"id": rules.name, "position": point} | _WORK | _VISIT
    for index, task in enumerate(tasks):
        yield from _visit_flaws(task_rules, task, ("tasks", index))
        if isinstance(task.pickup, Pickup):
            yield from _visit_flaws(pickup_rules, task.pickup, ("tasks", index, "pickup"))
        elif task.pickup is not None:
            yield Flaw(("tasks", index, "pickup"), f"must be a Pickup, not {shown(task.pickup)}")


def _visit_flaws(own_rules: dict[str, Rule], visit: Task | Pickup, field: Field) -> list[Flaw]:
    flaws = list(rules.broken(own_rules, visit, field))
    if are_sound(flaws, "release", "deadline") and visit.release > visit.deadline:
        cause = f"is {shown(visit.deadline)} s, before the release at {shown(visit.release)} s"
        flaws.append(Flaw((*field, "deadline"), cause))
    if are_sound(flaws, "parameters") and visit.parameters and visit.action is None:
        flaws.append(Flaw((*field, "parameters"), "need an 'action'"))
    return flaws


def flow_flaws(mission: Mission, point: Rule) -> list[Flaw]:
    """The flows are counted, and never expanded."""
    own_rules = {"origin": point, "destination": point} | _FLOW
    flaws: list[Flaw] = []
    sound: dict[int, Flow] = {}
    for index, flow in enumerate(mission.flows):
        field = ("flows", index)
        found = list(rules.broken(own_rules, flow, field)) or list(_conflicts(flow, field))
        flaws += found
        if not found:
            sound[index] = flow
    if mission.shift is None or not rules.unbounded(mission.shift):
        flaws += _count_flaws(mission, sound)
    return flaws


def _conflicts(flow: Flow, field: Field) -> Iterator[Flaw]:
    if len(flow.name) > _LONGEST_FLOW_NAME:
        yield Flaw((*field, "id"), f"must be given, with at most {_LONGEST_FLOW_NAME} characters")
    if flow.end is not None and flow.end < flow.start:
        cause = f"is {shown(flow.end)} s, before the start at {shown(flow.start)} s"
        yield Flaw((*field, "end"), cause)
    if flow.end is None and flow.within == math.inf:
        yield Flaw((*field, "end"), "must be given when 'within' is unlimited")
    for prefix in ("", "pickup_"):
        if getattr(flow, f"{prefix}parameters") and getattr(flow, f"{prefix}action") is None:
            yield Flaw((*field, f"{prefix}parameters"), f"need an '{prefix}action'")


def _count_flaws(mission: Mission, flows: dict[int, Flow]) -> Iterator[Flaw]:
    counts: dict[str, float] = {}
    for index, flow in flows.items():
        if flow.name in counts:
            cause = f"another flow is named {shown(flow.name)} too; give each an id of its own"
            yield Flaw(("flows", index, "id"), cause)
        elif flow.end is None and mission.shift in (None, math.inf):
            yield Flaw(("flows", index, "end"), "must be given, or else the mission's 'shift'")
        else:
            counts[flow.name] = flow.count(mission.shift)
    if (total := sum(counts.values())) + len(mission.tasks) > limits.MAX_SHIFT_TASKS and total:
        yield Flaw(
            ("flows",),
            f"stand for {total:,.6g} transports, and the limit is {limits.MAX_SHIFT_TASKS:,} "
            "with the tasks; plan a shorter shift, or check that the rates are per hour",
        )
    for index, task in enumerate(mission.tasks if counts else ()):
        name, _, number = str(task.id).rpartition("_")
        is_number = number.isascii() and number.isdigit() and number[0] != "0"
        if is_number and float(number) <= counts.get(name, 0):
            cause = f"is also the id of a transport of the flow {shown(name)}"
            yield Flaw(("tasks", index, "id"), cause)
