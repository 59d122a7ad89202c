"""What a table's headings mean."""

import logging
import re
from collections import Counter
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from fleet_design.formats.tables.kinds import PAIRS, RATE, TASKS, VISITS, Kind
from fleet_design.formats.tables.rates import is_rate, to_per_hour
from fleet_design.formats.tables.sheet import is_nothing
from fleet_design.model import Fault, InputError
from fleet_design.model.validation.flaws import closest, folded, shown

logger = logging.getLogger(__name__)

_NO_UNIT = {"optional", "required", "h:mm:ss", "hh:mm:ss"}
_WITH_UNIT = re.compile(r"(.*?)[(\[](.*)[)\]]|(.*?)[ _/]+([^\W_]+)", re.DOTALL)
_LONGEST_HEADING = 100


class Column(NamedTuple):
    """A column that we read."""

    key: str
    position: int
    scale: float  # from the heading's unit to metres, seconds or loads an hour


def key_of(kind: Kind, heading: str) -> str | None:
    """The column that a heading stands for, if the table has none nearer."""
    return kind.by_any_name.get(_name_and_unit(kind, heading)[0]) if heading else None


def keys_of(kind: Kind, headings: Sequence[str]) -> list[str | None]:
    names = [_name_and_unit(kind, heading)[0] if heading else "" for heading in headings]
    keys = [kind.by_fold.get(name) for name in names]
    has_coordinates = "x" in keys and "y" in keys
    for key, words in [
        *kind.synonyms.items(),
        *(() if has_coordinates else kind.fallbacks.items()),
    ]:
        for word in words.split():
            if key not in keys and word in names and keys[names.index(word)] is None:
                keys[names.index(word)] = key
    spare = ("latitude", "longitude") if has_coordinates else ()
    return [None if key in spare else key for key in keys]


def is_row_of_units(kind: Kind, keys: Sequence[str | None], cells: Sequence[str]) -> bool:
    """Whether no column has a number here, and some has a unit or none a name."""
    numeric = [
        (kind.columns[key], _bare(cell))
        for key, cell in zip(keys, cells, strict=False)
        if key and kind.columns[key].is_number
    ]
    units = [
        cell in content.units or (content is RATE and is_rate(cell)) for content, cell in numeric
    ]
    names = [
        cell
        for key, cell in zip(keys, cells, strict=False)
        if key and not kind.columns[key].is_number
    ]
    is_nameless = bool(names) and all(map(is_nothing, names))
    return (any(units) or is_nameless) and all(
        is_unit or not re.search(r"\d", cell)
        for is_unit, (_, cell) in zip(units, numeric, strict=True)
    )


def read_headings(
    kind: Kind,
    headings: Sequence[str],
    units: Sequence[str],
    place: str,
    per: float | None,
    title: str,
) -> list[Column]:
    """The columns that we read. The others are named in a warning."""
    keys = keys_of(kind, headings)
    causes = [f"the column {key!r} is missing" for key in _missing(kind, keys)]
    causes += [
        f"the column {key!r} is repeated" for key, n in Counter(keys).items() if key and n > 1
    ]
    absent = [key for key in kind.columns if key not in keys and _is_telling(key)]
    columns, ignored = [], []
    for position, (heading, key) in enumerate(zip(headings, keys, strict=True)):
        if key:
            below = units[position] if position < len(units) else ""
            try:
                if kind.columns[key] is RATE:
                    label = f"{heading} {below}"
                    scale = to_per_hour(
                        label if is_rate(heading) or is_rate(below) else f"{label} {title}", per
                    )
                else:
                    scale = scale_of(kind, key, heading, below)
                columns.append(Column(key, position, scale))
            except ValueError as error:
                causes.append(f"the column {shown(heading)} {error}")
        elif heading and (guess := closest(_name_and_unit(kind, heading)[0], absent, 0.85)):
            # To go on without the deadlines, say, would give a plan that only looks right.
            causes.append(f"unknown column {shown(heading)}; did you mean {guess!r}?")
        elif heading:
            ignored.append(shown(heading))
    if causes:
        raise InputError(Fault(place, cause) for cause in causes[:20])
    if ignored:
        logger.warning("%s: ignoring the extra columns %s", place, ", ".join(ignored[:50]))
    if kind is VISITS and sum(map(bool, keys_of(TASKS, headings))) > len(columns):
        advice = "add 'format_version: 2' to the mission for pickups, loads and actions to count"
        logger.warning("%s: %s", place, advice)
    return columns


def scale_of(kind: Kind, key: str, heading: str, below: str = "") -> float:
    """By the unit in the heading, or in the row below it."""
    content = kind.columns[key]
    given = {_name_and_unit(kind, heading)[1], "" if below == heading else _bare(below)}
    units = {unit for unit in given - _NO_UNIT if not is_nothing(unit)}
    if not (units and content.units):
        return 1.0
    if not units <= content.units.keys():
        some = {factor: unit for unit, factor in reversed(list(content.units.items()))}
        raise ValueError(f"has an unknown unit; use {', '.join(sorted(some.values()))}")
    if len(scales := {content.units[unit] for unit in units}) > 1:
        raise ValueError(f"has the unit {shown(below)} below it")
    return scales.pop()


def _missing(kind: Kind, keys: Sequence[str | None]) -> list[str]:
    """What is lacking of the set of needed columns that is most nearly there, or of a pair."""
    lacks = [[key for key in needed if key not in keys] for needed in kind.needs]
    missing = [] if not all(lacks) else min(lacks, key=len)
    for prefix, pair in product(("", "pickup_"), PAIRS):
        absent = [prefix + key for key in pair if prefix + key not in keys]
        if len(absent) == 1 and absent[0] not in missing:
            missing += absent
    return missing


def _is_telling(key: str) -> bool:
    """Whether a heading that is nearly this key is more likely a slip than another word."""
    return key not in ("position", "latitude", "longitude", "action", "parameters", "load")


def _bare(unit: str) -> str:
    return unit.strip("()[] .").lower().removeprefix("in ")


def _name_and_unit(kind: Kind, heading: str) -> tuple[str, str]:
    """As in "Deadline (min)", "x [m]" or "service_time_s"."""
    heading = heading[:_LONGEST_HEADING].strip("#*: ")
    if "per_hour" in kind.columns and is_rate(heading):
        return "perhour", ""
    if match := _WITH_UNIT.fullmatch(heading):
        if match[1] is not None:
            return folded(match[1]), _bare(match[2])
        key = kind.by_any_name.get(folded(match[3]))
        if key and match[4].lower() in kind.columns[key].units:
            return folded(match[3]), match[4].lower()
    return folded(heading), ""
