"""Delimited text as sheets: one for each delimiter that it may have."""

import csv
import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path

from fleet_design.formats.tables.sheet import MOST_TITLE_ROWS, Record, Sheet, trimmed
from fleet_design.model import InputError, limits

_DELIMITERS = ",;\t|"
_TOP = 200_000  # characters in which the header is looked for
_AS_TEXT = re.compile(r'="(.*)"')  # how exports keep a spreadsheet from dropping an id's zeros


def text_sheets(path: Path, text: str) -> list[Sheet]:
    if text.count("\n") > limits.MAX_TABLE_ROWS:
        raise InputError.at(path, f"has more rows than the limit of {limits.MAX_TABLE_ROWS:,}")
    return [
        Sheet(
            path,
            list(islice(_records(path, text[:_TOP], delimiter, strict=False), MOST_TITLE_ROWS)),
            partial(_records, path, text, delimiter),
            delimiter,
        )
        for delimiter in _DELIMITERS
    ]


def _records(path: Path, text: str, delimiter: str, strict: bool = True) -> Iterator[Record]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if "".join(cells).strip():
                if strict and reader.line_num > line:
                    _require_closed_quotes(f"{path}:{line}", cells, delimiter)
                yield Record(line, [cell and _plain(cell) for cell in cells])
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            cause = "a cell is far too long; is a quote left open?"
            raise InputError.at(f"{path}:{line}", cause) from error


def _require_closed_quotes(place: str, cells: list[str], delimiter: str) -> None:
    """A stray quote would swallow the rows below it, and they would be lost."""
    mark = re.escape(delimiter)
    two_numbers = re.compile(rf"\n.*{mark} *-?\d[\d.,]* *{mark} *-?\d")
    for cell in (cell for cell in cells if "\n" in cell):
        has_full_row = any(
            row.count(delimiter) >= max(2, len(cells) - 1) and re.search(rf"{mark}\d", row)
            for row in cell.split("\n")[1:]
        )
        if has_full_row or two_numbers.search(cell):
            raise InputError.at(place, "a quote opens here and is not closed before the next row")


def _plain(cell: str) -> str:
    cell = trimmed(cell)
    return match[1] if (match := _AS_TEXT.fullmatch(cell)) else cell
