"""The ways to give a point: in metres, in degrees, or by a place's name."""

import re
from dataclasses import dataclass

from fleet_design.formats.values import number, point
from fleet_design.model import Point
from fleet_design.model.validation.flaws import shown

_LONGEST_ANGLE = 100  # characters
_HEMISPHERES = {"latitude": ("", "N", "S"), "longitude": ("", "E", "W")}
_ANGLE = re.compile(
    r"""([NSEW])? \s* (-)? (\d+(?:\.\d+)?) \s* (?: [°º] \s*
    (?: (\d+(?:\.\d+)?) \s* ['\u2032\u2019] \s*
    (?: (\d+(?:\.\d+)?) \s* (?:["\u2033\u201d]|'') \s* )? )? )? ([NSEW])?""",
    re.VERBOSE | re.IGNORECASE,
)


@dataclass(frozen=True)
class Degrees:
    """A point that has yet to be put into the map frame."""

    latitude: float
    longitude: float


def degrees(value: object, axis: str) -> float:
    """A latitude or a longitude, as `-4.37`, `4.37 W` or `4°22'12"W`."""
    if not isinstance(value, str) or not (
        match := _ANGLE.fullmatch(value.strip()[:_LONGEST_ANGLE])
    ):
        return number(value)
    before, sign, whole, minutes, secs, after = match.groups("")
    letters = (before + after).upper()
    is_sound = letters in _HEMISPHERES[axis] and not (letters and sign)
    if not is_sound or max(float(minutes or 0), float(secs or 0)) >= 60:
        raise ValueError(f"must be a {axis}, not {shown(value)}")
    size = float(whole) + float(minutes or 0) / 60 + float(secs or 0) / 3600
    return -size if sign or letters in ("S", "W") else size


def location(value: object) -> Point | Degrees:
    """`[x, y]`, or `{latitude: 52, longitude: 4.37}`."""
    if isinstance(value, dict) and value.keys() == _HEMISPHERES.keys():
        return Degrees(*(degrees(value[axis], axis) for axis in _HEMISPHERES))
    return point(value)


def point_or_place(value: object) -> Point | Degrees | str:
    """Validation tells whether there is a place of that name."""
    return str(value) if isinstance(value, str) else location(value)
