"""Rules for single values. Each returns what is wrong, or None."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

import numpy as np

from fleet_design.model import limits
from fleet_design.model.validation.flaws import Field, Flaw, shown

Rule = Callable[[Any], str | None]

# These can be written neither to XML nor to a ROS string, or would take over a terminal.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Between:
    """A number in a range. It may be infinite only if `most` is."""

    least: float
    most: float
    above_zero: bool = False
    whole: bool = False

    def __call__(self, value: Any) -> str | None:
        # The abstract classes are slow, so the usual types come first.
        is_number = isinstance(value, (float, int, Real)) and not isinstance(value, bool)
        if not is_number or value != value:
            return f"must be a number, not {shown(value)}"
        if self.whole and not isinstance(value, Integral):
            return f"must be a whole number, not {shown(value)}"
        if self.above_zero and value <= 0:
            return f"must be above 0, not {shown(value)}"
        if value < self.least:
            return f"must be at least {self.least:g}, not {shown(value)}"
        if value > self.most or (isinstance(value, int) and value.bit_length() > 1023):
            return f"must be at most {min(self.most, 1e307):g}, not {shown(value)}"
        return None


coordinate = Between(-limits.MAX_METRES, limits.MAX_METRES)
distance = Between(0, limits.MAX_METRES)
duration = Between(0, limits.MAX_SECONDS)
amount = Between(0, limits.MAX_AMOUNT)
speed = Between(limits.MIN_SPEED, limits.MAX_SPEED, above_zero=True)
resolution = Between(limits.MIN_RESOLUTION, limits.MAX_RESOLUTION, above_zero=True)
share = Between(limits.MIN_SPEED, 1, above_zero=True)
unbounded = Between(0, math.inf)


def reward(value: Any) -> str | None:
    if not (cause := amount(value)) and 0 < value < limits.MIN_REWARD:
        return f"must be 0 or at least {limits.MIN_REWARD:g}, not {shown(value)}; scale them all up"
    return cause


def reserve(value: Any) -> str | None:
    if not (cause := unbounded(value)) and value >= 1:
        return f"must be a share below 1, as in 0.1 or 10%, not {shown(value)}"
    return cause


def parameters(values: object) -> str | None:
    """What both a ROS message and JSON can carry."""
    if not isinstance(values, dict):
        return f"must be a mapping, not {shown(values)}"
    for key, value in values.items():
        if cause := name(key):
            return f"a key {cause}"
        items = value if isinstance(value, list | tuple) else [value]
        if max(len(values), len(items)) > limits.MAX_PARAMETERS:
            return f"have more entries than the limit of {limits.MAX_PARAMETERS}"
        if cause := next(filter(None, map(_parameter, items)), None):
            return f"{shown(key)} {cause}"
    return None


def _parameter(value: object) -> str | None:
    if isinstance(value, str):
        return name(value) if value.strip(" ") else None
    if isinstance(value, int | float):
        return None if isinstance(value, bool) else Between(-(2**53), 2**53)(value)
    return f"must be text, a number, true, false or a list of those, not {shown(value)}"


def point(value: object) -> str | None:
    if not isinstance(value, tuple | list) or len(value) != 2:
        return f"must be two numbers, x and y, not {shown(value)}"
    if cause := coordinate(value[0]):
        return f"x {cause}"
    if cause := coordinate(value[1]):
        return f"y {cause}"
    return None


def name(value: object) -> str | None:
    if not isinstance(value, str):
        return f"must be text, not {shown(value)}"
    if not value.strip():
        return "must not be empty"
    if len(value) > limits.MAX_NAME_LENGTH:
        return f"has {len(value):,} characters; the limit is {limits.MAX_NAME_LENGTH}"
    if "\N{REPLACEMENT CHARACTER}" in value:
        return "has letters in an unknown encoding; save the file as UTF-8"
    if _UNPRINTABLE.search(value):
        return f"must not hold line breaks or control characters, as {shown(value)} does"
    return None


def names(values: object) -> str | None:
    if not isinstance(values, frozenset | set):
        return f"must be a set of names, not {shown(values)}"
    if cause := too_many(len(values), limits.MAX_CAPABILITIES, "names"):
        return cause
    cause = min(filter(None, map(name, values)), default=None)
    return cause and f"a name {cause}"


def flag(value: object) -> str | None:
    is_flag = isinstance(value, bool | np.bool_)
    return None if is_flag else f"must be true or false, not {shown(value)}"


def one_of(*choices: str) -> Rule:
    def rule(value: object) -> str | None:
        if isinstance(value, str) and value in choices:
            return None
        return f"must be {', '.join(choices[:-1])} or {choices[-1]}, not {shown(value)}"

    return rule


def optional(rule: Rule) -> Rule:
    return lambda value: None if value is None else rule(value)


def too_many(count: int, limit: int, things: str) -> str | None:
    return f"has {count:,} {things}; the limit is {limit:,}" if count > limit else None


def broken(rules: Mapping[str, Rule], instance: object, field: Field = ()) -> Iterator[Flaw]:
    """The flaws of an object's attributes, each under its own rule."""
    for key, rule in rules.items():
        if cause := rule(getattr(instance, key)):
            yield Flaw((*field, key), cause)
