"""Telling longitude and latitude from metres.

A file's word is not enough. Nav2's graphs are GeoJSON in metres, and a GIS labels whatever is
drawn in it as WGS 84 unless it is told otherwise.
"""

import math
from collections.abc import Collection, Sequence
from statistics import median

from fleet_design.model import Point

_WIDEST_DECLARED = 2.0  # degrees, which is some 200 km; as metres it would be one robot's length
_WIDEST_UNDECLARED = 0.5  # as metres, the whole site would fit under a robot
_LONGEST_TYPICAL_LANE = 0.1


def is_in_degrees(
    points: Collection[Point], lanes: Sequence[tuple[Point, Point]], is_declared: bool
) -> bool:
    """Whether the points are (longitude, latitude)."""
    xs, ys = zip(*points, strict=True)
    if max(map(abs, xs)) > 180 or max(map(abs, ys)) > 180:  # a swapped pair is refused later
        return False
    # A site may lie across the date line.
    width = min(max(xs) - min(xs), max(x % 360 for x in xs) - min(x % 360 for x in xs))
    span = max(width, max(ys) - min(ys))
    if is_declared:
        return span < _WIDEST_DECLARED
    return (
        span < _WIDEST_UNDECLARED
        and math.hypot(xs[0], ys[0]) > 1  # that near (0, 0) is open sea, or a model on a table
        and bool(lanes)
        and 0 < median(math.dist(*ends) for ends in lanes) < _LONGEST_TYPICAL_LANE
    )


def names_degrees(crs: object) -> bool:
    """Whether a reference system's name is WGS 84's, or that of ETRS89 or NAD83, which are near."""
    marks = ("4326", "4979", "4258", "4269", "crs84", "wgs84")
    name = str(crs).lower().replace(" ", "")
    return (name.endswith(marks) and "+proj=" not in name) or "+proj=longlat" in name
