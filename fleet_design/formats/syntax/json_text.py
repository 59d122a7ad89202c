"""JSON, parsed at full speed. Lines are looked up only when a fault needs one."""

import json
import re
from pathlib import Path

from fleet_design.formats.syntax.document import Document, mapping_of
from fleet_design.model import InputError, limits
from fleet_design.model.validation.flaws import Field

_DECODER = json.JSONDecoder(
    parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=mapping_of
)
_BETWEEN_VALUES = re.compile(r"[\s,:]*")


def parse_json(path: Path, text: str) -> Document:
    if not text.strip():
        raise InputError.at(path, "is empty")
    if sum(map(text.count, ",[{")) > limits.MAX_JSON_VALUES:
        raise InputError.at(path, f"has more values than the limit of {limits.MAX_JSON_VALUES:,}")
    try:
        data = _DECODER.decode(text)
    except json.JSONDecodeError as error:
        cause = f"is not valid JSON at column {error.colno}: {_explain(error)}"
        raise InputError.at(f"{path}:{error.lineno}", cause) from error
    except RecursionError as error:
        cause = f"is nested deeper than the limit of {limits.MAX_NESTING} levels"
        raise InputError.at(path, cause) from error
    return Document(path, data, _Lines(text).line_of)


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
        return self._text.count("\n", 0, offset) + 1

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
