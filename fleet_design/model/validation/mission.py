"""Rules for tasks, robot types and the mission as a whole."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import get_args

from fleet_design.model import limits
from fleet_design.model.mission import Kind, Mission, RobotType
from fleet_design.model.validation import rules
from fleet_design.model.validation.flaws import Field, Flaw, folded, shown
from fleet_design.model.validation.rules import Between, Rule, optional
from fleet_design.model.validation.site import graph_flaws, grid_flaws, speed_mask_flaws
from fleet_design.model.work import Task

_MISSION: dict[str, Rule] = {
    "depot": rules.point,
    "end_depot": optional(rules.point),
    "budget": rules.unbounded,
}
_TASK: dict[str, Rule] = {
    "id": rules.name,
    "position": rules.point,
    "requirements": rules.names,
    "deadline": rules.unbounded,
    "release": rules.duration,
    "service_time": rules.duration,
    "reward": rules.reward,
    "tolerance": rules.distance,
}
_ROBOT_TYPE: dict[str, Rule] = {
    "name": rules.name,
    "cost": rules.amount,
    "speed": rules.speed,
    "battery": Between(0, math.inf, above_zero=True),
    "kind": rules.one_of(*get_args(Kind)),
    "capabilities": rules.names,
    "radius": rules.distance,
    "max_count": optional(Between(0, math.inf, whole=True)),
    "owned": Between(0, limits.MAX_ROBOTS, whole=True),
    "operating_cost": rules.amount,
    "depot": optional(rules.point),
    "end_depot": optional(rules.point),
    "avoids_obstacles": optional(rules.flag),
    "altitude": rules.distance,
    "climb_speed": optional(rules.speed),
    "stop_time": rules.duration,
}


def mission_flaws(mission: Mission) -> list[Flaw]:
    """All that is wrong with the mission."""
    flaws = [
        *_entry_list_flaws("robot_types", mission.robot_types, RobotType, limits.MAX_ROBOT_TYPES),
        *_entry_list_flaws("tasks", mission.tasks, Task, limits.MAX_TASKS),
    ]
    if flaws:
        return flaws
    flaws += rules.broken(_MISSION, mission)
    flaws += _site_flaws(mission)
    if not mission.robot_types:
        flaws.append(Flaw(("robot_types",), "must have at least one robot type"))
    for index, robot_type in enumerate(mission.robot_types):
        flaws += _robot_type_flaws(robot_type, ("robot_types", index))
    for index, task in enumerate(mission.tasks):
        flaws += _task_flaws(task, ("tasks", index))
    flaws += _repeats("robot_types", "name", [each.name for each in mission.robot_types])
    flaws += _repeats("tasks", "id", [task.id for task in mission.tasks])
    flaws += _near_misses(mission)
    return flaws or list(_memory_flaws(mission))


def _entry_list_flaws(key: str, entries: object, kind: type, limit: int) -> Iterator[Flaw]:
    if not isinstance(entries, tuple):
        yield Flaw((key,), f"must be a sequence, not {shown(entries)}")
    elif cause := rules.too_many(len(entries), limit, key.replace("_", " ")):
        yield Flaw((key,), cause)
    else:
        for index, entry in enumerate(entries):
            if not isinstance(entry, kind):
                yield Flaw((key, index), f"must be a {kind.__name__}, not {shown(entry)}")


def _site_flaws(mission: Mission) -> Iterator[Flaw]:
    parts: list[tuple[Callable[[object, Field], Iterator[Flaw]], object, Field]] = [
        (grid_flaws, mission.map, ("map",)),
        (graph_flaws, mission.graph, ("graph",)),
    ]
    for index, robot_type in enumerate(mission.robot_types):
        parts.append((grid_flaws, robot_type.keepout, ("robot_types", index, "keepout")))
        parts.append(
            (speed_mask_flaws, robot_type.speed_mask, ("robot_types", index, "speed_mask"))
        )
    checked = set()  # hundreds of types may share one large mask
    for flaws_of, part, field in parts:
        if part is not None and (flaws_of, id(part)) not in checked:
            checked.add((flaws_of, id(part)))
            yield from flaws_of(part, field)


def _robot_type_flaws(robot_type: RobotType, field: Field) -> list[Flaw]:
    flaws = list(rules.broken(_ROBOT_TYPE, robot_type, field))
    owned, most = robot_type.owned, robot_type.max_count
    if most is not None and _are_sound(flaws, "owned", "max_count") and owned > most:
        cause = f"is {owned}, but max_count, which includes owned robots, is {most}"
        flaws.append(Flaw((*field, "owned"), cause))
    return flaws


def _task_flaws(task: Task, field: Field) -> list[Flaw]:
    flaws = list(rules.broken(_TASK, task, field))
    if _are_sound(flaws, "release", "deadline") and task.release > task.deadline:
        cause = f"is {shown(task.deadline)} s, before the release at {shown(task.release)} s"
        flaws.append(Flaw((*field, "deadline"), cause))
    return flaws


def _are_sound(flaws: list[Flaw], *keys: str) -> bool:
    return not any(flaw.field[-1] in keys for flaw in flaws)


def _repeats(entries: str, key: str, values: Sequence[object]) -> Iterator[Flaw]:
    first: dict[str, int] = {}
    for index, value in enumerate(values):
        if isinstance(value, str) and value and first.setdefault(value, index) != index:
            cause = f"is a duplicate: entry {first[value] + 1} of the list has the same {key}"
            yield Flaw((entries, index, key), cause)


def _near_misses(mission: Mission) -> Iterator[Flaw]:
    """Requirements that a type would meet, were it not for case or spacing."""
    spellings: dict[str, list[tuple[str, RobotType]]] = defaultdict(list)
    for robot_type in mission.robot_types:
        for capability in _words(robot_type.capabilities):
            spellings[folded(capability)].append((capability, robot_type))
    seen: set[str] = set()
    for index, task in enumerate(mission.tasks):
        for requirement in _words(task.requirements - seen):
            seen.add(requirement)
            for capability, robot_type in spellings.get(folded(requirement), ()):
                if requirement not in robot_type.capabilities:
                    yield Flaw(
                        ("tasks", index, "requirements"),
                        f"{shown(requirement)} differs only in case or spacing from "
                        f"{shown(capability)}, which {shown(robot_type.name)} has; "
                        "spell them alike",
                    )
                    break


def _words(values: frozenset[str]) -> list[str]:
    return [] if rules.names(values) else sorted(values)


def _memory_flaws(mission: Mission) -> Iterator[Flaw]:
    tasks = len(mission.tasks)
    if 8 * tasks**2 * len(mission.robot_types) <= limits.MAX_MATRIX_BYTES:
        return
    matrices = _matrix_count(mission)
    if (size := 8 * tasks**2 * matrices) > limits.MAX_MATRIX_BYTES:
        yield Flaw(
            ("robot_types",),
            f"{tasks:,} tasks and {matrices} types that differ in radius, masks or lanes need "
            f"{size / 1e9:.1f} GB of travel times; the limit is "
            f"{limits.MAX_MATRIX_BYTES / 1e9:g} GB, so give similar types the same radius",
        )


def _matrix_count(mission: Mission) -> int:
    """Types share a matrix if they agree in all that decides their distances."""
    lanes = mission.graph.lanes if mission.graph else ()
    closed = frozenset(name for lane in lanes for name in lane.closed_to)
    has_speed_limits = any(lane.speed_limit for lane in lanes)

    def ground_of(robot_type: RobotType) -> tuple[object, ...]:
        on_map = robot_type.is_bound_by_site and mission.map is not None
        on_lanes = robot_type.is_bound_by_site and mission.graph is not None
        keepout, mask = robot_type.keepout, robot_type.speed_mask
        feels_limits = (on_lanes and has_speed_limits) or (mask is not None and not mask.percent)
        return (
            on_map,
            keepout,
            mask,
            closed & {robot_type.name, robot_type.kind} if on_lanes else None,
            robot_type.radius if on_map or keepout else None,
            robot_type.speed if feels_limits else None,
        )

    return len(set(map(ground_of, mission.robot_types)))
