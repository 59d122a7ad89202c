"""A parsed file."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fleet_design.model import limits
from fleet_design.model.validation.flaws import Field

TOO_DEEP = f"is nested deeper than the limit of {limits.MAX_NESTING} levels"
TOO_MANY_VALUES = (
    f"has more than the limit of {limits.MAX_VALUES:,} values, aliases included, "
    "so put the tasks in a table"
)


@dataclass(frozen=True)
class Document:
    """Dictionaries, lists and text. Only a field's reader knows whether `007` is a number."""

    path: Path
    data: Any
    line_of: Callable[[Field], int]  # for a field that is not there, the line of what holds it


class Bare(str):
    """Text without quotes, which is a number or a flag wherever any kind of value may stand."""

    __slots__ = ()


class Null(str):
    """YAML's `null` or `~`: no value, except where a name is needed."""


class RepeatedKeys(dict[str, Any]):
    """A mapping in which the keys in `repeated` were given more than once."""

    repeated: list[str]


def mapping_of(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        mapping = RepeatedKeys(mapping)
        mapping.repeated = [key for key, n in Counter(key for key, _ in pairs).items() if n > 1]
    return mapping
