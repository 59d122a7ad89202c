"""The corners of the grown obstacles: the only places where a shortest path bends.

On a raster, a slanted or round wall is a staircase with a corner at every step. A straight *lid*
over each shallow run of steps leaves only the corners at its ends, and narrows the directions in
which a path can touch them. That makes the roadmap many times smaller.
"""

import math
from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np
from scipy.spatial import KDTree

from fleet_design.model import Point
from fleet_design.travel.maps.raster import Bools
from fleet_design.travel.maps.sight import Sight
from fleet_design.travel.router import Floats

_LID_DEPTH = 1.5  # cells: enough for a straight wall at any angle, too little to hide an island
NUDGE = 1e-5  # cells: keeps a corner out of its own obstacle, whatever the rounding
_HEADROOM = 0.25  # cells that a lid leaves to the opposite wall
_SHORT_LID = 64  # cells: a tree finds the many that are shorter, and the rest are all tried

_Stairs = list[tuple[int, int]]

# Which of the four cells around a raster point are closed, as bits.
_OUTER_CORNER = 0b0001  # only the lower left
_INNER_CORNER = 0b0111  # all but the upper right
_NO_CORNER = (0b0000, 0b0011, 0b0101, 0b1010, 0b1100, 0b1111)


class Outline:
    """The outline of the cells that are not open, in cell coordinates."""

    def __init__(self, is_open: Bools, sight: Sight) -> None:
        self._sight = sight
        corners, lids = [], []
        for fx, fy in product((1, -1), repeat=2):
            # Mirror the raster so that these corners point up and to the right.
            x0, y0 = is_open.shape[1] * (fx < 0), is_open.shape[0] * (fy < 0)
            for stairs in _staircases(is_open[::fy, ::fx]):
                places = [(x * fx + x0, y * fy + y0) for x, y in stairs]
                raised = [(x + fx * _HEADROOM, y + fy * _HEADROOM) for x, y in places]
                spans = list(self._spans(stairs, raised))
                for index, (ux, uy), (vx, vy) in _bends(stairs, spans):
                    x, y = places[index]
                    corners.append(
                        (x + fx * NUDGE, y + fy * NUDGE, ux * fx, uy * fy, vx * fx, vy * fy)
                    )
                lids += [(*places[a], *places[b], fx, fy) for a, b, lid in spans if lid]
        self.corners = np.array(corners, dtype=float).reshape(-1, 6)  # as `Sight.look` takes them

        starts, ends, facings = np.array(lids, dtype=float).reshape(-1, 3, 2).swapaxes(0, 1)
        self._lows, self._highs = np.minimum(starts, ends), np.maximum(starts, ends)
        normals = (self._highs - self._lows)[:, ::-1] * facings
        self._normals = normals / np.hypot(*normals.T)[:, None]
        self._heights = (starts * self._normals).sum(axis=1)
        self._middles = KDTree((starts + ends) / 2, balanced_tree=False)
        self._long_lids = np.flatnonzero((abs(ends - starts) >= _SHORT_LID).any(axis=1))

    def above_lids(self, point: Floats) -> Floats:
        """The point itself, or if it is under a lid, a point just above it."""
        short = np.array(self._middles.query_ball_point(point, _SHORT_LID / 2, p=np.inf), np.intp)
        lids = np.append(self._long_lids, short)
        near = (self._lows[lids] - NUDGE <= point) & (point <= self._highs[lids] + NUDGE)
        for lid in sorted(lids[near[:, 0] & near[:, 1]]):
            depth = self._heights[lid] - self._normals[lid] @ point
            if -NUDGE < depth <= _LID_DEPTH:
                top: Floats = point + (depth + _HEADROOM / 4) * self._normals[lid]
                if self._sight.length(*point, *top) < math.inf:
                    return top
        return point

    def _spans(self, stairs: _Stairs, raised: list[Point]) -> Iterator[tuple[int, int, bool]]:
        """Cut a staircase into spans, in order: their ends, and whether a lid covers them."""
        pending = [(0, len(stairs) - 1)] if len(stairs) > 1 else []
        while pending:
            first, last = pending.pop()
            steps = [
                (x - stairs[first][0], y - stairs[first][1]) for x, y in stairs[first : last + 1]
            ]
            run, drop = steps[-1][0], -steps[-1][1]
            heights = [x * drop + y * run for x, y in steps]
            if (highest := max(heights)) > 0:
                cut = heights.index(highest)
            else:
                deepest = min(x * drop + y * run for (x, _), (_, y) in pairwise(steps))
                lid = (
                    -deepest <= _LID_DEPTH * math.hypot(run, drop)
                    and self._sight.length(*raised[first], *raised[last]) < math.inf
                )
                if lid or last == first + 1:
                    yield first, last, lid
                    continue
                cut = len(steps) // 2
            pending += [(first + cut, last), (first, first + cut)]


def _staircases(is_open: Bools) -> Iterator[_Stairs]:
    """The corners that point up and right, in runs that descend step by step to the right."""
    closed = (~is_open).view(np.uint8)
    codes = closed[:-1, :-1] + 2 * closed[:-1, 1:] + 4 * closed[1:, :-1] + 8 * closed[1:, 1:]
    # An odd number of closed cells makes a corner, and so do two that meet diagonally.
    ys, xs = np.nonzero(np.isin(np.arange(16), _NO_CORNER, invert=True)[codes])
    kinds = codes[ys, xs]
    by_column = np.lexsort((ys, xs))
    below = np.empty_like(by_column)
    below[by_column] = np.roll(by_column, 1)

    outer = np.flatnonzero(kinds == _OUTER_CORNER)
    notch = below[outer]
    right = (notch + 1) % max(len(kinds), 1)
    goes_on = (kinds[notch] == _INNER_CORNER) & (kinds[right] == _OUTER_CORNER)
    goes_on &= (xs[outer] == xs[notch]) & (xs[notch] < xs[right])
    goes_on &= (ys[outer] > ys[notch]) & (ys[notch] == ys[right])
    following = dict(zip(outer[goes_on].tolist(), right[goes_on].tolist(), strict=True))
    columns, rows = (xs + 1).tolist(), (ys + 1).tolist()
    for corner in np.setdiff1d(outer, right[goes_on]).tolist():
        run = [corner]
        while run[-1] in following:
            run.append(following[run[-1]])
        yield [(columns[step], rows[step]) for step in run]


def _bends(
    stairs: _Stairs, spans: list[tuple[int, int, bool]]
) -> Iterator[tuple[int, Point, Point]]:
    """The corners that still stick out, each with the outline's two directions from it."""
    corners = [0] + [last for _, last, _ in spans]
    backs, ons = [(-1.0, 0.0)], []
    for first, last, lid in spans:
        ax, ay = stairs[first]
        bx, by = stairs[last]
        length = math.dist(stairs[first], stairs[last])
        x, y = (bx - ax) / length, (by - ay) / length
        backs.append((-x, -y) if lid else (-1.0, 0.0))
        ons.append((x, y) if lid else (0.0, -1.0))
    ons.append((0.0, -1.0))
    for corner, back, on in zip(corners, backs, ons, strict=True):
        if back[0] * on[1] - back[1] * on[0] > 1e-12:
            yield corner, back, on
