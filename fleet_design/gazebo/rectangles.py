"""A map's blocked cells, merged into few rectangles."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fleet_design.model import Grid


class Rectangle(NamedTuple):
    """In metres, in the map's frame."""

    x: float  # of the centre
    y: float
    width: float
    depth: float


def merged_cells(grid: Grid, blocked: NDArray[np.bool_]) -> list[Rectangle]:
    """Rectangles that together cover exactly the grid's `blocked` cells. They may overlap."""
    (x, y), cell = grid.origin, grid.resolution
    return [
        Rectangle(
            x + cell * (left + right) / 2,
            y + cell * (bottom + top) / 2,
            cell * (right - left),
            cell * (top - bottom),
        )
        for bottom, top, left, right in _cover(blocked)
    ]


def _cover(blocked: NDArray[np.bool_]) -> list[tuple[int, int, int, int]]:
    """From each cell still uncovered, grow a block as far as it goes. Ends are exclusive."""
    uncovered = blocked.copy()
    blocks = []
    for row in np.flatnonzero(blocked.any(axis=1)).tolist():
        while uncovered[row].any():
            column = int(uncovered[row].argmax())
            wide = _grow(blocked, row, column)
            left, right, bottom, top = _grow(blocked.T, column, row)
            block = max(
                (wide, (bottom, top, left, right)),
                key=lambda each: np.count_nonzero(uncovered[each[0] : each[1], each[2] : each[3]]),
            )
            uncovered[block[0] : block[1], block[2] : block[3]] = False
            blocks.append(block)
    return blocks


def _grow(blocked: NDArray[np.bool_], row: int, column: int) -> tuple[int, int, int, int]:
    """The cell's run along its row, and then as many rows as hold all of that run."""
    left = column - _leading(blocked[row, column::-1]) + 1
    right = column + _leading(blocked[row, column:])
    bottom, top = row, row + 1
    while bottom > 0 and blocked[bottom - 1, left:right].all():
        bottom -= 1
    while top < len(blocked) and blocked[top, left:right].all():
        top += 1
    return bottom, top, left, right


def _leading(cells: NDArray[np.bool_]) -> int:
    """How many cells are blocked before the first that is not."""
    return len(cells) if cells.all() else int(cells.argmin())
