"""Reading a document's fields, and gathering its faults so that all are reported at once."""

import logging
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from fleet_design.formats import values
from fleet_design.formats.paths import find_file
from fleet_design.formats.syntax import Document
from fleet_design.formats.syntax.document import Null, RepeatedKeys
from fleet_design.model import Fault, InputError
from fleet_design.model.validation.flaws import Field, Flaw, closest, label, shown, summarise

logger = logging.getLogger(__name__)

T = TypeVar("T")

_MOST_FLAWS = 2_000  # by then it is the wrong file, and reading on only wastes time


@dataclass(frozen=True)
class Schema:
    """The keys of a mapping, each with its parser."""

    required: Mapping[str, Callable[[Any], Any]]
    optional: Mapping[str, Callable[[Any], Any]] = field(default_factory=dict)
    is_open: bool = False  # other keys are ignored, rather than refused

    @property
    def keys(self) -> list[str]:
        return [*self.required, *self.optional]


class Reader:
    """A document, and the faults found in it and in the files that it names."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self._flaws: list[Flaw] = []
        self._flawed: set[Field] = set()
        self._other_faults: list[Fault] = []

    def fields(self, data: object, field: Field, schema: Schema) -> dict[str, Any]:
        """The sound values of a mapping. A key with no value counts as left out."""
        if not isinstance(data, dict):
            keys = ", ".join(schema.required)
            found = f", not {shown(data)}" if field else ""  # the wrong file's text is not echoed
            self.flag(field, f"must be a mapping with the keys {keys}{found}")
            return {}
        if isinstance(data, RepeatedKeys):
            for key in data.repeated:
                self.flag((*field, key), "is a repeated key; give it only once")
        result, meant = {}, set()
        for key, value in data.items():
            parse = schema.required.get(key) or schema.optional.get(key)
            if parse is None:
                if not schema.is_open:
                    meant.add(self._refuse_key(field, key, schema.keys))
            elif not values.is_blank(value) or (key in schema.required and type(value) is Null):
                try:
                    result[key] = parse(value)
                except ValueError as error:
                    self.flag((*field, key), str(error))
            elif key in schema.required:
                self.flag((*field, key), "has no value")
        for key in schema.required:
            if key in meant:
                self.excuse((*field, key))  # the misspelling says it all
            elif key not in data:
                self.flag((*field, key), "is missing")
        return {key: value for key, value in result.items() if value is not None}

    def _refuse_key(self, field: Field, key: str, known: Collection[str]) -> str | None:
        guess = closest(key.partition(":")[0], known)
        if ":" in key:
            advice = "put a space after the colon"
        elif key.isdigit():
            advice = "if it is the end of a number, write that with a decimal point"
        else:
            advice = f"did you mean {guess!r}?" if guess else f"the keys are {', '.join(known)}"
        self.flag((*field, key), f"unknown key; {advice}")
        return guess

    def require_version(self, newest: int) -> int:
        """The version that it claims, or 1. A later one is refused: other faults would mislead."""
        data, version = self.document.data, 1
        if isinstance(data, dict) and not values.is_blank(given := data.get("format_version")):
            try:
                version = values.whole_number(given)
            except ValueError:
                version = 0
            if version < 1:
                self.flag(("format_version",), f"must be {newest}, not {shown(given)}")
            elif version > newest:
                raise InputError.at(
                    self.place_of(("format_version",)),
                    f"is {shown(version)}, but this release reads up to {newest}; "
                    "upgrade fleet_design",
                )
        return version

    def flag(self, field: Field, cause: str) -> None:
        """Note a fault, unless that field or one around it has one already."""
        if self.is_flawed(field):
            return
        self._flawed.add(field)
        self._flaws.append(Flaw(field, cause))
        if len(self._flaws) >= _MOST_FLAWS:
            raise InputError([*self.faults(), Fault(str(self.document.path), "reading stopped")])

    def is_flawed(self, field: Field) -> bool:
        return any(field[:length] in self._flawed for length in range(len(field) + 1))

    def excuse(self, field: Field) -> None:
        """Note no fault of this field: one that has been noted explains it."""
        self._flawed.add(field)

    def has_flaw_in(self, key: str) -> bool:
        return any(flaw.field[:1] == (key,) for flaw in self._flaws)

    def load(self, typed: object, field: Field, load: Callable[[Path], T]) -> T | None:
        """What is in the file that a field names; None if there is none, or it has faults."""
        try:
            return None if typed is None else load(find_file(typed, self.document.path))
        except InputError as error:
            self.include(error.faults)
        except ValueError as error:
            self.flag(field, str(error))
        return None

    def include(self, faults: Iterable[Fault]) -> None:
        """Add the faults of another file."""
        self._other_faults += [fault for fault in faults if fault not in self._other_faults]

    def warn(self, field: Field, message: str) -> None:
        logger.warning("%s: %s", self.place_of(field), message)

    def faults(self) -> list[Fault]:
        flaws = sorted(self._flaws, key=lambda flaw: self.document.line_of(flaw.field))
        return summarise(flaws, self.place_of) + self._other_faults

    def finish(self) -> None:
        """Raise the faults, if there are any."""
        if faults := self.faults():
            raise InputError(faults)

    def place_of(self, field: Field) -> str:
        """As in "mission.yaml:12: task 't3', deadline"."""
        line = f"{self.document.path}:{self.document.line_of(field)}"
        return f"{line}: {label(field, self._name_of(field))}" if field else line

    def _name_of(self, field: Field) -> object:
        try:
            entry = self.document.data[field[0]][field[1]]
            if field[0] == "flows" and not entry.get("id"):
                ends = entry["from"], entry["to"]
                return "_".join(ends)
            return entry.get("id") or entry.get("name")
        except (LookupError, TypeError, AttributeError):
            return None
