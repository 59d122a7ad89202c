"""A YAML or JSON list of records as a sheet, as Nav2's users keep their waypoints."""

from collections.abc import Iterator
from typing import Any

from fleet_design.formats import values
from fleet_design.formats.syntax import Document
from fleet_design.formats.tables.sheet import Record, Sheet, Stored, Unreadable
from fleet_design.model import InputError, limits
from fleet_design.model.validation.flaws import Field, shown

_POSES = ("pose", "position")  # what holds x and y, as a list or as ROS nests them
_MOST_KEYS = 200


def record_sheets(document: Document) -> list[Sheet]:
    """One for each list of mappings, or mapping of mappings, at the top or just below it."""
    data = document.data
    holders: list[tuple[Field, Any]] = [((), data)]
    if isinstance(data, dict):
        inner: list[tuple[Field, Any]] = [((key,), value) for key, value in data.items()]
        holders = [each for each in inner if _is_listing(each[1]) and _is_table(each[1])] or holders
    return [_sheet(document, *each) for each in holders if _is_listing(each[1])]


def _is_listing(holder: object) -> bool:
    entries = list(holder.values()) if isinstance(holder, dict) else holder
    return isinstance(entries, list) and any(isinstance(each, dict) for each in entries)


def _is_table(holder: Any) -> bool:
    """Rather than one named record, whose pose is a mapping."""
    return isinstance(holder, list) or holder.keys().isdisjoint(_POSES)


def _sheet(document: Document, field: Field, holder: Any) -> Sheet:
    """Its header stands above the file's first line, and each row at its record's own."""
    rows = []
    for key, entry in holder.items() if isinstance(holder, dict) else enumerate(holder):
        line = document.line_of((*field, key))
        if not isinstance(entry, dict):
            cause = f"must be a mapping, as the others are, not {shown(entry)}"
            raise InputError.at(f"{document.path}:{line}", cause)
        cells = dict(_cells(entry))
        rows.append((line, {"id": key} | cells if isinstance(key, str) else cells))
    headings = list(dict.fromkeys(key for _, cells in rows for key in cells))
    if len(rows) > limits.MAX_TABLE_ROWS or len(headings) > _MOST_KEYS:
        raise InputError.at(document.path, "has too many records, or keys, to be read as a table")
    records = [Record(0, headings)]
    records += [Record(line, [cells.get(key, "") for key in headings]) for line, cells in rows]
    title = str(field[0]) if field else document.path.stem
    return Sheet(document.path, records[:1], lambda: iter(records), title=title)


def _cells(entry: dict[str, Any]) -> Iterator[tuple[str, str]]:
    for key, value in entry.items():
        if key in _POSES and isinstance(value, dict):
            yield from _cells(value)
        elif key in _POSES and isinstance(value, list) and len(value) > 1:
            yield from zip("xy", map(_cell, value), strict=False)
        else:
            yield key, _cell(value)


def _cell(value: object) -> str:
    if values.is_blank(value):
        return ""
    if isinstance(value, list) and not any(isinstance(each, list | dict) for each in value):
        return ", ".join(map(str, value))
    if isinstance(value, list | dict):
        cell = Unreadable(shown(value))
        cell.cause = f"must be a single value, not {cell}"
        return cell
    try:
        float(text := str(value).strip())
    except ValueError:
        return text
    return Stored(text)  # so that 1.250 is never taken for thousands
