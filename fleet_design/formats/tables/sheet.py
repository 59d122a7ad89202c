"""A grid of text, be it from a CSV file or from a workbook."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

_INVISIBLE = str.maketrans("\xa0", " ", "\u200b\u200e\u200f\ufeff")
_NOTHING = {"", "-", "--", "\N{EN DASH}", "\N{EM DASH}", "n/a", "na", "none", "null"}
MOST_TITLE_ROWS = 100


class Record(NamedTuple):
    """A row that is not empty, with its cells trimmed."""

    line: int
    cells: list[str]

    def at(self, position: int) -> str:
        return self.cells[position] if position < len(self.cells) else ""


class Sheet(NamedTuple):
    """One sheet of a workbook, or a text file as one delimiter splits it."""

    path: Path  # as messages name it
    top: list[Record]  # where the header must be
    records: Callable[[], Iterator[Record]]  # all of them
    delimiter: str = ""  # none in a workbook
    title: str = ""  # none in a text file

    def text_above(self, line: int) -> str:
        cells = (cell for record in self.top if record.line < line for cell in record.cells)
        return "; ".join([self.title, *filter(None, cells)])


class Stored(str):
    """A workbook's number, which has a decimal point whatever the spreadsheet shows."""

    unit = ""  # that its format shows beside it


class Unreadable(str):
    """A cell that must not be taken at its word."""

    cause = ""


def trimmed(cell: str) -> str:
    return cell.strip() if cell.isascii() else cell.translate(_INVISIBLE).strip()


def is_nothing(cell: str) -> bool:
    return cell.lower() in _NOTHING
