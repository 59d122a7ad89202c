"""From a field's text to its value. Each parser raises a `ValueError` that says what is wrong."""

import math
import re
from collections.abc import Callable
from numbers import Real
from typing import Any, TypeVar

from fleet_design.formats.syntax.document import Bare, Null, RepeatedKeys
from fleet_design.model import Point
from fleet_design.model.validation import rules
from fleet_design.model.validation.flaws import closest, shown

T = TypeVar("T")

SECONDS_PER = {
    **dict.fromkeys(["ms"], 0.001),
    **dict.fromkeys(["s", "sec", "secs", "second", "seconds"], 1.0),
    **dict.fromkeys(["m", "min", "mins", "minute", "minutes"], 60.0),
    **dict.fromkeys(["h", "hr", "hrs", "hour", "hours"], 3600.0),
    **dict.fromkeys(["d", "day", "days"], 86400.0),
}
_LONGEST_NUMBER = 400  # characters; room for the largest float, written out
_INFINITE = {".inf", "+.inf", "∞", "unlimited"}
_FLAGS = {
    **dict.fromkeys(["true", "yes", "y", "on", "1"], True),
    **dict.fromkeys(["false", "no", "n", "off", "0"], False),
}
_JSON_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,30})(\.[0-9]+)?([eE][-+]?[0-9]+)?")
_CLOCK = re.compile(r"(\d+):([0-5]?\d):([0-5]?\d(?:\.\d+)?)")
_AMOUNT_OF_TIME = re.compile(r"(\d+(?:\.\d+)?|\.\d+)\s*([a-z]+)\.?\s*")


def number(value: object) -> float:
    if isinstance(value, str):
        typed = value.replace("\N{MINUS SIGN}", "-").strip()
        try:
            return float(typed)
        except ValueError:
            if typed.lower() in _INFINITE:
                return math.inf
        if re.fullmatch(r"[-+]?[\d.]+,[\d,.]+", typed[:_LONGEST_NUMBER]):
            raise ValueError(f"write {shown(value)} with a decimal point and no commas")
    elif isinstance(value, Real) and not isinstance(value, bool):
        return float(value)
    raise ValueError(f"must be a number, not {shown(value)}")


def whole_number(value: object) -> int:
    if not (result := number(value)).is_integer():
        raise ValueError(f"must be a whole number, not {shown(result)}")
    return int(result)


def seconds(value: object) -> float:
    """A time as `300`, `5 min`, `1 h 30 min` or `0:05:00`."""
    try:
        return number(value)
    except ValueError:
        typed = value.strip().lower() if isinstance(value, str) else ""
    if len(typed) <= _LONGEST_NUMBER:
        if clock := _CLOCK.fullmatch(typed):
            return 3600 * float(clock[1]) + 60 * float(clock[2]) + float(clock[3])
        if re.fullmatch(r"\d+:\d\d", typed):
            raise ValueError(
                f"{shown(value)} may be minutes and seconds or hours and minutes; "
                f"write 0:{typed:0>5} or {typed}:00"
            )
        parts = _AMOUNT_OF_TIME.findall(typed)
        is_all_read = parts and not _AMOUNT_OF_TIME.sub("", typed)
        if is_all_read and all(unit in SECONDS_PER for _, unit in parts):
            return sum(float(amount) * SECONDS_PER[unit] for amount, unit in parts)
    raise ValueError(
        f"must be a time from the mission's start, as in 300, 5 min or 0:05:00, not {shown(value)}"
    )


def point(value: object) -> Point:
    """`[x, y]`. A height of 0 may follow, as in a pose."""
    if not isinstance(value, list) or len(value) not in (2, 3):
        raise ValueError(f"must be two numbers, as in [3.5, 8], not {shown(value)}")
    x, y, *rest = map(number, value)
    if any(rest):
        raise ValueError("must be two numbers, x and y, not three: there is no height or heading")
    return x, y


def share(value: object) -> float:
    """`0.1` or `10%`."""
    if isinstance(value, str) and value.rstrip().endswith("%"):
        return number(value.rstrip()[:-1]) / 100
    return number(value)


def parameters(value: object) -> dict[str, Any]:
    """A mapping whose values keep their kind: `2` is a number, and `'2'` and `007` are text."""
    if not isinstance(value, dict):
        raise ValueError(f"must be a mapping, as in {{height: 1.2}}, not {shown(value)}")
    if isinstance(value, RepeatedKeys):
        raise ValueError(f"{shown(value.repeated[0])} is a repeated key; give it only once")
    return {str(key): as_typed(each) for key, each in value.items()}


def as_typed(value: object) -> object:
    if isinstance(value, list):
        return list(map(as_typed, value))
    if isinstance(value, Bare):
        if match := _JSON_NUMBER.fullmatch(value):
            return float(value) if any(match.groups()) else int(value)
        if value.lower() in ("true", "false"):
            return value.lower() == "true"
    if isinstance(value, str):
        return None if isinstance(value, Null) else str(value)
    return value


def text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if not isinstance(value, str):
        raise ValueError(f"must be text, not {shown(value)}")
    return str(value)


def names(value: object) -> frozenset[str]:
    """A list of names, or a single one, or several with commas between them."""
    if isinstance(value, str):
        return frozenset(filter(None, map(str.strip, value.split(","))))
    if not isinstance(value, list | tuple | set | frozenset):
        raise ValueError(f"must be a name or a list of names, not {shown(value)}")
    return frozenset(text(item) for item in value if item is not None)


def flag(value: object) -> bool:
    if (result := _FLAGS.get(str(value).strip().lower())) is None:
        raise ValueError(f"must be true or false, not {shown(value)}")
    return result


def items(value: object) -> list[Any]:
    if not isinstance(value, list):
        raise ValueError(f"must be a list, not {shown(value)}")
    return value


def anything(value: Any) -> Any:
    return value


def choice(*choices: str) -> Callable[[object], str]:
    def parse(value: object) -> str:
        word = text(value).strip().lower()
        if cause := rules.one_of(*choices)(word):
            guess = closest(word, choices)
            raise ValueError(f"{cause}; did you mean {guess!r}?" if guess else cause)
        return word

    return parse


def or_none(parse: Callable[[object], T]) -> Callable[[object], T | None]:
    """For a field in which people write "none" to mean that it has no value."""
    return lambda value: None if _says_none(value) else parse(value)


def checked(parse: Callable[[object], T], rule: rules.Rule) -> Callable[[object], T]:
    def parse_and_check(value: object) -> T:
        if cause := rule(result := parse(value)):
            raise ValueError(cause)
        return result

    return parse_and_check


def is_blank(value: object) -> bool:
    return value is None or isinstance(value, Null) or (isinstance(value, str) and not value)


def _says_none(value: object) -> bool:
    return isinstance(value, str) and value.strip().lower() in ("none", "no limit")
