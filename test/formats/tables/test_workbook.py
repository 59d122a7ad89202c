import io
import zipfile
from datetime import datetime, time, timedelta

import openpyxl
import pytest

from fleet_design.model import Charger, Pickup, Task, limits

SHEET = "xl/worksheets/sheet1.xml"


def workbook(merges=(), formats=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    for cells in merges:
        sheet.merge_cells(cells)
    for cell, number_format in (formats or {}).items():
        sheet[cell].number_format = number_format
    book.save(file := io.BytesIO())
    return file.getvalue()


def patched(data, old, new):
    """With its first sheet as another program would have written it."""
    source = zipfile.ZipFile(io.BytesIO(data))
    assert old in source.read(SHEET)
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name in source.namelist():
            content = source.read(name)
            archive.writestr(name, content.replace(old, new, 1) if name == SHEET else content)
    return file.getvalue()


@pytest.fixture
def tasks(write, plant_with):
    return lambda data, options="": (
        plant_with(f"tasks: {{path: {write('w.xlsx', data)}, {options}}}").tasks
    )


def test_one_workbook_holds_all_the_tables(write, plant_with):
    data = workbook(
        Notes=[["Made on site"]],
        Places=[["Name", "x", "y"], ["dock", 0, 0], [12, 1.234, 5]],
        Chargers=[["Name", "x", "y", "slots"], ["c", 1, 2, 2.0]],
        Matrix=[["Loads an hour"], [], [None, "dock", 12], ["dock", "-", 1.125], [12, 3, None]],
    )
    write("w.xlsx", data)
    mission = plant_with("places: w.xlsx\nchargers: w.xlsx\nflows: {path: w.xlsx, within: 60}")
    assert mission.places == {"dock": (0, 0), "12": (1.234, 5)}
    assert mission.chargers == (Charger("c", (1, 2), slots=2),)
    assert {flow.name: flow.per_hour for flow in mission.flows} == {"dock_12": 1.125, "12_dock": 3}


def test_a_sheet_is_chosen_by_name_where_several_fit(tasks, refusal):
    data = workbook(Monday=[["x", "y"], [1, 2]], Tuesday=[["x", "y"], [3, 4]])
    assert tasks(data, "sheet: tuesday") == (Task("1", (3, 4)),)
    assert "'Monday', 'Tuesday' could each hold the tasks" in refusal(tasks, data)
    assert "did you mean 'Monday'?" in refusal(tasks, data, "sheet: Mondy")


def test_merged_titles_headers_subheadings_and_values(tasks):
    rows = [
        ["Week 12"],
        ["id", "Drop", None, "Pickup", None, "deadline"],
        [None, "x", "y", "x", "y"],
        ["First floor"],
        ["a", 1, 2, 3, 4, 60],
        ["b", 5, 6, 7, 8],
    ]
    merges = ["A1:F1", "A2:A3", "B2:C2", "D2:E2", "F2:F3", "A4:F4", "F5:F6"]
    assert tasks(workbook(merges, T=rows)) == (
        Task("a", (1, 2), pickup=Pickup((3, 4)), deadline=60),
        Task("b", (5, 6), pickup=Pickup((7, 8)), deadline=60),
    )


@pytest.mark.parametrize(
    ("value", "number_format", "seconds"),
    [
        (2, "General", 120),
        (time(0, 5, 30), "h:mm:ss", 330),
        (timedelta(hours=25), "[h]:mm:ss", 90_000),
        (25 / 24, "h:mm", 90_000),
        (1.5, '0.0 "h"', 5_400),
        (30, r"0\ \s", 30),
        ("1,5 h", "@", 5_400),
    ],
)
def test_durations(tasks, value, number_format, seconds):
    rows = [["id", "x", "y", "deadline (min)"], [7, 0.5, 2, value]]
    data = workbook(formats={"D2": number_format, "A2": "000"}, T=rows)
    assert tasks(data) == (Task("007", (0.5, 2), deadline=seconds),)


def test_a_formula_gives_its_value_and_is_refused_without_one(tasks, refusal):
    data = workbook(T=[["x", "y", "deadline"], [1, 2, "=5*60"]])
    empty = b"<v></v>" if b"<v></v>" in zipfile.ZipFile(io.BytesIO(data)).read(SHEET) else b"<v />"
    assert tasks(patched(data, empty, b"<v>300</v>"))[0].deadline == 300
    for unsaved in (data, patched(data, empty, b"<v>0</v>")):
        assert "w.xlsx[T]:2: task '1', deadline: is a formula with no" in refusal(tasks, unsaved)


@pytest.mark.parametrize(
    ("value", "message"), [(datetime(2026, 3, 1, 8), "is a date"), ("#N/A", "is the error '#N/A'")]
)
def test_cells_that_are_refused(tasks, refusal, value, message):
    assert message in refusal(tasks, workbook(T=[["x", "y", "deadline"], [1, 2, value]]))


def test_limits_and_damage(tasks, refusal, monkeypatch):
    data = workbook(T=[["x", "y"], [1, 2]])
    end = b"</sheetData>"
    far = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
    assert "more than the limit of 2,000,000 cells" in refusal(tasks, patched(data, end, far + end))
    merge = b'<mergeCells><mergeCell ref="A3:XFD1048576"/></mergeCells>'
    assert len(tasks(patched(data, end, end + merge))) == 1
    assert len(tasks(patched(data, b'ref="A1:B2"', b'ref="A1"'))) == 1
    entity = b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'
    assert "declares XML entities" in refusal(tasks, patched(data, b"<worksheet", entity))
    assert "is a damaged workbook" in refusal(tasks, data[:-100])
    assert "is a damaged workbook" in refusal(tasks, patched(data, end, b""))
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 10**6)
    assert "unpacks to more than" in refusal(tasks, patched(data, end, b" " * 10**6 + end))
