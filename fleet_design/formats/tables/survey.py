"""What openpyxl's streaming reader does not tell of a sheet: its true size, merges and formulas.

Its other reader builds every cell of a merged range, so that a file of 2 KB could take all memory.
"""

from dataclasses import dataclass, field
from typing import IO
from xml.parsers import expat

from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

Cell = tuple[int, int]  # row and column, from 1


@dataclass
class Survey:
    rows: int = 0  # up to the last that holds something: formatting may go on for a million more
    columns: int = 0
    merges: list[tuple[Cell, Cell]] = field(default_factory=list)  # opposite corners
    uncomputed: set[Cell] = field(default_factory=set)  # formulas whose value is not stored


def survey(xml: IO[bytes], *, is_stale: bool) -> Survey:
    """A workbook `is_stale` if it asks to be recalculated: a formula's 0 is then a placeholder."""
    surveyor = _Surveyor(("", "0") if is_stale else ("",))
    parser = expat.ParserCreate(namespace_separator=" ")
    parser.StartElementHandler = surveyor.start
    parser.EndElementHandler = surveyor.end
    parser.CharacterDataHandler = surveyor.text
    parser.ParseFile(xml)
    return surveyor.found


class _Surveyor:
    def __init__(self, placeholders: tuple[str, ...]) -> None:
        self.found = Survey()
        self._placeholders = placeholders
        self._row = self._column = 0
        self._tag = self._value = ""
        self._is_formula = self._is_text = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self._tag = name.rpartition(" ")[2]
        if self._tag == "c":
            self._column += 1
            if "r" in attributes:
                self._row, self._column = coordinate_to_tuple(attributes["r"])
            self._value, self._is_formula = "", False
            self._is_text = attributes.get("t") == "str"
        elif self._tag == "f":
            self._is_formula = True
        elif self._tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
        elif self._tag == "mergeCell":
            left, top, right, bottom = map(int, range_boundaries(attributes["ref"]))
            self.found.merges.append(((top, left), (bottom, right)))

    def text(self, text: str) -> None:
        if self._tag in ("v", "t"):
            self._value = (self._value + text.strip())[:2]  # enough to tell a placeholder

    def end(self, name: str) -> None:
        self._tag = ""
        if name.endswith(" c") and (self._value or self._is_formula):
            self.found.rows = max(self.found.rows, self._row)
            self.found.columns = max(self.found.columns, self._column)
            if self._is_formula and not self._is_text and self._value in self._placeholders:
                self.found.uncomputed.add((self._row, self._column))
