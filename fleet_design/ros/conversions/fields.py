"""What the conversions share: points, optional values and frames."""

from collections.abc import Sequence
from typing import TypeVar

from geometry_msgs import msg as geometry
from std_msgs.msg import Header

from fleet_design.model import InputError, Point

Number = TypeVar("Number", int, float)

NONE = -1  # The default of a number for which 0 would mean something.


def optional(value: Number) -> Number | None:
    return None if value == NONE else value


def float_or_none(value: float | None) -> float:
    return float(NONE if value is None else value)


def point_to_msg(point: Point, z: float = 0.0) -> geometry.Point:
    return geometry.Point(x=float(point[0]), y=float(point[1]), z=float(z))


def point_from_msg(point: geometry.Point) -> Point:
    return point.x, point.y


def optional_point_to_msg(point: Point | None) -> list[geometry.Point]:
    return [] if point is None else [point_to_msg(point)]


def optional_point_from_msg(points: Sequence[geometry.Point]) -> Point | None:
    return point_from_msg(points[0]) if points else None


def check_frame(header: Header, frame_id: str, place: str) -> None:
    """Refuse a frame other than `frame_id`, since nothing is transformed. No name means it."""
    if header.frame_id.lstrip("/") not in ("", frame_id.lstrip("/")):
        raise InputError.at(
            f"{place}, header.frame_id",
            f"{header.frame_id!r} is not the map's frame, {frame_id!r} (the frame_id parameter)",
        )
