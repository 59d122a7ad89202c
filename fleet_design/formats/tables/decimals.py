"""Decimal commas and thousands separators. The rest of the table tells what `1,234` means."""

import re
from collections.abc import Iterable

from fleet_design.formats.tables.kinds import COORDINATE, Content, Kind
from fleet_design.formats.tables.rows import Table
from fleet_design.formats.tables.sheet import Stored, Unreadable
from fleet_design.model.validation.flaws import shown

_DIGITS = re.compile(r"[.,]?\d+(?:[.,]\d+|[ '\u2019\xa0\u202f\u2009]\d{3}(?!\d))*")
_GAPS = re.compile(r"[^\d.,]")
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")  # a fraction, or thousands
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])(?:\d{2,3}\1)*\d{3}(?:(?!\1)[.,]\d+)?")
_OTHER = {".": ",", ",": "."}


class Decimals:
    """How one table writes its numbers."""

    def __init__(self, kind: Kind, table: Table) -> None:
        self._usual = "," if table.sheet.delimiter == ";" else "."
        numeric = {key: each for key, each in kind.columns.items() if each.is_number}
        coordinates = _numbers_in(table, (key for key in numeric if numeric[key] is COORDINATE))
        self._in_coordinates = _marks_of(coordinates)
        # No site has all of its coordinates in whole thousands of metres.
        if len(coordinates) > 1 and all(map(_EITHER.fullmatch, coordinates)):
            self._in_coordinates = {digits[-4] for digits in coordinates}
        self._anywhere = self._in_coordinates | _marks_of(_numbers_in(table, numeric))

    def with_point(self, cell: str, content: Content) -> str:
        """The cell with decimal points and without thousands separators."""
        return _DIGITS.sub(
            lambda match: self._plain(match[0], content, match.string[match.end() :]), cell
        )

    def _plain(self, typed: str, content: Content, rest: str) -> str:
        digits = _GAPS.sub("", typed)
        if either := _EITHER.fullmatch(typed):
            is_scientific = rest[:1] in ("e", "E")
            mark = either[1] if is_scientific else self._settle(typed, either[1], content)
        else:
            mark = _mark_of(digits) or ""
        return digits.replace(_OTHER[mark], "").replace(mark, ".") if mark else digits

    def _settle(self, typed: str, mark: str, content: Content) -> str:
        """The decimal mark to read a number by that could go either way."""
        # Coordinates are often pasted from another program, so only their like can overrule them.
        evidence = self._in_coordinates if content is COORDINATE else self._anywhere
        if len(evidence) == 1:
            return next(iter(evidence))
        if self._anywhere == {mark} or (not self._anywhere and mark == self._usual):
            return mark
        thousands, fraction = typed.replace(mark, ""), f"{typed}0"
        raise ValueError(
            f"{shown(typed)} may have a decimal mark or a thousands separator; "
            f"write {fraction} or {thousands}"
        )


def _numbers_in(table: Table, keys: Iterable[str]) -> list[str]:
    cells = (row.cells.get(key, "") for key in keys for row in table.rows)
    typed = (cell for cell in cells if cell and not isinstance(cell, Stored | Unreadable))
    return [digits for cell in typed for digits in _DIGITS.findall(cell)]


def _marks_of(numbers: list[str]) -> set[str]:
    sure = (_GAPS.sub("", digits) for digits in numbers if not _EITHER.fullmatch(digits))
    return {mark for mark in map(_mark_of, sure) if mark}


def _mark_of(digits: str) -> str | None:
    """The decimal mark that a number shows by itself; None if it has none, or is malformed."""
    marks = re.findall("[.,]", digits)
    if len(marks) == 1:
        return str(marks[0])
    grouped = _GROUPED.fullmatch(digits)
    return _OTHER[grouped[1]] if grouped else None
