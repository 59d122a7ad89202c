"""From a table's cells to entries in the form of a mission file's."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

from fleet_design.formats import points, values
from fleet_design.formats.reader import Reader
from fleet_design.formats.syntax import Document
from fleet_design.formats.syntax.yaml_text import parse_yaml
from fleet_design.formats.tables import kinds
from fleet_design.formats.tables.columns import Column
from fleet_design.formats.tables.decimals import Decimals
from fleet_design.formats.tables.kinds import Content, Kind
from fleet_design.formats.tables.rows import Row, Table
from fleet_design.formats.tables.sheet import Stored, Unreadable, is_nothing
from fleet_design.formats.tables.spelling import Spelling
from fleet_design.model import InputError
from fleet_design.model.validation.flaws import Field, shown

_EVERY_TYPE = ("all", "any", "*")


class TableReader(Reader):
    """A reader whose document has the table's entries in a list, under the kind's key."""

    def __init__(self, kind: Kind, table: Table, spellings: Mapping[Content, Spelling]) -> None:
        def line_of(field: Field) -> int:
            return table.rows[int(field[1])].line if len(field) > 1 else table.header_line

        entries = [{"id": _one_line(row.cells.get("id", ""))} for row in table.rows]
        super().__init__(Document(table.sheet.path, {kind.key: entries}, line_of))
        self.keys = {column.key for column in table.columns}
        self._kind, self._spellings = kind, spellings
        self._decimals = Decimals(kind, table)
        self._respelt: set[str] = set()
        for index, (entry, row) in enumerate(zip(entries, table.rows, strict=True)):
            entry |= self._entry(row, table.columns, (kind.key, index))
        is_unnamed = kind is not kinds.PLACES and not any(entry["id"] for entry in entries)
        if is_unnamed or kind is kinds.FLOWS:
            self._name(entries, table.is_matrix)

    def _entry(self, row: Row, columns: list[Column], field: Field) -> dict[str, Any]:
        if row.fault:
            self.flag(field, row.fault)
        entry: dict[str, Any] = {}
        for column in columns:
            try:
                value = self._value(row.cells[column.key], column, (*field, column.key))
            except ValueError as error:
                self.flag((*field, column.key), str(error))
                value = 0.0 if self._kind.columns[column.key].is_number else "?"
            if value is not None:
                entry[column.key] = value
        if self._kind is not kinds.FLOWS:
            entry["position"] = self._point(entry, "", field)
        if self._kind is kinds.TASKS:
            self._nest_pickup(entry, field)
        return entry

    def _value(self, cell: str, column: Column, field: Field) -> Any:
        content = self._kind.columns[column.key]
        spelling = self._spellings.get(content)
        if isinstance(cell, Unreadable):
            raise ValueError(cell.cause)
        is_name = column.key == "id" or (spelling and spelling.knows(cell))
        if not cell or (is_nothing(cell) and not is_name):
            return None
        if content is kinds.DEGREES:
            return points.degrees(cell.replace(",", "."), column.key.removeprefix("pickup_"))
        if content.is_number:
            quantity = self._quantity(cell, column, content)
            return values.number(quantity) if content is kinds.COORDINATE else quantity
        if content is kinds.PARAMETERS:
            return self._parameters(cell)
        if spelling is None:
            return _one_line(cell)
        if content is kinds.PLACE:
            return self._as_in_mission(spelling, _one_line(cell), field)
        if content is kinds.TYPES and cell.lower() in _EVERY_TYPE and not is_name:
            return None
        return [self._as_in_mission(spelling, name, field) for name in spelling.split(cell)]

    def _quantity(self, cell: str, column: Column, content: Content) -> str | float:
        """A plain number is in the column's unit; anything else is left to the field's parser."""
        if isinstance(cell, Stored):
            if cell.unit == "s" and content is not kinds.TIME:
                raise ValueError("is formatted as a time, but must be a number")
            return float(cell) * content.units.get(cell.unit, column.scale)
        typed = self._decimals.with_point(cell, content)
        try:
            return values.number(typed) * column.scale
        except ValueError:
            return typed

    def _parameters(self, cell: str) -> object:
        """`{height: 1.2}`, `height: 1.2, side: left` or `height=1.2; side=left`."""
        text = cell
        if not cell.startswith("{"):
            is_yaml = ": " in cell.partition("=")[0]
            text = f"{{{cell if is_yaml else cell.replace('=', ': ').replace(';', ',')}}}"
        try:
            return parse_yaml(self.document.path, text).data
        except InputError as error:
            raise ValueError(
                f"must be as in 'height: 1.2, side: left', not {shown(cell)}"
            ) from error

    def _as_in_mission(self, spelling: Spelling, name: str, field: Field) -> str:
        if (meant := spelling.meant(name)) != name and name not in self._respelt:
            self._respelt.add(name)
            self.warn(field, f"{shown(name)} is read as the {spelling.noun} {shown(meant)}")
        return meant

    def _point(self, entry: dict[str, Any], prefix: str, field: Field) -> object:
        """Takes a point's columns out of the entry. Coordinates go before a place's name."""
        name_key = prefix.rstrip("_") or "position"
        point = entry.pop(name_key, None)
        for pair in reversed(kinds.PAIRS):
            found = {key: entry.pop(prefix + key, None) for key in pair}
            lacking = [prefix + key for key, value in found.items() if value is None]
            is_needed = not prefix and point is None and self.keys >= set(pair)
            if len(lacking) < 2 or is_needed:
                for key in lacking:
                    self.flag((*field, key), "has no value")
                if any(self.is_flawed((*field, prefix + key)) for key in pair):
                    self.excuse((*field, name_key))
                found = {key: value or 0.0 for key, value in found.items()}
                point = list(found.values()) if "x" in found else found
        return point

    def _nest_pickup(self, entry: dict[str, Any], field: Field) -> None:
        position = self._point(entry, "pickup_", field)
        keys = [key for key in entry if key.startswith("pickup_")]
        pickup = {key.removeprefix("pickup_"): entry.pop(key) for key in keys}
        if position is not None or any(pickup.values()):
            entry["pickup"] = pickup | {"position": position}

    def _name(self, entries: list[dict[str, Any]], is_matrix: bool) -> None:
        """Ids for rows that have none. A list may have several flows between the same places."""
        seen: Counter[str] = Counter()
        for number, entry in enumerate(entries, 1):
            if self._kind is not kinds.FLOWS:
                is_at_place = self._kind is kinds.CHARGERS and isinstance(entry["position"], str)
                name = entry["position"] if is_at_place else str(number)
            else:
                name = f"{entry.get('from')}_{entry.get('to')}"
            if not entry["id"]:
                seen[name] += 1
                if seen[name] > 1 and not is_matrix:
                    entry["id"] = f"{name}_{seen[name]}"
                elif self._kind is not kinds.FLOWS:
                    entry["id"] = name


def _one_line(cell: str) -> str:
    return " ".join(filter(None, map(str.strip, re.split(r"[\n\t]", cell))))
