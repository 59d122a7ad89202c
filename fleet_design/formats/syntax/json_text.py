"""JSON, parsed at full speed. Lines are looked up only when a fault needs one."""

import json
import re
from bisect import bisect_left
from functools import cached_property
from pathlib import Path

import numpy as np

from fleet_design.formats.syntax.document import (
    TOO_DEEP,
    TOO_MANY_VALUES,
    Bare,
    Document,
    mapping_of,
)
from fleet_design.model import InputError, limits
from fleet_design.model.validation.flaws import Field

_DECODER = json.JSONDecoder(
    parse_float=Bare, parse_int=Bare, parse_constant=str, object_pairs_hook=mapping_of
)
_NOT_PUNCTUATION = bytes(set(range(256)) - set(b'"[]{},'))
_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")  # in depth, as signed bytes
_BETWEEN_VALUES = re.compile(r"[\s,:]*")


def parse_json(
    path: Path,
    text: str,
    *,
    is_large: bool = False,
    most_values: int = limits.MAX_LARGE_FILE_VALUES,
) -> Document:
    """Plans and graphs, which programs write, may be large: up to `most_values`."""
    if not text.strip():
        raise InputError.at(path, "is empty")
    _require_within_limits(path, text, most_values if is_large else limits.MAX_VALUES, is_large)
    try:
        data = _DECODER.decode(text)
    except json.JSONDecodeError as error:
        cause = f"is not valid JSON at column {error.colno}: {_explain(error)}"
        raise InputError.at(f"{path}:{error.lineno}", cause) from error
    return Document(path, data, _Lines(text).line_of)


def _require_within_limits(path: Path, text: str, most: int, is_large: bool) -> None:
    """Measure the structure from its punctuation alone, before any of it is built."""
    unescaped = text.encode().replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = unescaped.translate(None, _NOT_PUNCTUATION)
    is_too_many = len(marks) > 10 * most  # a key, a value and their comma have five marks
    if not is_too_many:
        marks = b"".join(marks.replace(b'""', b"").split(b'"')[::2])  # those outside of quotes
    if is_too_many or sum(map(marks.count, b",[{")) > most:
        cause = f"has more than the limit of {most:,} values" if is_large else TOO_MANY_VALUES
        raise InputError.at(path, cause)
    steps = np.frombuffer(marks.translate(_STEPS, b","), np.int8)
    if steps.cumsum(dtype=np.int32).max(initial=0) > limits.MAX_NESTING:
        raise InputError.at(path, TOO_DEEP)


def _explain(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :].lstrip()
    if not after:
        return "the file ends too early"
    if before.endswith(",") and after[0] in "]}":
        return f"remove the comma before '{after[0]}'"
    if after.startswith(("//", "/*", "#")):
        return "JSON has no comments; remove this one, or use YAML"
    if error.msg.startswith("Invalid \\"):
        return "write a backslash twice, or use / in paths"
    return error.msg[0].lower() + error.msg[1:].removesuffix(" at").removesuffix(" starting")


class _Lines:
    """Finds a field in valid JSON by stepping over its neighbours."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._children: dict[int, dict[str | int, int]] = {}

    def line_of(self, field: Field) -> int:
        offset = self._skip(0)
        for key in field:
            if offset not in self._children:
                self._children[offset] = self._offsets_within(offset)
            if key not in self._children[offset]:
                break
            offset = self._children[offset][key]
        return bisect_left(self._line_ends, offset) + 1

    @cached_property
    def _line_ends(self) -> list[int]:
        return [match.start() for match in re.finditer("\n", self._text)]

    def _offsets_within(self, start: int) -> dict[str | int, int]:
        offsets: dict[str | int, int] = {}
        bracket = self._text[start]
        offset = self._skip(start + 1)
        while bracket in "[{" and self._text[offset] not in "]}":
            key: str | int = len(offsets)
            if bracket == "{":
                key, offset = _DECODER.raw_decode(self._text, offset)
            offsets[key] = offset = self._skip(offset)
            offset = self._skip(_DECODER.raw_decode(self._text, offset)[1])
        return offsets

    def _skip(self, offset: int) -> int:
        match = _BETWEEN_VALUES.match(self._text, offset)
        return match.end() if match else offset
