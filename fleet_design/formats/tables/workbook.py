"""An .xlsx workbook as sheets."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils.datetime import to_excel

from fleet_design.formats.tables.sheet import (
    MOST_TITLE_ROWS,
    Record,
    Sheet,
    Stored,
    Unreadable,
    trimmed,
)
from fleet_design.formats.tables.survey import Survey, survey
from fleet_design.model import InputError, limits
from fleet_design.model.validation.flaws import closest, folded, shown

_TOP_COLUMNS = 1_000
_UNCOMPUTED = "is a formula with no stored value; open the workbook in a spreadsheet and save it"
_UNIT_IN_FORMAT = re.compile(r'"\s*([A-Za-z]+)\.?\s*"|((?:\\[A-Za-z])+)')
_DAY = 86_400


def workbook_sheets(path: Path, data: bytes, title: str | None) -> list[Sheet]:
    """The sheet of that title; without one, all that are not hidden."""
    with _reporting(path):
        archive = zipfile.ZipFile(io.BytesIO(data))
        _require_harmless(path, archive)
        book = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=True, keep_links=False
        )
        is_stale = bool(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")))
        sheets = []
        for tab in _chosen(path, book.worksheets, title):
            found = survey(archive.open(tab._worksheet_path), is_stale=is_stale)
            sheets.append(_sheet(Path(f"{path}[{tab.title}]"), tab, found))
        return sheets


def _require_harmless(path: Path, archive: zipfile.ZipFile) -> None:
    """zipfile unpacks no more than a member's stated size, so that can be trusted."""
    if "xl/workbook.xml" not in archive.namelist():
        raise InputError.at(path, "is an archive, and no .xlsx workbook; save it as one, or as CSV")
    parts = [part for part in archive.infolist() if not part.filename.startswith("xl/media/")]
    if sum(part.file_size for part in parts) > limits.MAX_UNPACKED_BYTES:
        raise InputError.at(
            path,
            f"unpacks to more than the limit of {limits.MAX_UNPACKED_BYTES / 1e6:.0f} MB; "
            "save the sheet by itself",
        )
    if any(b"<!ENTITY" in archive.read(part).replace(b"\0", b"") for part in parts):
        raise InputError.at(path, "declares XML entities, which no spreadsheet does")


def _chosen(path: Path, tabs: list[Any], title: str | None) -> list[Any]:
    if title is None:
        return [tab for tab in tabs if tab.sheet_state == "visible"]
    for fold in (str, folded):
        if len(named := [tab for tab in tabs if fold(tab.title) == fold(title)]) == 1:
            return named
    titles = [tab.title for tab in tabs]
    guess, listed = closest(title, titles), ", ".join(map(shown, titles[:20]))
    advice = f"did you mean {shown(guess)}?" if guess else f"its sheets are {listed}"
    raise InputError.at(path, f"has no sheet {shown(title)}; {advice}")


def _sheet(path: Path, tab: Any, found: Survey) -> Sheet:
    def records() -> Iterator[Record]:
        if found.rows * found.columns > limits.MAX_SHEET_CELLS:
            cause = f"spans more than the limit of {limits.MAX_SHEET_CELLS:,} cells"
            raise InputError.at(path, cause)
        with _reporting(path):
            return iter(_records(tab, found, found.rows, found.columns))

    top = _records(tab, found, min(found.rows, MOST_TITLE_ROWS), min(found.columns, _TOP_COLUMNS))
    return Sheet(path, top, records, title=tab.title)


def _records(tab: Any, found: Survey, rows: int, columns: int) -> list[Record]:
    if not rows:
        return []
    grid = [list(map(_text, row)) for row in tab.iter_rows(1, rows, 1, columns)]
    grid += [[""] * columns for _ in range(rows - len(grid))]
    for row, column in found.uncomputed:
        if row <= rows and column <= columns:
            grid[row - 1][column - 1] = _unreadable("=", _UNCOMPUTED)
    room = rows * columns
    for (top, left), (bottom, right) in found.merges:
        width = min(right, columns) - left + 1
        for cells in grid[top - 1 : bottom] if width > 0 else ():
            cells[left - 1 : right] = [grid[top - 1][left - 1]] * width
            if (room := room - width) < 0:
                raise ValueError("merged ranges overlap")
    return [Record(line, cells) for line, cells in enumerate(grid, 1) if any(cells)]


def _text(cell: Any) -> str:
    match value := cell.value:
        case None:
            return ""
        case bool():
            return str(value).lower()
        case int() | float():
            return _number(value, cell.number_format or "")
        case datetime.timedelta():
            return _stored(f"{value.total_seconds():.15g}", "s")
        case datetime.date() if value.year > 1904:  # earlier ones are times of a day or more
            return _unreadable(
                str(value), f"is a date, {value}; times count from the mission's start"
            )
        case datetime.date() | datetime.time():
            days = to_excel(value, cell.parent.parent.epoch)
            return _stored(f"{round(days * _DAY, 3):.15g}", "s")
    if cell.data_type == "e":
        return _unreadable(str(value), f"is the error {shown(value)}")
    return trimmed(str(value))


def _number(value: float, number_format: str) -> Stored:
    digits = f"{value:.15g}"  # all that a spreadsheet keeps; the rest is noise from its formulas
    if re.fullmatch("0{2,20}", number_format):
        digits = digits.zfill(len(number_format))  # an id that is shown as 007
    unit = _UNIT_IN_FORMAT.search(number_format)
    return _stored(digits, unit[0].replace("\\", "").strip('" .') if unit else "")


def _stored(digits: str, unit: str) -> Stored:
    number = Stored(digits)
    if unit:
        number.unit = unit.lower()
    return number


def _unreadable(text: str, cause: str) -> Unreadable:
    cell = Unreadable(text)
    cell.cause = cause
    return cell


@contextmanager
def _reporting(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that it drops
            yield
    except InputError:
        raise
    except Exception as error:  # a damaged file can raise nearly anything in openpyxl
        cause = "is a damaged workbook; open it in a spreadsheet and save it again"
        raise InputError.at(path, cause) from error
