"""Grows the obstacles by a robot's radius, without closing any gap that it fits through.

A cell is *passable* if the robot may fit somewhere in it, and *roomy* if it fits everywhere in it.
Passable cells miss no gap, and roomy cells graze no wall. Paths get the best of both: they use the
*open* cells, which are the roomy ones and the middle line of every passage that has none.
"""

import numpy as np

from fleet_design.travel.maps.distance_field import Clearances, clearances
from fleet_design.travel.maps.ground import Ground
from fleet_design.travel.maps.raster import Bools, Bytes, Indices, Raster

# A passable cell that is not open holds the index of its step, in (x, y), towards an open one.
STEPS = np.array([(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)])
OPEN, OBSTACLE, KEEPOUT = 8, 9, 10

_HALF_DIAGONAL = 0.71  # no point of a cell is farther from its centre
_PLAN_SLACK = 1.5  # in the grid's own cells: how far a valid plan may reach into an obstacle
_WORTHWHILE_GAIN = 0.5  # a cell with no neighbour this much roomier is the middle of a passage


def inflate(ground: Ground, raster: Raster) -> Bytes:
    """For each cell: OPEN, the index of a step, or what blocks it."""
    inflated = np.full(raster.shape, OPEN, dtype=np.uint8)
    radius = ground.radius / raster.cell
    limit = radius + 3
    room = np.full(raster.shape, limit, dtype=np.float32)
    for cause, grid in (KEEPOUT, ground.keepout), (OBSTACLE, ground.map):
        if grid is None:
            continue
        blocked = grid.as_keepout() if cause == KEEPOUT else grid.as_obstacles()
        clearance = clearances(raster, grid, blocked, limit)
        slack = min(_HALF_DIAGONAL, _PLAN_SLACK * grid.resolution / raster.cell - _HALF_DIAGONAL)
        inflated[clearance < radius - slack] = cause
        inflated[raster.highest(blocked.view(np.uint8), grid) > 0] = cause
        np.minimum(room, clearance, out=room)
    if raster.bounded:
        inflated[[0, -1], :] = inflated[:, [0, -1]] = OBSTACLE
    _close_tight_cells(inflated, room, radius + _HALF_DIAGONAL)
    return inflated


def _close_tight_cells(inflated: Bytes, room: Clearances, roomy: float) -> None:
    """Peel cells off the walls, the tightest first, unless that would cut a passage."""
    around = STEPS @ (1, inflated.shape[1])
    states, rooms = inflated.reshape(-1), room.reshape(-1)
    cells = np.flatnonzero((states == OPEN) & (rooms < roomy))

    neighbours = cells[:, None] + around
    allowed = states[neighbours] == OPEN
    allowed[:, 1::2] &= allowed[:, ::2] & np.roll(allowed[:, ::2], -1, axis=1)  # cut no corner
    gains = np.where(allowed, rooms[neighbours] - rooms[cells, None], 0)
    steps = (gains / np.hypot(*STEPS.T)).argmax(axis=1)
    off_centre = gains[np.arange(len(cells)), steps] >= _WORTHWHILE_GAIN
    cells, steps = cells[off_centre], steps[off_centre]

    # Cells of one parity never touch, so all of them can be judged at once.
    rows, columns = np.divmod(cells, inflated.shape[1])
    parities = 2 * (rows % 2) + columns % 2
    for level in np.linspace(roomy - 2 * _HALF_DIAGONAL, roomy, 7)[1:]:
        waiting = np.flatnonzero((rooms[cells] <= level) & (states[cells] == OPEN))
        while True:
            for parity in range(4):
                batch = waiting[parities[waiting] == parity]
                batch = batch[_is_dispensable(states, cells[batch], around)]
                states[cells[batch]] = steps[batch]
            still_open = states[cells[waiting]] == OPEN
            if still_open.all():
                break
            waiting = waiting[still_open]


def _is_dispensable(states: Bytes, cells: Indices, around: Indices) -> Bools:
    """Whether closing each cell leaves every way as it was: Yokoi's connectivity number is 1."""
    is_open = states[cells[:, None] + around] == OPEN
    sides, corners = is_open[:, ::2], is_open[:, 1::2]
    return np.asarray((sides & ~(corners & np.roll(sides, -1, axis=1))).sum(axis=1) == 1)
