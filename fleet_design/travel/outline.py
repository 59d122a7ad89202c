"""The corners of the grown obstacles: the only places where a shortest path bends.

On a lattice, a slanted or round wall is a staircase with a corner at every step. A straight *lid*
over each shallow run of steps leaves only the corners at its ends, and narrows the directions in
which a path can touch them. That makes the roadmap many times smaller.
"""

import math
from collections.abc import Iterator
from itertools import product

import numpy as np

from fleet_design.travel.lattice import Bools
from fleet_design.travel.router import Floats
from fleet_design.travel.sight import Sight

_LID_DEPTH = 1.5  # cells: enough for a straight wall at any angle, too little to hide an island
NUDGE = 1e-5  # cells: keeps a corner out of its own obstacle, whatever the rounding
_HEADROOM = 0.25  # cells that a lid leaves to the opposite wall

# Which of the four cells around a lattice point are closed, as bits.
_OUTER_CORNER = 0b0001  # only the lower left
_INNER_CORNER = 0b0111  # all but the upper right
_NO_CORNER = (0b0000, 0b0011, 0b0101, 0b1010, 0b1100, 0b1111)


class Outline:
    """The outline of the cells that are not open, in cell coordinates."""

    def __init__(self, is_open: Bools, sight: Sight) -> None:
        self._sight = sight
        corners, lids = [], []
        for facing in product((1, -1), repeat=2):
            # Mirror the lattice so that these corners point up and to the right.
            shift = np.where(np.array(facing) < 0, is_open.shape[::-1], 0)
            for stairs in _staircases(is_open[:: facing[1], :: facing[0]]):
                places = stairs * facing + shift
                spans = list(self._spans(stairs, places + np.multiply(facing, _HEADROOM)))
                for index, towards in _bends(stairs, spans):
                    x, y = places[index] + np.multiply(facing, NUDGE)
                    corners.append((x, y, *np.multiply(towards, 2 * facing)))
                lids += [(*places[a], *places[b], *facing) for a, b, lid in spans if lid]
        self.corners = np.array(corners, dtype=float).reshape(-1, 6)  # as `Sight.look` takes them

        starts, ends, facings = np.array(lids, dtype=float).reshape(-1, 3, 2).swapaxes(0, 1)
        self._lows, self._highs = np.minimum(starts, ends), np.maximum(starts, ends)
        normals = (self._highs - self._lows)[:, ::-1] * facings
        self._normals = normals / np.hypot(*normals.T)[:, None]
        self._heights = (starts * self._normals).sum(axis=1)

    def above_lids(self, point: Floats) -> Floats:
        """The point itself, or if it is under a lid, a point just above it."""
        near = (self._lows - NUDGE <= point) & (point <= self._highs + NUDGE)
        for lid in np.flatnonzero(near[:, 0] & near[:, 1]):
            depth = self._heights[lid] - self._normals[lid] @ point
            if -NUDGE < depth <= _LID_DEPTH:
                top: Floats = point + (depth + _HEADROOM / 4) * self._normals[lid]
                if self._sight.length(*point, *top) < math.inf:
                    return top
        return point

    def _spans(self, stairs: Floats, raised: Floats) -> Iterator[tuple[int, int, bool]]:
        """Cut a staircase into spans, in order: their ends, and whether a lid covers them."""
        pending = [(0, len(stairs) - 1)] if len(stairs) > 1 else []
        while pending:
            first, last = pending.pop()
            steps = stairs[first : last + 1] - stairs[first]
            run, drop = steps[-1, 0], -steps[-1, 1]
            heights = steps[:, 0] * drop + steps[:, 1] * run
            if heights.max() > 0:
                cut = int(heights.argmax())
            else:
                notches = steps[:-1, 0] * drop + steps[1:, 1] * run
                lid = (
                    -notches.min() <= _LID_DEPTH * math.hypot(run, drop)
                    and self._sight.length(*raised[first], *raised[last]) < math.inf
                )
                if lid or last == first + 1:
                    yield first, last, lid
                    continue
                cut = len(steps) // 2
            pending += [(first + cut, last), (first, first + cut)]


def _staircases(is_open: Bools) -> Iterator[Floats]:
    """The corners that point up and right, in runs that descend step by step to the right."""
    closed = (~is_open).view(np.uint8)
    codes = closed[:-1, :-1] + 2 * closed[:-1, 1:] + 4 * closed[1:, :-1] + 8 * closed[1:, 1:]
    # An odd number of closed cells makes a corner, and so do two that meet diagonally.
    ys, xs = np.nonzero(np.isin(np.arange(16), _NO_CORNER, invert=True)[codes])
    kinds = codes[ys, xs]
    by_column = np.lexsort((ys, xs))
    below = np.empty_like(by_column)
    below[by_column] = np.roll(by_column, 1)

    outer = np.flatnonzero(kinds == _OUTER_CORNER).tolist()
    following = {}
    for corner in outer:
        notch = int(below[corner])
        right = (notch + 1) % len(kinds)
        if (
            (kinds[notch], kinds[right]) == (_INNER_CORNER, _OUTER_CORNER)
            and xs[corner] == xs[notch] < xs[right]
            and ys[corner] > ys[notch] == ys[right]
        ):
            following[corner] = right
    for corner in sorted(set(outer) - set(following.values())):
        run = [corner]
        while run[-1] in following:
            run.append(following[run[-1]])
        yield np.column_stack([xs[run], ys[run]]).astype(float) + 1


def _bends(
    stairs: Floats, spans: list[tuple[int, int, bool]]
) -> Iterator[tuple[int, tuple[float, ...]]]:
    """The corners that still stick out, each with the outline's two directions from it."""
    corners = [0] + [last for _, last, _ in spans]
    backs, ons = [(-1.0, 0.0)], []
    for first, last, lid in spans:
        x, y = (stairs[last] - stairs[first]) / math.dist(stairs[last], stairs[first])
        backs.append((-x, -y) if lid else (-1.0, 0.0))
        ons.append((x, y) if lid else (0.0, -1.0))
    ons.append((0.0, -1.0))
    for corner, back, on in zip(corners, backs, ons, strict=True):
        if back[0] * on[1] - back[1] * on[0] > 1e-12:
            yield corner, (*back, *on)
