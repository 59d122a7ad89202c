"""Rules for robot types, chargers and the mission as a whole."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import get_args

from fleet_design.model import limits
from fleet_design.model.mission import Charger, Kind, Mission, Preference, RobotType
from fleet_design.model.site import Zone
from fleet_design.model.validation import rules
from fleet_design.model.validation.flaws import Field, Flaw, are_sound, closest, folded, shown
from fleet_design.model.validation.layout import layout_flaws, place_list_flaws
from fleet_design.model.validation.memory import memory_flaws
from fleet_design.model.validation.points import PointRule, places_flaws
from fleet_design.model.validation.rules import Between, Rule, optional
from fleet_design.model.validation.site import graph_flaws, grid_flaws, speed_mask_flaws
from fleet_design.model.validation.vehicle import vehicle_flaws
from fleet_design.model.validation.work import flow_flaws, task_flaws
from fleet_design.model.work import Flow, Task

_LISTS: dict[str, tuple[type, int]] = {
    "robot_types": (RobotType, limits.MAX_ROBOT_TYPES),
    "tasks": (Task, limits.MAX_SHIFT_TASKS),
    "chargers": (Charger, limits.MAX_CHARGERS),
    "flows": (Flow, limits.MAX_FLOWS),
    "zones": (Zone, limits.MAX_ZONES),
}
_MISSION: dict[str, Rule] = {
    "budget": rules.unbounded,
    "shift": optional(Between(0, math.inf, above_zero=True)),
    "prefer": rules.one_of(*get_args(Preference)),
}
_CHARGER: dict[str, Rule] = {
    "id": rules.name,
    "types": optional(rules.names),
    "slots": optional(Between(0, math.inf, whole=True)),
    "cost": rules.amount,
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
    "avoids_obstacles": optional(rules.flag),
    "altitude": rules.distance,
    "climb_speed": optional(rules.speed),
    "stop_time": rules.duration,
    "capacity": rules.unbounded,
    "reload_time": optional(rules.duration),
    "charge_time": optional(rules.duration),
    "dock_time": rules.duration,
    "idle_drain": Between(0, limits.MAX_IDLE_DRAIN),
    "battery_reserve": rules.reserve,
    "distance_cost": rules.amount,
}


def mission_flaws(mission: Mission, *, has_site: bool = True) -> list[Flaw]:
    """All that is wrong with the mission."""
    flaws = [
        flaw
        for key, (kind, limit) in _LISTS.items()
        for flaw in _entry_list_flaws(key, getattr(mission, key), kind, limit)
    ]
    if not isinstance(mission.places, Mapping):
        flaws.append(Flaw(("places",), f"must be a mapping, not {shown(mission.places)}"))
    if flaws:
        return flaws
    point = PointRule(mission.places)
    flaws += rules.broken({"depot": point, "end_depot": optional(point), **_MISSION}, mission)
    flaws += places_flaws(mission)
    flaws += _site_flaws(mission)
    if not mission.robot_types:
        flaws.append(Flaw(("robot_types",), "must have at least one robot type"))
    type_rules = _ROBOT_TYPE | dict.fromkeys(["depot", "end_depot"], optional(point))
    for index, robot_type in enumerate(mission.robot_types):
        flaws += _robot_type_flaws(type_rules, robot_type, ("robot_types", index))
        flaws += vehicle_flaws(robot_type, ("robot_types", index))
    flaws += place_list_flaws(mission, point, has_site=has_site)
    flaws += _repeats("zones", "id", [zone.id for zone in mission.zones])
    flaws += _charger_flaws(mission, point)
    flaws += task_flaws(mission.tasks, point)
    flaws += flow_flaws(mission, point)
    flaws += _repeats("robot_types", "name", [each.name for each in mission.robot_types])
    flaws += _repeats("chargers", "id", [charger.id for charger in mission.chargers])
    flaws += _repeats("tasks", "id", [task.id for task in mission.tasks])
    flaws += _near_misses(mission)
    if has_site and not flaws:
        flaws += layout_flaws(mission)
    if flaws or mission.shift_keys or len(mission.tasks) <= limits.MAX_TASKS:
        return flaws or list(memory_flaws(mission))
    return [Flaw(("tasks",), str(rules.too_many(len(mission.tasks), limits.MAX_TASKS, "tasks")))]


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


def _robot_type_flaws(
    own_rules: dict[str, Rule], robot_type: RobotType, field: Field
) -> list[Flaw]:
    flaws = list(rules.broken(own_rules, robot_type, field))
    owned, most = robot_type.owned, robot_type.max_count
    if most is not None and are_sound(flaws, "owned", "max_count") and owned > most:
        cause = f"is {owned}, but max_count, which includes owned robots, is {most}"
        flaws.append(Flaw((*field, "owned"), cause))
    return flaws


def _charger_flaws(mission: Mission, point: Rule) -> Iterator[Flaw]:
    own_rules = {"position": point} | _CHARGER
    known = {each.name for each in mission.robot_types if isinstance(each.name, str)}
    for index, charger in enumerate(mission.chargers):
        yield from rules.broken(own_rules, charger, ("chargers", index))
        if strangers := [name for name in _words(charger.types) if name not in known]:
            guess = closest(strangers[0], known)
            advice = f"; did you mean {shown(guess)}?" if guess else ""
            cause = f"there is no robot type {shown(strangers[0])}{advice}"
            yield Flaw(("chargers", index, "types"), cause)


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
    work: dict[Field, Task | Flow] = {
        (key, index): entry
        for key in ("tasks", "flows")
        for index, entry in enumerate(getattr(mission, key))
    }
    for field, entry in work.items():
        if not isinstance(entry.requirements, frozenset):
            continue
        for requirement in _words(entry.requirements - seen):
            seen.add(requirement)
            for capability, robot_type in spellings.get(folded(requirement), ()):
                if requirement not in robot_type.capabilities:
                    yield Flaw(
                        (*field, "requirements"),
                        f"{shown(requirement)} differs only in case or spacing from "
                        f"{shown(capability)}, which {shown(robot_type.name)} has; "
                        "spell them alike",
                    )
                    break


def _words(values: frozenset[str] | None) -> list[str]:
    return [] if rules.names(values) else sorted(values or ())
