"""Finding the table in a CSV file: its delimiter, its header and its rows."""

import csv
import io
import logging
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from fleet_design.formats.task_table.columns import REQUIRED, Column, key_of, read_headings
from fleet_design.model import InputError, limits

logger = logging.getLogger(__name__)

_DELIMITERS = ",;\t|"
_MOST_TITLE_ROWS = 100
_TOTALS = {"total", "totals", "grand total", "sum"}
_INVISIBLE = str.maketrans("\xa0", " ", "\u200b\u200e\u200f\ufeff")
_AS_TEXT = re.compile(r'="(.*)"')  # how exports keep a spreadsheet from dropping an id's zeros


class Row(NamedTuple):
    line: int
    cells: dict[str, str]  # by column key
    fault: str | None


class Table(NamedTuple):
    delimiter: str
    header_line: int
    columns: list[Column]
    rows: list[Row]


def parse_table(path: Path, text: str) -> Table:
    if text.count("\n") > limits.MAX_TABLE_ROWS:
        raise InputError.at(path, f"has more rows than the limit of {limits.MAX_TABLE_ROWS:,}")
    delimiter, header_line, headings = _find_header(path, text)
    columns = read_headings(headings, f"{path}:{header_line}")
    rows: list[Row] = []
    unnamed = {position for position, heading in enumerate(headings) if not heading}
    for line, cells in _records(path, text, delimiter):
        if line <= header_line or cells == headings:  # pasted tables repeat their header
            continue
        given = {key: cells[at] if at < len(cells) else "" for key, at, _ in columns}
        is_comment = cells[0].startswith("#") and not (given["x"] and given["y"])
        if is_comment or not any(given.values()):
            continue
        for position in sorted(unnamed & {at for at, cell in enumerate(cells) if cell}):
            unnamed.remove(position)
            logger.warning(f"{path}:{line}: ignoring column {position + 1}, which has no heading")
        fault = None
        if any(cells[len(headings) :]):
            fault = (
                f"has {len(cells)} cells, but the header has {len(headings)}; "
                f"put quotes around a cell that holds {delimiter!r}"
            )
        rows.append(Row(line, given, fault))
        if len(rows) > limits.MAX_TASKS:
            cause = f"has more tasks than the limit of {limits.MAX_TASKS:,}"
            raise InputError.at(f"{path}:{line}", cause)
    if rows and rows[-1].cells["id"].lower().rstrip(":") in _TOTALS:
        logger.warning(f"{path}:{rows.pop().line}: ignoring the row of totals")
    return Table(delimiter, header_line, columns, rows)


def _find_header(path: Path, text: str) -> tuple[str, int, list[str]]:
    """The first row that names id, x and y under some delimiter; failing that, most of them."""
    best_score, best = 0, None
    for delimiter in _DELIMITERS:
        top = _records(path, text[:200_000], delimiter, strict=False)
        for line, cells in islice(top, _MOST_TITLE_ROWS):
            score = len(set(REQUIRED) & set(map(key_of, filter(None, cells))))
            if score > best_score:
                best_score, best = score, (delimiter, line, cells)
    if best is None:
        raise InputError.at(path, "has no header row with the columns id, x and y")
    return best


def _records(
    path: Path, text: str, delimiter: str, strict: bool = True
) -> Iterator[tuple[int, list[str]]]:
    """The rows that are not empty, trimmed, each with its first line."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if "".join(cells).strip():
                if strict and reader.line_num > line:
                    _require_closed_quotes(f"{path}:{line}", cells, delimiter)
                yield line, [cell and _trimmed(cell) for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            cause = "a cell is far too long; is a quote left open?"
            raise InputError.at(f"{path}:{line}", cause) from error


def _require_closed_quotes(place: str, cells: list[str], delimiter: str) -> None:
    """A stray quote would swallow the rows below it, and their tasks would be lost."""
    mark = re.escape(delimiter)
    swallowed_row = re.compile(rf"\n.*{mark} *-?\d[\d.,]* *{mark} *-?\d")
    if any(swallowed_row.search(cell) for cell in cells):
        raise InputError.at(place, "a quote opens here and is not closed before the next row")


def _trimmed(cell: str) -> str:
    cell = cell.strip() if cell.isascii() else cell.translate(_INVISIBLE).strip()
    return match[1] if (match := _AS_TEXT.fullmatch(cell)) else cell
