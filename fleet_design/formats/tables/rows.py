"""A table with a row for each entry: finding its header, and telling its rows from the rest."""

import logging
import re
from collections.abc import Container, Iterator
from itertools import chain, dropwhile, islice
from typing import NamedTuple

from fleet_design.formats.tables.columns import (
    Column,
    is_row_of_units,
    key_of,
    keys_of,
    read_headings,
)
from fleet_design.formats.tables.kinds import Kind
from fleet_design.formats.tables.sheet import Record, Sheet, Stored, Unreadable
from fleet_design.model import InputError

logger = logging.getLogger(__name__)

TOTAL = re.compile(r"(grand )?totals?:?|sum:?|summe|gesamt|[Σ∑]", re.IGNORECASE)
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?])")  # and not a formula's error


class Row(NamedTuple):
    line: int
    cells: dict[str, str]  # by column key
    fault: str | None = None


class Table(NamedTuple):
    sheet: Sheet
    header_line: int
    columns: list[Column]
    rows: list[Row]
    is_matrix: bool = False


class Header(NamedTuple):
    """The row of a sheet that is most like the header of some kind of table."""

    fit: float  # the share of the needed columns that it has
    known: int  # how many of its headings mean something
    line: int
    headings: list[str]


def find_header(kind: Kind, sheet: Sheet) -> Header:
    best = Header(0, 0, 0, [])
    for above, record in zip([Record(0, []), *sheet.top], sheet.top, strict=False):
        headings = _with_groups(kind, above, record)
        keys = set(keys_of(kind, headings)) - {None}
        fit = max(len(keys & set(needed)) / len(needed) for needed in kind.needs)
        is_whole = best.fit == 1 and best.known > 1  # a title may be the one word "Location"
        if (fit, len(keys)) > best[:2] and not (is_whole and record.line > best.line + 1):
            best = Header(fit, len(keys), record.line, headings)
    return best


def _with_groups(kind: Kind, above: Record, record: Record) -> list[str]:
    """A header may have two rows, with "Pickup" above "x" and "y"."""
    if above.line != record.line - 1:
        return record.cells
    return [
        f"{group} {cell}"
        if (group := above.at(at))
        and cell
        and str(key_of(kind, f"{group} {cell}"))[:7] == "pickup_"
        else cell
        for at, cell in enumerate(record.cells)
    ]


def read_rows(
    kind: Kind, sheet: Sheet, header: Header, places: Container[str], per: float | None
) -> Table:
    records: Iterator[Record] = dropwhile(lambda each: each.line <= header.line, sheet.records())
    first, units = list(islice(records, 1)), []
    if first and is_row_of_units(kind, keys_of(kind, header.headings), first[0].cells):
        units = first.pop().cells
    place = f"{sheet.path}:{header.line}"
    columns = read_headings(kind, header.headings, units, place, per, sheet.text_above(header.line))
    keys = {column.key for column in columns}
    needed = next(needed for needed in kind.needs if keys.issuperset(needed))
    unnamed = {position for position, heading in enumerate(header.headings) if not heading}
    rows: list[Row] = []
    label = ""
    for record in chain(first, records):
        line, cells = record
        given = {key: record.at(position) for key, position, _ in columns}
        is_comment = _COMMENT.match(cells[0]) and not all(given[key] for key in needed)
        is_repeat = cells in (header.headings, units)  # as in tables that were pasted together
        if is_comment or is_repeat or _is_banner(sheet, cells) or not any(given.values()):
            continue
        for position in sorted(unnamed & {at for at, cell in enumerate(cells) if cell}):
            unnamed.remove(position)
            message = f"ignoring column {position + 1}, which has no heading"
            logger.warning("%s:%s: %s", sheet.path, line, message)
        rows.append(Row(line, given, excess(sheet, record, len(header.headings))))
        label = given.get("id") or next(filter(None, cells))
        require_room(kind, sheet, rows)
    if TOTAL.fullmatch(label) and label not in places:
        logger.warning("%s:%s: ignoring the row of totals", sheet.path, rows.pop().line)
    return Table(sheet, header.line, columns, rows)


def excess(sheet: Sheet, record: Record, width: int) -> str | None:
    """The fault of a row that goes on past its header."""
    if not any(record.cells[width:]):
        return None
    return (
        f"has {len(record.cells)} cells, but the header has {width}; "
        f"put quotes around a cell that holds {sheet.delimiter!r}"
    )


def require_room(kind: Kind, sheet: Sheet, rows: list[Row]) -> None:
    if len(rows) > kind.most_rows:
        cause = f"has more {kind.key} than the limit of {kind.most_rows:,}"
        raise InputError.at(f"{sheet.path}:{rows[-1].line}", cause)


def _is_banner(sheet: Sheet, cells: list[str]) -> bool:
    """A subheading, merged across a workbook's table."""
    filled = [cell for cell in cells if cell] if sheet.title else []
    is_text = len(filled) > 2 and not isinstance(filled[0], Stored | Unreadable)
    return is_text and len(set(filled)) == 1
