"""The keys of a mission file. Ranges are not here: `model.validation` holds them for all inputs."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, get_args

from fleet_design.formats import points, values
from fleet_design.formats.points import point_or_place as point
from fleet_design.formats.reader import Schema
from fleet_design.formats.values import anything, number, or_none, seconds
from fleet_design.model import Kind, Point, Preference, limits
from fleet_design.model.validation import rules

FORMAT_VERSION = 3


def _count(value: object) -> int | None:
    return None if number(value) == math.inf else values.whole_number(value)


def _shift(value: object) -> float | None:
    """Without a shift all leave at once, so "none" and "no limit" differ."""
    return math.inf if str(value).strip().lower() == "no limit" else or_none(seconds)(value)


def _rate(value: object) -> float | None:
    """A type without any rate has the simulator's, so here too "none" and "no limit" differ."""
    return math.inf if str(value).strip().lower() == "no limit" else or_none(number)(value)


def _flow_end(value: object) -> Point | points.Degrees | str:
    """Whole numbers stay whole, since the flow may be named after them."""
    end, typed = point(value), values.as_typed(value)
    if not isinstance(end, tuple) or not isinstance(typed, list):
        return end
    x, y = (each if isinstance(each, int) else read for each, read in zip(typed, end, strict=False))
    return x, y


MISSION = Schema(
    required={"depot": point, "budget": number, "robot_types": values.items},
    optional={
        "format_version": anything,
        "map": or_none(anything),
        "graph": or_none(anything),
        "end_depot": or_none(point),
        "tasks": anything,  # without flows the key is needed, but it may be left empty
        "shift": _shift,
        "prefer": values.choice(*get_args(Preference)),
        "places": or_none(anything),
        "chargers": or_none(anything),
        "flows": or_none(anything),
        "geo_origin": or_none(anything),
        "parking": or_none(anything),
        "zones": or_none(values.items),
        "service_level": values.checked(values.share, rules.share),
    },
)
ROBOT_TYPE = Schema(
    required={"name": values.text, "cost": number, "speed": number, "battery": seconds},
    optional={
        "kind": values.choice(*get_args(Kind)),
        "capabilities": values.names,
        "radius": number,
        "max_count": or_none(_count),
        "owned": values.whole_number,
        "operating_cost": number,
        "depot": or_none(point),
        "end_depot": or_none(point),
        "keepout": or_none(anything),
        "speed_mask": or_none(anything),
        "avoids_obstacles": values.flag,
        "altitude": number,
        "climb_speed": or_none(number),
        "stop_time": seconds,
        "capacity": or_none(number),
        "reload_time": or_none(seconds),
        "charge_time": or_none(seconds),
        "dock_time": seconds,
        "idle_drain": values.share,
        "battery_reserve": or_none(values.share),
        "distance_cost": number,
        "loaded_speed": or_none(number),
        "acceleration": _rate,
        "deceleration": _rate,
        "turn_rate": _rate,
        "length": or_none(number),
        "width": or_none(number),
        "guided": values.flag,
    },
)
SPEED_MASK = Schema(
    required={"path": anything},
    optional={"base": number, "multiplier": number, "unit": values.choice("percent", "m/s")},
)
GRAPH = Schema(
    required={"path": anything}, optional={"level": values.text, "index": values.whole_number}
)
GEO_ORIGIN = Schema(
    {axis: partial(points.degrees, axis=axis) for axis in ("latitude", "longitude")}
)
PLACE = Schema(required={"id": values.text, "position": points.location})  # a row of a table
TABLE_OPTIONS: dict[str, Callable[[Any], Any]] = {"sheet": values.text}
FLOW_TABLE_OPTIONS = TABLE_OPTIONS | {
    "per": values.checked(seconds, rules.Between(1, limits.MAX_SECONDS)),
    "rows": values.choice("from", "to"),
}
ZONE = Schema({"id": values.text, "places": values.items}, {"capacity": values.whole_number})
CHARGER = Schema(
    required={"id": values.text, "position": point},
    optional={"types": values.names, "slots": or_none(_count), "cost": number},
)
_HANDLING: dict[str, Callable[[Any], Any]] = {
    "service_time": or_none(seconds),
    "tolerance": or_none(number),
    "action": or_none(values.text),
    "parameters": or_none(values.parameters),
}
_WORK: dict[str, Callable[[Any], Any]] = {
    "requirements": values.names,
    "reward": number,
    "load": or_none(number),
}
_WINDOW = {"deadline": or_none(seconds), "release": or_none(seconds)}
PICKUP = Schema(required={"position": point}, optional=_WINDOW | _HANDLING)
TASK = Schema(
    required={"id": values.text, "position": point},
    optional={**_WORK, **_WINDOW, **_HANDLING, "pickup": anything},
)
FLOW = Schema(
    required={"from": _flow_end, "to": _flow_end, "per_hour": number, "within": seconds},
    optional={
        "id": values.text,
        "pickup_time": or_none(seconds),
        **_HANDLING,
        **_WORK,
        "start": or_none(seconds),
        "end": or_none(seconds),
        "pickup_action": or_none(values.text),
        "pickup_parameters": or_none(values.parameters),
    },
)
POINT_KEYS = ("depot", "end_depot", "position", "from", "to")
FLOW_KEYS = {"origin": "from", "destination": "to"}  # by attribute: `from` is a word of Python's

# A mission with none of these is written as version 1.
KEYS_OF_VERSION_2 = {
    *("shift", "prefer", "places", "chargers", "flows", "geo_origin"),
    *("capacity", "reload_time", "charge_time", "dock_time", "idle_drain", "battery_reserve"),
    *("distance_cost", "load", "pickup", "action", "parameters", "level", "index"),
}
