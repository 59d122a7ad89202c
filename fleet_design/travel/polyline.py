"""Turns the corners of a way into a route whose every leg has one speed."""

from itertools import pairwise

import numpy as np

from fleet_design.model import Point
from fleet_design.travel.free_space import FreeSpace
from fleet_design.travel.router import Floats, Route

_SAME_PLACE = 1e-5  # metres


def length_across(space: FreeSpace, start: Floats, end: Floats) -> float:
    """The length at full speed of a straight line in metres, whatever is in the way."""
    distance = float(np.hypot(*(end - start)))
    if not space.zones.exist:
        return distance
    shares, slowness = space.zones.stretches(*space.lattice.to_cells(np.array([start, end])))
    return distance * float(np.diff(shares, prepend=0) @ slowness)


def route_through(
    space: FreeSpace, origin: Point, corners: Floats, destination: Point, lengths: Floats
) -> Route:
    """`lengths` are those from the origin to each corner, and then to the destination."""
    if not np.isfinite(lengths[-1]):
        raise ValueError(f"there is no way from {origin} to {destination}")
    points = np.vstack([origin, corners, destination])
    lengths = np.append(0.0, lengths)
    if space.zones.exist:
        points, lengths = _cut_at_zones(space, points, lengths)
    distinct = np.hypot(*np.diff(points, axis=0).T)[:-1] > _SAME_PLACE
    distinct &= np.hypot(*(points[1:-1] - points[-1]).T) > _SAME_PLACE
    kept = np.concatenate([[True], distinct, [True]])
    return Route(points[kept], lengths[kept])


def _cut_at_zones(space: FreeSpace, points: Floats, lengths: Floats) -> tuple[Floats, Floats]:
    cut_points, cut_lengths = [points[0]], [lengths[0]]
    for (start, before), (end, after) in pairwise(zip(points, lengths, strict=True)):
        shares, slowness = space.zones.stretches(*space.lattice.to_cells(np.array([start, end])))
        spent = np.cumsum(np.diff(shares, prepend=0) * slowness)
        cut_points += [*(start + shares[:-1, None] * (end - start)), end]
        cut_lengths += [*(before + spent[:-1] / spent[-1] * (after - before)), after]
    return np.array(cut_points), np.array(cut_lengths)
