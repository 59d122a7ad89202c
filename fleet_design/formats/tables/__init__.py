"""Tables of tasks, places, chargers and flows, from CSV files, workbooks, YAML and JSON."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from fleet_design.formats.syntax.text import ZIP_MARK, as_text, read_bytes
from fleet_design.formats.tables import kinds, strangers
from fleet_design.formats.tables.csv_text import text_sheets
from fleet_design.formats.tables.entries import TableReader
from fleet_design.formats.tables.kinds import Kind
from fleet_design.formats.tables.matrix import find_edges, read_matrix
from fleet_design.formats.tables.records import record_sheets
from fleet_design.formats.tables.rows import find_header, read_rows
from fleet_design.formats.tables.sheet import Sheet
from fleet_design.formats.tables.spelling import Spelling
from fleet_design.model import InputError, limits
from fleet_design.model.validation.flaws import folded, shown

__all__ = ["Names", "TableReader", "read_table"]


@dataclass(frozen=True)
class Names:
    """What the mission has named. It settles how a table's names are split, spelt and encoded."""

    capabilities: Collection[str] = ()
    robot_types: Collection[str] = ()
    places: Collection[str] = ()


def read_table(
    path: Path,
    kind: Kind,
    names: Names,
    *,
    sheet: str | None = None,
    per: float | None = None,
    rows: str | None = None,
) -> TableReader:
    """For flows, the numbers are loads in `per` seconds, and a matrix's `rows` are from or to."""
    places = Spelling("place", names.places)
    sheets = _sheets(path, kind, names, sheet)
    if kind is kinds.VISITS and all(
        each.title or find_header(kind, each).fit < 1 for each in sheets
    ):
        kind = kinds.TASKS  # version 1 has no such table, so there is no meaning to keep
    chosen = _choose(path, kind, sheets, places)
    header = find_header(kind, chosen)
    if kind is kinds.FLOWS and header.fit < 1 and (edges := find_edges(chosen, places)):
        table = read_matrix(chosen, edges, places, per, rows)
    else:
        table = read_rows(kind, chosen, header, places.names, per)
    spellings = {
        kinds.PLACE: places,
        kinds.CAPABILITIES: Spelling("capability", names.capabilities),
        kinds.TYPES: Spelling("robot type", names.robot_types),
    }
    return TableReader(kind, table, spellings)


def _sheets(path: Path, kind: Kind, names: Names, title: str | None) -> list[Sheet]:
    data = read_bytes(path, limits.MAX_FILE_BYTES)
    if data.startswith(ZIP_MARK):
        from fleet_design.formats.tables.workbook import workbook_sheets  # slow to import

        return workbook_sheets(path, data, title)
    text = as_text(path, data, [*names.capabilities, *names.robot_types, *names.places])
    sheets = text_sheets(path, text)
    # A header settles it, whatever the file is called; but JSON on one line can look like one.
    headers = (find_header(kinds.TASKS if kind is kinds.VISITS else kind, each) for each in sheets)
    if text.lstrip().startswith(("{", "[{", "<?xml")) or all(each.fit < 1 for each in headers):
        document = strangers.as_document(path, text)
        strangers.refuse_known(path, text, document)
        if document and not (sheets := record_sheets(document)):
            raise strangers.without_records(document)
    if title is not None and not (sheets := [each for each in sheets if each.title == title]):
        raise InputError.at(path, f"is no workbook, so it has no sheet {shown(title)}")
    return sheets


def _choose(path: Path, kind: Kind, sheets: list[Sheet], places: Spelling) -> Sheet:
    """The delimiter under which most of a header can be read, or the one sheet that has one."""

    def fit(sheet: Sheet) -> tuple[float, int]:
        header = find_header(kind, sheet)
        edges = find_edges(sheet, places) if kind is kinds.FLOWS and header.fit < 1 else None
        return (1, edges.stations) if edges else header[:2]

    fits = list(map(fit, sheets))
    best = max(fits, default=(0, 0))
    whole = [
        sheet for sheet, each in zip(sheets, fits, strict=True) if sheet.title and each[0] == 1
    ]
    named = [sheet for sheet in sheets if kind.key[:-1] in folded(sheet.title)]
    if len(named) == 1 and (named[0] in whole or fit(named[0])[0]):
        return named[0]
    if len(whole) > 1:
        raise InputError.at(
            path,
            f"the sheets {', '.join(shown(sheet.title) for sheet in whole[:20])} could each hold "
            f"the {kind.key}; choose, as in '{kind.key}: {{path: ..., sheet: {whole[0].title}}}'",
        )
    if best[0] < 0.5:
        raise strangers.without_header(path, kind, sheets)
    return sheets[fits.index(best)]
