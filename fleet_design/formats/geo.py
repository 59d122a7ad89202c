"""Between degrees of WGS 84 and the map frame, which is the plane that touches it at the origin.

This is the east-north-up frame of REP 103 and of MAVROS, for points at the origin's height.
"""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from fleet_design.model import GeoOrigin, Point

NEEDS_ORIGIN = (
    "give the mission a 'geo_origin' near the site, as in {latitude: 52, longitude: 4.37}"
)
DECIMALS = 8  # of a degree, which is about a millimetre

_EQUATORIAL_RADIUS = 6_378_137.0
_POLAR_RATIO = 1 - 1 / 298.257223563
_AXES = _EQUATORIAL_RADIUS * np.array([1, 1, _POLAR_RATIO])
_FARTHEST = 200_000.0  # metres; the plane shortens distances there by 0.05%


def to_metres(origin: GeoOrigin, latitude: float, longitude: float) -> Point:
    """East and north of the origin. A `ValueError` says why a point cannot be on the site."""
    if not (abs(latitude) <= 90 and abs(longitude) <= 360):
        raise ValueError(f"latitude {latitude:g} and longitude {longitude:g} are not degrees")
    centre, (east, north, _) = _frame(origin)
    offset = _on_earth(latitude, longitude) - centre
    if math.hypot(*offset) > _FARTHEST:
        is_swapped = math.dist(_on_earth(longitude, latitude), centre) <= _FARTHEST
        raise ValueError(
            f"latitude {latitude:g}, longitude {longitude:g} is more than {_FARTHEST / 1000:g} km "
            f"from 'geo_origin'{'; are the two swapped?' if is_swapped else ''}"
        )
    return float(offset @ east), float(offset @ north)


def to_degrees(origin: GeoOrigin, point: Point) -> tuple[float, float]:
    """Latitude and longitude: the inverse of `to_metres`."""
    if not math.hypot(*point) <= _FARTHEST:
        raise ValueError(
            f"({point[0]:g}, {point[1]:g}) is more than {_FARTHEST / 1000:g} km from 'geo_origin'"
        )
    centre, (east, north, up) = _frame(origin)
    on_plane = centre + point[0] * east + point[1] * north
    # Drop it onto the ellipsoid, which is the unit sphere once scaled by its axes.
    start, step = on_plane / _AXES, up / _AXES
    along, excess = start @ step, start @ start - 1
    x, y, z = on_plane - up * excess / (along + math.sqrt(along**2 - (step @ step) * excess))
    latitude = math.atan2(z, _POLAR_RATIO**2 * math.hypot(x, y))
    return math.degrees(latitude), math.degrees(math.atan2(y, x))


def _up(latitude: float, longitude: float) -> NDArray[np.float64]:
    phi, lam = math.radians(latitude), math.radians(longitude)
    return np.array([math.cos(phi) * math.cos(lam), math.cos(phi) * math.sin(lam), math.sin(phi)])


def _on_earth(latitude: float, longitude: float) -> NDArray[np.float64]:
    """From the Earth's centre: the point of the ellipsoid whose normal has that direction."""
    stretched = _AXES * _up(latitude, longitude)
    return np.asarray(_AXES * stretched / math.hypot(*stretched))


@lru_cache(8)
def _frame(origin: GeoOrigin) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The origin, and the unit vectors east, north and up."""
    east, up = _up(0, origin.longitude + 90), _up(origin.latitude, origin.longitude)
    return _on_earth(origin.latitude, origin.longitude), np.array([east, np.cross(up, east), up])
