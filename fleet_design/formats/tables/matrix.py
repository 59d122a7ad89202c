"""A from-to matrix, turned into a table with a row for each flow."""

import logging
import re
from typing import NamedTuple

from fleet_design.formats.tables.columns import Column, key_of, scale_of
from fleet_design.formats.tables.kinds import FLOWS
from fleet_design.formats.tables.rates import to_per_hour
from fleet_design.formats.tables.rows import TOTAL, Row, Table, excess, require_room
from fleet_design.formats.tables.sheet import Record, Sheet, Unreadable, is_nothing
from fleet_design.formats.tables.spelling import Spelling
from fleet_design.model import InputError
from fleet_design.model.validation.flaws import shown

logger = logging.getLogger(__name__)

_ZERO = re.compile(r"[0.,]+|[-\N{EN DASH}\N{EM DASH}·]+")
_IS_TOTAL = re.compile(rf"((row|column) )?(?:{TOTAL.pattern})(\s.*)?", re.IGNORECASE)
_OWN_KEYS = ("id", "from", "to", "per_hour", None)  # these cannot hold for a whole row or column


class Edges(NamedTuple):
    """Where a matrix has its stations."""

    stations: int  # how many along the top are places
    header: Record
    side: int  # the column that names the rows


def find_edges(sheet: Sheet, places: Spelling) -> Edges | None:
    """The first row with places in it, and with more of them in a column below and to the left."""
    for index, record in enumerate(sheet.top):
        along = [at for at, cell in enumerate(record.cells) if places.knows(cell)]
        if along and along[0] and not any(_setting(cell, places) for cell in record.cells[:1]):
            below = sheet.top[index + 1 :]
            counts = [sum(places.knows(row.at(at)) for row in below) for at in range(along[0])]
            if any(counts):  # of equals the last: stations may be numbered to the left of it
                return Edges(
                    len(along), record, max(range(along[0]), key=lambda at: (counts[at], at))
                )
        if along and not along[0] and len(along) > 1:
            return None  # a list of flows, whose header we could not read
    return None


def read_matrix(
    sheet: Sheet, edges: Edges, places: Spelling, per: float | None, rows_are: str | None
) -> Table:
    return _Matrix(sheet, edges, places).table(per, rows_are)


def _setting(label: str, places: Spelling) -> str | None:
    """The key of the flows that a row or column gives, rather than a station's loads."""
    key = None if places.knows(label) else key_of(FLOWS, label)
    return None if key in _OWN_KEYS else key


class _Matrix:
    def __init__(self, sheet: Sheet, edges: Edges, places: Spelling) -> None:
        self._sheet, self._places = sheet, places
        _, self._header, self._side = edges
        records = list(sheet.records())
        self._titles = [record for record in records if record.line < self._header.line]
        self._body = [
            record
            for record in records
            if record.line > self._header.line and record.cells != self._header.cells
        ]
        self._scales: dict[str, float] = {}

    def table(self, per: float | None, rows_are: str | None) -> Table:
        corner = self._header.cells[: self._side + 1]
        label = "; ".join([self._sheet.text_above(self._header.line), *corner])
        try:
            self._scales = {"from": 1.0, "to": 1.0, "per_hour": to_per_hour(label, per)}
        except ValueError as error:
            raise self._error(self._header, f"the matrix {error}") from error
        ends = ("from", "to") if (rows_are or self._rows_are()) == "from" else ("to", "from")
        stations, by_row = self._columns()
        common, by_column = self._settings()
        rows: list[Row] = []
        for record in filter(self._is_station_row, self._body):
            if fault := excess(self._sheet, record, len(self._header.cells)):
                raise self._error(record, fault)
            own = {key: record.at(at) for key, at in by_row.items()}
            for at in stations:
                names = record.at(self._side), self._header.cells[at]
                if self._is_flow(record, record.at(at), *names):
                    cells = {key: values.at(at) for key, values in by_column.items()}
                    cells |= dict(zip(ends, names, strict=True)) | {"per_hour": record.at(at)}
                    rows.append(Row(record.line, common | own | cells))
                    require_room(FLOWS, self._sheet, rows)
        columns = [Column(key, 0, scale) for key, scale in self._scales.items()]
        return Table(self._sheet, self._header.line, columns, rows, is_matrix=True)

    def _rows_are(self) -> str:
        """Origins, unless the sheet says otherwise."""
        corner = " ".join(self._header.cells[: self._side + 1]).lower()
        above = {
            cell.lower() for each in self._titles[-1:] for cell in each.cells[self._side + 1 :]
        }
        beside = {cell.lower() for each in self._body for cell in each.cells[: self._side + 1]}
        if re.search(r"\bto *\\ *from\b", corner) or ("from" in above and "to" not in above):
            return "to"
        is_settled = "to" in above or "from" in beside or re.search("from *↓|↓ *from", corner)
        if not is_settled and (re.match(r"\W*to\b", corner) or re.search("to *↓|↓ *to", corner)):
            raise self._error(
                self._header,
                f"{shown(corner.strip())} leaves open which way the loads go; say what the rows "
                "are, as in 'flows: {path: ..., rows: from}'",
            )
        return "from"

    def _columns(self) -> tuple[list[int], dict[str, int]]:
        """Those of stations, and those that give a key for the flows of each row."""
        stations, settings = [], {}
        for at, heading in list(enumerate(self._header.cells))[self._side + 1 :]:
            if key := self._add_setting(self._header, heading):
                settings[key] = at
            elif self._places.knows(heading):
                stations.append(at)
            elif _IS_TOTAL.fullmatch(heading) or _IS_TOTAL.fullmatch(self._title_above(at)):
                continue
            elif heading and any(re.match(r"[\d=]", record.at(at)) for record in self._body):
                stations.append(at)  # and so its name is refused
            elif any(record.at(at) for record in self._body):
                self._warn(self._header, f"ignoring column {at + 1}, which is no station's")
        return stations, settings

    def _settings(self) -> tuple[dict[str, str], dict[str, Record]]:
        """Rows such as "within, 10 min": with one value for all flows, or one for each column."""
        common, by_column = {}, {}
        for record in (*self._titles, *self._body):
            label, *values = filter(None, record.cells) if any(record.cells) else [""]
            if values and (key := self._add_setting(record, label)):
                if record.line < self._header.line:
                    common[key] = " ".join(values[:2]) if values[1:] else values[0]
                elif len(values) == 1 and record.cells.index(label) + 1 == record.cells.index(
                    values[0]
                ):
                    common[key] = values[0]
                else:
                    by_column[key] = record
        return common, by_column

    def _add_setting(self, record: Record, label: str) -> str | None:
        if key := _setting(label, self._places):
            if key in self._scales:
                raise self._error(record, f"{key!r} is given twice")
            try:
                self._scales[key] = scale_of(FLOWS, key, label)
            except ValueError as error:
                raise self._error(record, f"{shown(label)} {error}") from error
        return key

    def _is_station_row(self, record: Record) -> bool:
        label, first = record.at(self._side), next(filter(None, record.cells), "")
        if self._places.knows(label):
            return True
        if (
            _setting(first, self._places)
            or _IS_TOTAL.fullmatch(label)
            or _IS_TOTAL.fullmatch(first)
        ):
            return False
        has_numbers = any(re.match(r"[\d=]", cell) for cell in record.cells[self._side + 1 :])
        if has_numbers and not label and record is self._body[-1]:
            self._warn(record, "ignoring the last row, which has no station")
            return False
        return has_numbers  # a note has none

    def _is_flow(self, record: Record, cell: str, row: str, column: str) -> bool:
        if not isinstance(cell, Unreadable) and (is_nothing(cell) or _ZERO.fullmatch(cell)):
            return False
        is_diagonal = self._places.meant(row) == self._places.meant(column)
        if is_diagonal and re.search("[1-9]", cell):
            self._warn(record, f"ignoring the {shown(cell)} from {shown(row)} to itself")
        return not is_diagonal

    def _title_above(self, at: int) -> str:
        return self._titles[-1].at(at) if self._titles and not self._header.cells[at] else ""

    def _warn(self, record: Record, message: str) -> None:
        logger.warning("%s:%s: %s", self._sheet.path, record.line, message)

    def _error(self, record: Record, cause: str) -> InputError:
        return InputError.at(f"{self._sheet.path}:{record.line}", cause)
