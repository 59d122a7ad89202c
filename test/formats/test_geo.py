import math
import random

import pytest

from fleet_design.formats.geo import to_degrees, to_metres
from fleet_design.model import GeoOrigin

ORIGINS = [(52, 4.37), (0, 0), (-33.9, 151.2), (78.2, 15.6), (-16.8, 179.99), (90, 0)]


@pytest.mark.parametrize("origin", ORIGINS)
def test_distances_and_bearings_are_those_of_the_geodesic(origin):
    earth = pytest.importorskip("geographiclib.geodesic").Geodesic.WGS84
    rng = random.Random(1)
    for _ in range(50):
        bearing = rng.uniform(0, 360)
        first = earth.Direct(*origin, bearing, 10_000)
        second = earth.Direct(first["lat2"], first["lon2"], rng.uniform(0, 360), 10_000)
        a, b = (to_metres(GeoOrigin(*origin), end["lat2"], end["lon2"]) for end in (first, second))
        angle = math.radians(bearing)
        assert a == pytest.approx((10_000 * math.sin(angle), 10_000 * math.cos(angle)), abs=0.01)
        assert math.dist(a, b) == pytest.approx(10_000, rel=1e-5)


@pytest.mark.parametrize("origin", ORIGINS)
@pytest.mark.parametrize("point", [(0, 0), (3.5, -8), (-120_000, 90_000)])
def test_there_and_back(origin, point):
    origin = GeoOrigin(*origin)
    assert to_metres(origin, *to_degrees(origin, point)) == pytest.approx(point, abs=1e-6)


@pytest.mark.parametrize(
    ("degrees", "message"),
    [((4.37, 52), "swapped"), ((-52, -175.63), "200 km"), ((math.nan, 0), "not degrees")],
)
def test_a_point_that_cannot_be_on_the_site_is_refused(degrees, message):
    with pytest.raises(ValueError, match=message):
        to_metres(GeoOrigin(52, 4.37), *degrees)
