"""Turns the corners of a way into a route whose every leg has one speed."""

import math

import numpy as np

from fleet_design.travel.maps.free_space import FreeSpace
from fleet_design.travel.router import Floats, Route

_SAME_PLACE = 1e-8  # metres


def length_across(space: FreeSpace, start: Floats, end: Floats, slowness: float = 1.0) -> float:
    """The length at full speed of a straight line that is at least this slow throughout."""
    if space.zones.exist:
        slowness = float(_stretches(space, start, end, slowness)[1][-1])
    return math.dist(start, end) * slowness


def route_through(space: FreeSpace, points: Floats, lengths: Floats, slowness: Floats) -> Route:
    """`lengths` run from the first point to each, and `slowness` is each leg's own, zones aside."""
    if space.zones.exist:
        points, lengths = _cut_at_zones(space, points, lengths, slowness)
    moves = np.flatnonzero(np.hypot(*np.diff(points, axis=0).T) > _SAME_PLACE)
    kept = [0, *(moves[:-1] + 1), -1]
    return Route(points[kept], lengths[kept])


def _cut_at_zones(
    space: FreeSpace, points: Floats, lengths: Floats, slowness: Floats
) -> tuple[Floats, Floats]:
    cut_points, cut_lengths = [points[0]], [lengths[0]]
    for leg, least in enumerate(slowness):
        (start, end), (before, after) = points[leg : leg + 2], lengths[leg : leg + 2]
        shares, spent = _stretches(space, start, end, least)
        cut_points += [*(start + shares[:-1, None] * (end - start)), end]
        cut_lengths += [*(before + spent[:-1] / spent[-1] * (after - before)), after]
    return np.array(cut_points), np.array(cut_lengths)


def _stretches(space: FreeSpace, start: Floats, end: Floats, least: float) -> tuple[Floats, Floats]:
    """The shares of a line at which its speed changes or it ends, and its mean slowness times
    the share up to each."""
    shares, slowness = space.zones.along(*space.raster.to_cells(np.array([start, end])))
    slowness = np.maximum(slowness, least)
    spent = np.cumsum(np.diff(shares, prepend=0) * slowness)
    last_of_each = np.append(np.flatnonzero(np.diff(slowness)), -1)
    return shares[last_of_each], spent[last_of_each]
