"""YAML, built from the parser's events.

PyYAML's own loaders turn `no` into False and `1:30` into 90, let a repeated key win, forget
lines, and follow any nesting and any number of aliases.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from fleet_design.formats.syntax.document import (
    TOO_DEEP,
    TOO_MANY_VALUES,
    Bare,
    Document,
    Null,
    mapping_of,
)
from fleet_design.model import InputError, limits
from fleet_design.model.validation.flaws import Field, shown

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = {"~", "null", "Null", "NULL"}
_MERGE = "<<"
_LONGEST_LIST = limits.MAX_SHIFT_TASKS
# Text pasted from a web page or a word processor is indented with no-break spaces.
_NO_BREAK_INDENT = re.compile(r"^[ \xa0\-]+|(?<=[:,])\xa0", re.MULTILINE)


def parse_yaml(path: Path, text: str) -> Document:
    if "\xa0" in text:
        text = _NO_BREAK_INDENT.sub(lambda match: match[0].replace("\xa0", " "), text)
    try:
        return _Builder(path, yaml.parse(text, _LOADER)).document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(path, text, error) from error
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, max(0, text.find(chr(max(0, error.character))))) + 1
        raise InputError.at(f"{path}:{line}", "has a control character; remove it") from error


def _syntax_error(path: Path, text: str, error: yaml.MarkedYAMLError) -> InputError:
    lines = text.rstrip("\n").split("\n")
    index = min(error.problem_mark.line if error.problem_mark else 0, len(lines) - 1)
    cause = f"is not valid YAML: {error.problem}"
    if (start := error.context_mark) is not None and start.line < index:
        cause += f" {error.context} that starts on line {start.line + 1}"
    if re.match(r"[ \-]*\t", lines[index]):
        cause = "is indented with a tab; YAML needs spaces"
    elif "nesting depth" in cause:  # libyaml looks ahead, and may meet its own limit first
        cause = TOO_DEEP
    elif "\\" in lines[index] and "quoted" in (error.context or ""):
        cause += "; put a Windows path in single quotes, or use /"
    return InputError.at(f"{path}:{index + 1}", cause)


class _Builder:
    def __init__(self, path: Path, events: Iterator[Any]) -> None:
        self._path = path
        self._events = events
        self._size = 0  # values so far, counting an alias as all that it stands for
        self._deepest = 0
        self._anchors: dict[str, tuple[Any, int, int]] = {}  # the value, its size and its height
        self._lines: dict[int, Any] = {}  # by a container's id: the lines of its keys or items
        self._containers: list[Any] = []  # kept alive, so that no id is used twice

    def document(self) -> Document:
        root, first_line = None, 1
        for event in self._events:
            is_root = isinstance(event, yaml.NodeEvent)
            if is_root and (value := self._value(event, 1)) is not None:
                if root is not None:
                    raise self._error(event, "a second document starts here; remove the '---'")
                root, first_line = value, event.start_mark.line + 1
        if root is None:
            raise InputError.at(self._path, "is empty")

        def line_of(field: Field) -> int:
            container, line = root, first_line
            for key in field:
                try:
                    container, line = container[key], self._lines[id(container)][key]
                except (LookupError, TypeError):
                    break
            return line

        return Document(self._path, root, line_of)

    def _value(self, event: Any, depth: int) -> Any:
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                cause = (
                    f"the alias {shown('*' + str(event.anchor))} has no finished anchor above it"
                )
                raise self._error(event, cause)
            value, size, height = self._anchors[event.anchor]
            self._grow(event, size, depth + height)
            return value
        if event.anchor is None:
            return self._build(event, depth)
        size, deepest, self._deepest = self._size, self._deepest, depth
        value = self._build(event, depth)
        self._anchors[event.anchor] = value, self._size - size, self._deepest - depth
        self._deepest = max(deepest, self._deepest)
        return value

    def _build(self, event: Any, depth: int) -> Any:
        self._grow(event, 1, depth)
        if isinstance(event, yaml.ScalarEvent):
            if event.style or event.tag:
                return event.value
            return Null(event.value) if event.value in _NULLS else Bare(event.value) or None
        is_list = isinstance(event, yaml.SequenceStartEvent)
        container, lines = self._sequence(depth) if is_list else self._mapping(depth)
        self._lines[id(container)] = lines
        self._containers.append(container)
        if len(self._containers) > limits.MAX_YAML_CONTAINERS:
            cause = f"has more than the limit of {limits.MAX_YAML_CONTAINERS:,} lists and mappings"
            raise self._error(event, cause)
        return container

    def _sequence(self, depth: int) -> tuple[Any, Any]:
        items, lines = [], []
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            items.append(self._value(event, depth + 1))
            lines.append(event.start_mark.line + 1)
            if len(items) > _LONGEST_LIST:  # so the rest need not be read
                cause = f"this list goes past the limit of {_LONGEST_LIST:,} tasks or entries"
                raise self._error(event, cause)
        return items, lines

    def _mapping(self, depth: int) -> tuple[Any, Any]:
        pairs, lines = [], {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            key = self._value(event, depth + 1)
            if not isinstance(key, str):
                raise self._error(event, "a key must be a plain word")
            pairs.append((key, self._value(next(self._events), depth + 1)))
            lines[key] = event.start_mark.line + 1
        mapping = mapping_of(pairs)
        merged = mapping.pop(_MERGE, [])
        for other in merged if isinstance(merged, list) else [merged]:
            if not isinstance(other, dict):
                place = f"{self._path}:{lines[_MERGE]}"
                raise InputError.at(place, f"'{_MERGE}' takes the alias of a mapping")
            for key, value in other.items():
                mapping.setdefault(key, value)
                lines.setdefault(key, self._lines[id(other)][key])
        return mapping, lines

    def _grow(self, event: Any, size: int, depth: int) -> None:
        self._size += size
        if self._size > limits.MAX_VALUES:
            raise self._error(event, TOO_MANY_VALUES)
        if depth > self._deepest:
            self._deepest = depth
            if depth > limits.MAX_NESTING:
                raise self._error(event, TOO_DEEP)

    def _error(self, event: Any, cause: str) -> InputError:
        return InputError.at(f"{self._path}:{event.start_mark.line + 1}", cause)
