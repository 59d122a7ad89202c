"""Geometry of routes: sequences of (x, y, z) points joined by straight lines."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Point3 = tuple[float, float, float]
Floats = NDArray[np.float64]


def length(line: Sequence[Point3]) -> float:
    return sum(math.dist(start, end) for start, end in pairwise(line))


def split(line: Sequence[Point3], distance: float) -> tuple[list[Point3], list[Point3]]:
    """The line up to a distance along it, and from there on. Both hold the point between."""
    for index, (start, end) in enumerate(pairwise(line), start=1):
        span = math.dist(start, end)
        if distance < span:
            x, y, z = (a + (b - a) * distance / span for a, b in zip(start, end, strict=True))
            return [*line[:index], (x, y, z)], [(x, y, z), *line[index:]]
        distance -= span
    return list(line), [line[-1]]


def distance(point: Point3, line: Sequence[Point3]) -> float:
    """To the nearest point of the line, which may be a single point."""
    return min(gap(point, *ends) for ends in pairwise([line[0], *line]))


def nearest_on_lines(points: Floats, starts: Floats, ends: Floats) -> Floats:
    """On each straight line, the point that is nearest to the one point, or to its own."""
    spans = ends - starts
    shares = ((points - starts) * spans).sum(axis=-1) / ((spans * spans).sum(axis=-1) + 1e-18)
    return np.asarray(starts + shares.clip(0, 1)[..., None] * spans)


def between(start: Point3, end: Point3, share: float) -> Point3:
    (ax, ay, az), (bx, by, bz) = start, end
    return ax + share * (bx - ax), ay + share * (by - ay), az + share * (bz - az)


def projection(point: Point3, start: Point3, end: Point3) -> float:
    """The share of a line that lies behind a point; 1 for a line of no length."""
    (x, y, z), (ax, ay, az), (bx, by, bz) = point, start, end
    dx, dy, dz = bx - ax, by - ay, bz - az
    square = dx * dx + dy * dy + dz * dz
    return ((x - ax) * dx + (y - ay) * dy + (z - az) * dz) / square if square > 1e-12 else 1.0


def gap(point: Point3, start: Point3, end: Point3) -> float:
    """From a point to the nearest point of a straight line."""
    return math.dist(point, between(start, end, min(1.0, max(0.0, projection(point, start, end)))))
