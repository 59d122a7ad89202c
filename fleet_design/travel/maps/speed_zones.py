"""Slow zones: a speed mask laid on the raster."""

import math

import numpy as np

from fleet_design.travel.maps.ground import Ground
from fleet_design.travel.maps.raster import Raster
from fleet_design.travel.router import Floats

_MOST_SAMPLES = 400  # of each sort; every pair of them may become an edge
_SLIVER = 1e-4  # cells: a shorter stretch of a zone is rounding


class SpeedZones:
    """Each cell's zone, from 0 for full speed to the slowest. All in cell coordinates."""

    def __init__(self, ground: Ground, raster: Raster) -> None:
        self._raster = raster
        self.slowness, ranks = np.unique(ground.slowness_by_value(), return_inverse=True)
        if ground.speed_mask:
            grid = ground.speed_mask.grid
            self.cells = raster.highest(ranks.astype(np.uint8)[grid.cells], grid)
        else:
            self.cells = np.broadcast_to(np.uint8(0), raster.shape)
        self.exist = ground.speed_mask is not None and bool(self.cells.any())

    def along(self, start: Floats, end: Floats) -> tuple[Floats, Floats]:
        """The share of a line at which it leaves each cell, and what a metre there counts for."""
        length = max(math.dist(start, end), _SLIVER)
        cuts = [np.array([0.0, 1.0])]
        for a, b, size in zip(start, end, self._raster.shape[::-1], strict=True):
            if a != b:
                low, high = np.clip(sorted([a, b]), -1, size + 1)
                cuts.append((np.arange(math.floor(low) + 1, math.ceil(high)) - a) / (b - a))
        shares = np.unique(np.concatenate(cuts))
        widths = np.diff(shares)
        real = widths >= min(_SLIVER / length, widths.max())
        middles = (shares[1:] - widths / 2)[real]
        zones = self.cells[self._raster.index(start + middles[:, None] * (end - start))]
        return np.append(shares[1:][real][:-1], 1.0), self.slowness[zones]

    def samples(self) -> list[Floats]:
        """Where a quick path may bend: just outside the slower zones' corners, and their sides."""
        here = self.cells[1:-1, 1:-1]
        slower = {
            (x, y): self.cells[1 + y :, 1 + x :][: here.shape[0], : here.shape[1]] > here
            for x in (-1, 0, 1)
            for y in (-1, 0, 1)
        }
        sides = slower[1, 0] | slower[-1, 0] | slower[0, 1] | slower[0, -1]
        corners = (slower[1, 1] | slower[1, -1] | slower[-1, 1] | slower[-1, -1]) & ~sides
        return [np.argwhere(cells)[:, ::-1].astype(float) + 1.5 for cells in (corners, sides)]


def spread_out(points: Floats) -> Floats:
    """One point from each square of the finest mesh that leaves few enough."""
    mesh = 1.0
    kept = points
    while len(kept) > _MOST_SAMPLES:
        mesh *= 1.3
        squares = (points // mesh).astype(np.int64) @ (1, 1 << 32)
        kept = points[np.unique(squares, return_index=True)[1]]
    return kept
