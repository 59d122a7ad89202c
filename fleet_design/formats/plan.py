"""Plan files."""

import json
import math
from collections.abc import Callable, Iterable
from typing import Any, TypeVar, get_args

from fleet_design.formats import values
from fleet_design.formats.output import write_text
from fleet_design.formats.paths import PathLike, as_path
from fleet_design.formats.reader import Reader, Schema
from fleet_design.formats.syntax import parse_json, read_text
from fleet_design.model import Plan, Reason, RobotPlan, Stop, StopKind, Unserved, Waypoint, limits
from fleet_design.model.checker.charging import slots_needed
from fleet_design.model.validation import rules
from fleet_design.model.validation.flaws import Field

T = TypeVar("T")

FORMAT_VERSION = 3

# Whether the numbers are right is for the plan checker to say. Here they need only be finite.
_number = values.checked(values.number, rules.Between(-1e100, 1e100))
_name = values.checked(values.text, rules.name)
_count = values.checked(values.whole_number, rules.Between(0, 1e15))

# The schemas are open, so that other tools and later releases can add keys.
_PLAN = Schema(
    {"reward": _number, "cost": _number, "robots": values.items, "unserved": values.items},
    {
        "served": values.whole_number,
        "bound": _number,
        "optimal": values.flag,
        "time_margin": values.checked(values.number, rules.amount),
        "chargers": values.anything,
        "cost_bound": _number,
        "robots_bound": _count,
    },
    is_open=True,
)
_ROBOT = Schema(
    {
        "name": _name,
        "type": _name,
        "duration": _number,
        "stops": values.items,
        "waypoints": values.items,
    },
    is_open=True,
)
_STOP = Schema(
    {"arrival": _number, "start": _number},
    {"kind": values.choice(*get_args(StopKind)), "task": _name, "charger": _name, "end": _number},
    is_open=True,
)
_SUBJECTS = {"task": "task", "pickup": "task", "charge": "charger"}  # what each kind must name
_WAYPOINT = Schema(
    {"x": _number, "y": _number, "time": _number},
    {"z": _number, "task": _name, "stop": _count},
    is_open=True,
)
_UNSERVED = Schema(
    {"task": _name, "reason": values.choice(*get_args(Reason))},
    {"detail": values.text},
    is_open=True,
)
_STOP_KEYS = ("kind", "task", "charger", "arrival", "start", "end")
_WAYPOINT_KEYS = ("x", "y", "z", "time", "stop", "task")


def plan_to_dict(plan: Plan) -> dict[str, Any]:
    """The content of the plan's file, in plain Python values."""
    has_bound = plan.bound is not None and math.isfinite(plan.bound)
    version = _version_of(plan)
    is_shift = version > 1
    stop_keys = _STOP_KEYS if is_shift else _STOP_KEYS[1:]
    bounds = {"cost_bound": plan.cost_bound, "robots_bound": plan.robots_bound}
    slots = {charger: int(count) for charger, count in plan.chargers.items()}
    return {
        "format_version": version,
        "reward": _plain(plan.reward),
        "served": plan.served,
        "cost": _plain(plan.cost),
        "bound": _plain(plan.bound or 0) if has_bound else None,
        **{key: _plain(n) for key, n in bounds.items() if n is not None and math.isfinite(n)},
        "optimal": bool(plan.optimal),
        "time_margin": _plain(plan.time_margin),
        **({"chargers": slots} if is_shift else {}),
        "robots": [
            {
                "name": robot.name,
                "type": robot.type,
                "duration": _plain(robot.duration),
                "stops": [_entry(stop, stop_keys) for stop in robot.stops],
                "waypoints": [_entry(point, _WAYPOINT_KEYS) for point in robot.waypoints],
            }
            for robot in plan.robots
        ],
        "unserved": [_entry(unserved, _UNSERVED.keys) for unserved in plan.unserved],
    }


def _version_of(plan: Plan) -> int:
    """The oldest that holds it."""
    if any(entry.reason in ("traffic", "parking") for entry in plan.unserved):
        return 3
    return 2 if _needs_version_2(plan) else 1


def _needs_version_2(plan: Plan) -> bool:
    """Whether a reader of version 1, which skips the keys that it does not know, would go wrong."""
    return (
        bool(plan.chargers)
        or any(entry.reason in ("capacity", "shift") for entry in plan.unserved)
        or any(robot.waypoints and robot.departure for robot in plan.robots)
        or any(stop.kind != "task" for robot in plan.robots for stop in robot.stops)
    )


def save_plan(plan: Plan, path: PathLike) -> None:
    """Write the plan as JSON, atomically."""
    write_text(path, to_json(plan_to_dict(plan)) + "\n")


def to_json(data: object, indent: str = "") -> str:
    """Strict JSON in which each innermost mapping, such as a waypoint, has one line."""
    inner = indent + "  "
    if isinstance(data, dict) and any(isinstance(value, dict | list) for value in data.values()):
        lines = [
            f"{inner}{to_json(str(key))}: {to_json(each, inner)}" for key, each in data.items()
        ]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(data, list) and any(isinstance(item, dict) for item in data):
        return "[\n" + ",\n".join(inner + to_json(item, inner) for item in data) + f"\n{indent}]"
    return json.dumps(data, ensure_ascii=False, allow_nan=False)


def load_plan(path: PathLike) -> Plan:
    """The plan in a JSON file. Whether it suits a mission is for `check` to say."""
    path = as_path(path)
    text = read_text(path, limits.MAX_PLAN_BYTES)
    reader = Reader(parse_json(path, text, is_large=True, most_values=limits.MAX_PLAN_VALUES))
    reader.require_version(FORMAT_VERSION)
    top = reader.fields(reader.document.data, (), _PLAN)
    if cause := rules.too_many(len(top.get("robots", ())), limits.MAX_ROBOTS, "robots"):
        reader.flag(("robots",), cause)
        reader.finish()

    def read_list(holder: dict[str, Any], field: Field, schema: Schema) -> list[dict[str, Any]]:
        entries = enumerate(holder.get(str(field[-1]), ()))
        return [reader.fields(entry, (*field, index), schema) for index, entry in entries]

    robots = read_list(top, ("robots",), _ROBOT)
    for index, robot in enumerate(robots):
        robot["stops"] = read_list(robot, ("robots", index, "stops"), _STOP)
        for number, stop in enumerate(robot["stops"]):
            if (key := _SUBJECTS.get(stop.get("kind", "task"))) and key not in stop:
                reader.flag(("robots", index, "stops", number, key), "is missing")
        robot["waypoints"] = read_list(robot, ("robots", index, "waypoints"), _WAYPOINT)
    top["unserved"] = read_list(top, ("unserved",), _UNSERVED)
    if isinstance(slots := top.get("chargers"), dict):
        top["chargers"] = reader.fields(slots, ("chargers",), Schema(dict.fromkeys(slots, _count)))
    elif slots is not None:
        reader.flag(("chargers",), "must be a mapping of chargers' ids to their slots")
    reader.finish()

    for robot in robots:
        robot["stops"] = _build(Stop, robot["stops"], task="")
        robot["waypoints"] = _build(Waypoint, robot["waypoints"], z=0.0)
    top["robots"] = _build(RobotPlan, robots)
    top["unserved"] = _build(Unserved, top["unserved"], detail="")
    top.setdefault("chargers", slots_needed(top["robots"]))
    served = top.pop("served", None)
    plan = Plan(**top)
    if served not in (None, plan.served):
        reader.warn(("served",), f"is {served}, but the robots serve {plan.served} tasks")
    return plan


def _build(kind: Callable[..., T], entries: list[dict[str, Any]], **defaults: Any) -> tuple[T, ...]:
    return tuple(kind(**defaults | entry) for entry in entries)


def _entry(part: Stop | Waypoint | Unserved, keys: Iterable[str]) -> dict[str, Any]:
    return {
        key: value if isinstance(value, str) else _plain(value)
        for key in keys
        if (value := getattr(part, key)) is not None
    }


def _plain(number: float) -> float:
    """A built-in number, and 70 rather than 70.0."""
    number = float(number)
    return int(number) if number.is_integer() and abs(number) < 1e15 else number
