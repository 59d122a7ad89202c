"""The schedule for a spreadsheet: a row for each stop."""

import csv
import io
import re
from collections.abc import Iterator
from datetime import timedelta

from fleet_design.formats.export.events import events
from fleet_design.formats.geo import DECIMALS, to_degrees
from fleet_design.model import Mission, Plan

Value = str | float | None

_TIMES = ("arrival", "start", "end", "deadline")
_COLUMNS = ("robot", "type", "kind", "task", "place", *_TIMES, "load", "note", "x", "y")
# Where a formula may begin. In many countries a spreadsheet also splits a line at semicolons.
_FORMULA = re.compile(r"""(?:^|(?<=;))(?=[\s"]*[-=+@\uff0d\uff1d\uff0b\uff20])""")
_UNPRINTABLE = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_WIDEST = 40  # characters


def as_text(cell: str) -> str:
    """For a CSV file: with a mark wherever a spreadsheet would see a formula."""
    return _FORMULA.sub("'", cell)


def schedule_as_csv(mission: Mission, plan: Plan) -> bytes:
    """Times are in seconds. Text that a spreadsheet would run gets an apostrophe in front."""
    rows = list(_rows(mission, plan))
    writer = csv.writer(text := io.StringIO())
    writer.writerow(_headings(mission))
    for row in rows:
        writer.writerow(as_text(cell) if isinstance(cell, str) else cell for cell in row)
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles accents


def schedule_as_xlsx(mission: Mission, plan: Plan) -> bytes:
    """Times are durations, and text is stored as text."""
    from openpyxl import Workbook  # slow to import
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    headings, rows = _headings(mission), list(_rows(mission, plan))
    book = Workbook(write_only=True)
    sheet = book.create_sheet("Schedule")
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(headings))}{len(rows) + 1}"
    for number, column in enumerate(zip(headings, *rows, strict=True), 1):
        width = max(len(str(value)) for value in column) + 4  # with the filter's arrow
        sheet.column_dimensions[get_column_letter(number)].width = min(width, _WIDEST)

    def cell(heading: str, value: Value) -> object:
        if isinstance(value, str):
            text = WriteOnlyCell(sheet, value)
            text.data_type = "s"  # openpyxl takes "=..." for a formula, and "#N/A" for an error
            return text
        return timedelta(seconds=value) if heading in _TIMES and value is not None else value

    for row in (headings, *rows):
        sheet.append(list(map(cell, headings, row)))
    book.save(file := io.BytesIO())
    return file.getvalue()


def _headings(mission: Mission) -> tuple[str, ...]:
    return _COLUMNS + (("latitude", "longitude") if mission.geo_origin else ())


def _rows(mission: Mission, plan: Plan) -> Iterator[list[Value]]:
    for event in events(mission, plan):
        row = [_plain(getattr(event, key)) for key in _COLUMNS]
        if mission.geo_origin:
            angles = to_degrees(mission.geo_origin, (event.x, event.y))
            row += [round(angle, DECIMALS) for angle in angles]
        yield row


def _plain(value: Value) -> Value:
    if isinstance(value, str):
        return _UNPRINTABLE.sub(" ", value)
    return None if value is None else round(value, 3)
