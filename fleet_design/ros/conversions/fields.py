"""What the conversions share: points, optional values and frames. Faults are added to a list."""

import json
import math
from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from geometry_msgs import msg as geometry
from std_msgs.msg import Header

from fleet_design.model import Fault, InputError, Point
from fleet_design.model.places import name_of
from fleet_design.model.work import Parameters

Number = TypeVar("Number", int, float)

NONE = -1  # The default of a number for which 0 would mean something.
_MOST_INT32 = 2**31 - 1


def optional(value: Number) -> Number | None:
    return None if value == NONE else value


def required(value: float, place: str, faults: list[Fault]) -> float:
    if value != NONE:
        return value
    faults.append(Fault(place, "is missing, or -1"))
    return 1.0  # Valid, so that validation goes on to the other faults and does not repeat this.


def float_or_none(value: float | None) -> float:
    return float(NONE if value is None else value)


def count_or_none(value: int | None) -> int:
    return NONE if value is None else min(value, _MOST_INT32)


def limit_to_msg(limit: float) -> float:
    return float(NONE if limit == math.inf else limit)


def limit_from_msg(limit: float) -> float:
    return math.inf if limit == NONE else limit


def floats_of(entry: object, keys: Iterable[str]) -> dict[str, Any]:
    """These fields of a message or of the model, as keywords for the other."""
    return {key: float(getattr(entry, key)) for key in keys}


def point_to_msg(point: Point, z: float = 0.0) -> geometry.Point:
    return geometry.Point(x=float(point[0]), y=float(point[1]), z=float(z))


def point_from_msg(point: geometry.Point, place: Any = "") -> Point:
    """The name of a place stands for the point, until a `Mission` looks it up."""
    return place or (point.x, point.y)


def optional_point_to_msg(point: Point | None) -> list[geometry.Point]:
    return [] if point is None else [point_to_msg(point)]


def optional_point_from_msg(points: Sequence[geometry.Point], place: Any = "") -> Point | None:
    return place or (point_from_msg(points[0]) if points else None)


def place_to_msg(point: Point | None) -> str:
    return name_of(point) or ""


def parameters_to_msg(parameters: Parameters) -> str:
    return json.dumps(dict(parameters), ensure_ascii=False) if parameters else ""


def parameters_from_msg(text: str, place: str, faults: list[Fault]) -> Parameters:
    try:
        if isinstance(parameters := json.loads(text or "{}"), dict):
            return parameters
        cause = ""
    except (ValueError, RecursionError) as error:
        cause = f" ({error})"
    faults.append(Fault(place, f'must be a JSON object, such as {{"height": 0.4}}{cause}'))
    return {}


def check_frame(header: Header, frame_id: str, place: str) -> None:
    """Refuse a frame other than `frame_id`, since nothing is transformed. No name means it."""
    if header.frame_id.lstrip("/") not in ("", frame_id.lstrip("/")):
        raise InputError.at(
            f"{place}, header.frame_id",
            f"{header.frame_id!r} is not the map's frame, {frame_id!r} (the frame_id parameter)",
        )
