"""Faults that know their field, so that a file's reader can add the line."""

import difflib
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

from fleet_design.model.errors import Fault

Field = tuple[str | int, ...]  # keys and indices from the top, as in ("tasks", 3, "deadline")

_NOUNS = {
    "tasks": "task",
    "robot_types": "robot type",
    "robots": "robot",
    "chargers": "charger",
    "flows": "flow",
    "places": "place",
    "zones": "zone",
}
_REPEATS_SHOWN = 10
_FAULTS_SHOWN = 100
_CHARACTERS_SHOWN = 60


class Flaw(NamedTuple):
    """What is wrong with one field."""

    field: Field
    cause: str


def are_sound(flaws: Iterable[Flaw], *keys: str) -> bool:
    return not any(flaw.field[-1] in keys for flaw in flaws)


def label(field: Field, name: object = None) -> str:
    """A field in words, as in "task 't3', deadline". `name` is that of the entry that holds it."""
    words: list[str] = []
    for key in field:
        if isinstance(key, str):
            words.append(key if key.isidentifier() and len(key) < _CHARACTERS_SHOWN else shown(key))
        elif len(words) == 1 and words[0] in _NOUNS and isinstance(name, str) and name.strip():
            words[0] = f"{_NOUNS[words[0]]} {shown(name)}"
        else:
            words[-1:] = [f"{''.join(words[-1:])}[{key}]"]
    return ", ".join(words)


def summarise(flaws: Iterable[Flaw], place_of: Callable[[Field], str]) -> list[Fault]:
    """The flaws as faults. One mistake made in every row must not bury the others."""
    seen: Counter[Field] = Counter()
    faults: list[Fault] = []
    for field, cause in flaws:
        keys = field[:1] if field[:1] == ("places",) else field  # their keys are names
        column = tuple(key for key in keys if isinstance(key, str))
        seen[column] += 1
        if seen[column] <= _REPEATS_SHOWN and len(faults) < _FAULTS_SHOWN:
            faults.append(Fault(place_of(field), cause))
    if hidden := seen.total() - len(faults):
        faults.append(Fault("", f"and {hidden:,} more like these"))
    return faults


def shown(value: object) -> str:
    """A user's value for a message: short, on one line, and with control characters escaped."""
    if value is None:
        return "nothing"
    if isinstance(value, dict | list):
        return "a mapping" if isinstance(value, dict) else f"a list of {len(value)}"
    if isinstance(value, int) and value.bit_length() > 64:
        return "a number that large"
    if isinstance(value, float):
        return f"{value:.12g}"
    text = repr(str(value)) if isinstance(value, str) else " ".join(str(value).split())
    return text if len(text) <= _CHARACTERS_SHOWN else f"{text[:_CHARACTERS_SHOWN]}..."


def folded(name: str) -> str:
    """What is left of a name without its case and spacing."""
    return re.sub(
        r"[\s_\-\u200b-\u200d\ufeff]+", "", unicodedata.normalize("NFKC", name).casefold()
    )


def closest(word: str, choices: Iterable[str], likeness: float = 0.7) -> str | None:
    """The choice that `word` is probably a misspelling of."""
    by_fold = {folded(choice): choice for choice in choices}
    matches = difflib.get_close_matches(folded(word[:100]), by_fold, n=1, cutoff=likeness)
    return by_fold[matches[0]] if matches else None
