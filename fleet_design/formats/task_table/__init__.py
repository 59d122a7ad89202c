"""Task tables, as spreadsheets export them."""

import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

from fleet_design.formats.reader import Reader
from fleet_design.formats.syntax import Document, read_text
from fleet_design.formats.task_table.columns import COORDINATES, NUMERIC, Column
from fleet_design.formats.task_table.decimals import Decimals
from fleet_design.formats.task_table.rows import Row, Table, parse_table
from fleet_design.formats.values import number
from fleet_design.model.validation.flaws import Field, folded, shown

__all__ = ["read_task_table"]

_NOTHING = {"", "-", "\N{EN DASH}", "\N{EM DASH}", "n/a", "na", "none", "null"}


def read_task_table(path: Path, known: Collection[str]) -> Reader:
    """A reader whose document holds the rows as `tasks`, in the form of a mission file's.

    The catalogue's capabilities, `known`, settle how the requirements are split and spelt.
    """
    return _TableReader(path, parse_table(path, read_text(path, expected=known)), known)


class _TableReader(Reader):
    def __init__(self, path: Path, table: Table, known: Collection[str]) -> None:
        tasks = [{"id": re.sub(r"\s*[\n\t]\s*", " ", row.cells["id"])} for row in table.rows]
        lines = [row.line for row in table.rows]

        def line_of(field: Field) -> int:
            return lines[int(field[1])] if len(field) > 1 else table.header_line

        super().__init__(Document(path, {"tasks": tasks}, line_of))
        self._decimals = Decimals(table)
        self._known = known
        self._spellings = {folded(name): name for name in sorted(known)}
        self._respelt: set[str] = set()
        for index, (task, row) in enumerate(zip(tasks, table.rows, strict=True)):
            task |= self._task(row, table.columns, ("tasks", index))

    def _task(self, row: Row, columns: list[Column], field: Field) -> dict[str, Any]:
        if row.fault:
            self.flag(field, row.fault)
        task: dict[str, Any] = {}
        for column in columns:
            cell = row.cells[column.key]
            try:
                if column.key in COORDINATES and not cell:
                    raise ValueError("has no value")
                if column.key in COORDINATES:
                    task[column.key] = number(self._quantity(cell, column))
                elif column.key in NUMERIC and cell.lower() not in _NOTHING:
                    task[column.key] = self._quantity(cell, column)
                elif column.key == "requirements":
                    task[column.key] = self._requirements(cell, (*field, column.key))
            except ValueError as error:
                self.flag((*field, column.key), str(error))
        task["position"] = [task.pop(key, 0.0) for key in COORDINATES]
        return task

    def _quantity(self, cell: str, column: Column) -> str | float:
        """A plain number is in the column's unit; anything else is left to the field's parser."""
        typed = self._decimals.with_point(cell, column.key)
        try:
            return number(typed) * column.scale
        except ValueError:
            return typed

    def _requirements(self, cell: str, field: Field) -> list[str]:
        if cell in self._known:
            return [cell]
        names = []
        for piece in re.split(r"[,;|\t\n]", cell.strip("[]{}")):
            name = piece.strip().strip("'\"")
            words = re.split(r"[\s+/&]+", name)
            if folded(name) in self._spellings:
                names.append(name)
            elif all(folded(word) in self._spellings for word in words):
                names += words
            elif name.lower() not in _NOTHING:
                names.append(name)
        return [self._as_in_catalogue(name, field) for name in names]

    def _as_in_catalogue(self, name: str, field: Field) -> str:
        """Spreadsheets capitalise words as they are typed."""
        meant = name if name in self._known else self._spellings.get(folded(name), name)
        if meant != name and name not in self._respelt:
            self._respelt.add(name)
            self.warn(field, f"{shown(name)} is read as the capability {shown(meant)}")
        return meant
