"""What a table's headings mean."""

import logging
import re
from collections import Counter
from typing import NamedTuple

from fleet_design.formats.values import SECONDS_PER
from fleet_design.model import Fault, InputError
from fleet_design.model.validation.flaws import closest, folded, shown

logger = logging.getLogger(__name__)

COORDINATES = ("x", "y")
REQUIRED = ("id", *COORDINATES)

_METRES_PER = {
    **dict.fromkeys(["m", "metre", "metres", "meter", "meters"], 1.0),
    "mm": 0.001,
    "cm": 0.01,
    "km": 1000.0,
    "ft": 0.3048,
}
_UNITS = {
    **dict.fromkeys([*COORDINATES, "tolerance"], _METRES_PER),
    **dict.fromkeys(["deadline", "release", "service_time"], SECONDS_PER),
}
_NO_UNIT = {"", "optional", "required", "h:mm:ss", "hh:mm:ss"}
NUMERIC = (*_UNITS, "reward")
_KEYS = {folded(key): key for key in ("id", "requirements", *NUMERIC)}
_SYNONYMS = {"taskid": "id", "task": "id", "requirement": "requirements", "releasetime": "release"}
_WITH_UNIT = re.compile(r"(.*?)[(\[](.*)[)\]]|(.*?)[ _/]+([^\W_]+)", re.DOTALL)


class Column(NamedTuple):
    """A column that we read."""

    key: str
    position: int
    scale: float  # from the heading's unit to metres or seconds


def key_of(heading: str) -> str | None:
    name, _ = _name_and_unit(heading)
    return _KEYS.get(name) or _SYNONYMS.get(name)


def read_headings(headings: list[str], place: str) -> list[Column]:
    """The columns that we read. The others are named in a warning."""
    parts = [_name_and_unit(heading) for heading in headings]
    keys = [_KEYS.get(name) for name, _ in parts]
    for position, (name, _) in enumerate(parts):
        if name in _SYNONYMS and _SYNONYMS[name] not in keys:
            keys[position] = _SYNONYMS[name]
    absent = [key for key in _KEYS.values() if key not in keys]
    causes = [f"the column {key!r} is missing" for key in REQUIRED if key in absent]
    causes += [
        f"the column {key!r} is repeated" for key, n in Counter(keys).items() if key and n > 1
    ]

    columns, ignored = [], []
    for position, (heading, key, (name, unit)) in enumerate(
        zip(headings, keys, parts, strict=True)
    ):
        if key in _UNITS and unit not in _NO_UNIT:
            if unit not in _UNITS[key]:
                causes.append(
                    f"the column {shown(heading)} has an unknown unit; use m, s, min or h"
                )
            columns.append(Column(key, position, _UNITS[key].get(unit, 1.0)))
        elif key:
            columns.append(Column(key, position, 1.0))
        elif guess := closest(name, absent, likeness=0.85):
            # To go on without the deadlines, say, would give a plan that only looks right.
            causes.append(f"unknown column {shown(heading)}; did you mean {guess!r}?")
        elif heading:
            ignored.append(shown(heading))
    if causes:
        raise InputError(Fault(place, cause) for cause in causes[:20])
    if ignored:
        logger.warning("%s: ignoring the extra columns %s", place, ", ".join(ignored[:50]))
    return columns


def _name_and_unit(heading: str) -> tuple[str, str]:
    """As in "Deadline (min)", "x [m]" or "service_time_s"."""
    heading = heading[:100].strip("#*: ")
    if match := _WITH_UNIT.fullmatch(heading):
        if match[1] is not None:
            return folded(match[1]), match[2].strip().lower()
        if match[4].lower() in _UNITS.get(_KEYS.get(folded(match[3]), ""), ()):
            return folded(match[3]), match[4].lower()
    return folded(heading), ""
