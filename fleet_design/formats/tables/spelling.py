"""Names as a table spells them. Spreadsheets capitalise words as they are typed."""

import re
from collections import Counter
from collections.abc import Collection

from fleet_design.formats.tables.sheet import is_nothing
from fleet_design.model.validation.flaws import folded

_BETWEEN_DIGITS = re.compile(r"(?<=\d)[\s_\-]+(?=\d)")


class Spelling:
    """The mission's names of one kind, found by any case and spacing."""

    def __init__(self, noun: str, names: Collection[str]) -> None:
        self.noun = noun
        self.names = frozenset(names)
        folds = Counter(map(_fold, self.names))
        self._by_fold = {fold: name for name in self.names if folds[fold := _fold(name)] == 1}

    def knows(self, typed: str) -> bool:
        return bool(typed) and self.meant(typed) in self.names

    def meant(self, typed: str) -> str:
        return typed if typed in self.names else self._by_fold.get(_fold(typed), typed)

    def split(self, cell: str) -> list[str]:
        """The names in a cell that lists some."""
        if cell in self.names:
            return [cell]
        names = []
        for piece in re.split(r"[,;|\t\n]", cell.strip("[]{}")):
            name = piece.strip().strip("'\"")
            words = re.split(r"[\s+/&]+", name)
            if self.knows(name):
                names.append(name)
            elif all(map(self.knows, words)):
                names += words
            elif not is_nothing(name):
                names.append(name)
        return names


def _fold(name: str) -> str:
    """Rack 1-11 is not rack 11-1."""
    return folded(_BETWEEN_DIGITS.sub("/", name))
