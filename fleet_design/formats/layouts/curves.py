"""Lanes that are not straight, as polylines."""

import math
import re
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fleet_design.formats import values
from fleet_design.model import Point
from fleet_design.model.validation import rules

Line = tuple[Point, ...]

_SAG = 0.003  # metres between a curve and its chords: a bend of 0.5 m radius is 0.2% short
_SAMPLES_PER_SPAN = 64  # of a NURBS, between two knots, before thinning
_MOST_DEGREE, _MOST_CONTROL_POINTS = 25, 2_000  # vehicles drive degrees of 2 to 7
_DECIMALS = 6  # so that a curve and its reverse have the same points
LOOSE_END = 0.5  # metres by which a line that was drawn by eye may miss its node
_WKT = re.compile(
    r"(?:SRID=\d+;)?\s*(?:MULTI)?LINESTRING\s*Z?M?\s*\((.*)\)", re.IGNORECASE | re.DOTALL
)


def length_of(line: Sequence[Point]) -> float:
    return sum(math.dist(*leg) for leg in pairwise(line))


def bends_between(start: Point, end: Point, line: Line) -> Line | None:
    """The line's inner points, from `start` on; None if it does not join the two."""
    if len(line) < 3:
        return ()

    def miss(way: Line) -> float:
        return max(math.dist(start, way[0]), math.dist(end, way[-1]))

    line = min(line, line[::-1], key=miss)
    if miss(line) > LOOSE_END:
        return None
    return tuple(point for point, _ in groupby((start, *line[1:-1], end)))[1:-1]


def position(value: Any) -> Point:
    """x and y. A height may follow, and is dropped."""
    if isinstance(value, str | dict) or not hasattr(value, "__len__") or len(value) < 2:
        raise ValueError("must be two numbers, x and y")
    x, y, *_ = value
    if cause := rules.point(point := (values.number(x), values.number(y))):
        raise ValueError(cause)
    return point


def drawn_line(value: object) -> Line:
    """From well-known text, a shapely line, or a list of points."""
    points = value if isinstance(value, list | tuple | np.ndarray) else None
    if points is None:
        if not (match := _WKT.fullmatch(str(value).strip())):
            raise ValueError("is not a LINESTRING")
        points = [pair.split() for pair in re.sub(r"[()]", " ", match[1]).split(",")]
    return tuple(map(position, points))


def nurbs(
    degree: int, knots: Sequence[float], points: Sequence[Point], weights: Sequence[float]
) -> Line:
    """A NURBS curve as a polyline. A `ValueError` says why it is none."""
    from scipy.interpolate import BSpline  # slow to import, and few files need it

    count = len(points)
    if not 1 <= degree <= _MOST_DEGREE or count > _MOST_CONTROL_POINTS:
        raise ValueError(
            f"must have a degree of 1 to {_MOST_DEGREE}, "
            f"and at most {_MOST_CONTROL_POINTS:,} control points"
        )
    if count <= degree or len(knots) != count + degree + 1:
        raise ValueError(
            f"has {count} control points and {len(knots)} knots; a degree of {degree} needs at "
            f"least {degree + 1} points, and {degree + 1} more knots than points"
        )
    if any(a > b for a, b in pairwise(knots)) or knots[degree] == knots[count]:
        raise ValueError("its knots must rise")
    breaks = np.unique(knots[degree : count + 1])
    steps = np.linspace(breaks[:-1], breaks[1:], _SAMPLES_PER_SPAN, endpoint=False).T
    weighted = np.column_stack([points, np.ones(count)]) * np.array(weights)[:, None]
    with np.errstate(all="ignore"):
        samples = BSpline(knots, weighted, degree)(np.append(steps, breaks[-1]))
        curve = samples[:, :2] / samples[:, 2:]
    if not np.isfinite(curve).all():
        raise ValueError("its weights must not be 0 where they alone shape the curve")
    return tuple((x, y) for x, y in _thinned(curve).round(_DECIMALS).tolist())


def _thinned(curve: NDArray[np.float64]) -> NDArray[np.float64]:
    """The points without which it would sag too far (Douglas and Peucker, 1973)."""
    kept, pending = [0, len(curve) - 1], [(0, len(curve) - 1)]
    while pending:
        first, last = pending.pop()
        offsets, chord = curve[first:last] - curve[first], curve[last] - curve[first]
        shares = (offsets @ chord / max(chord @ chord, 1e-18)).clip(0, 1)
        sags = np.hypot(*(offsets - shares[:, None] * chord).T)
        if sags.max() > _SAG:
            kept.append(middle := first + int(sags.argmax()))
            pending += [(first, middle), (middle, last)]
    return curve[sorted(kept)]
