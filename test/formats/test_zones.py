import json
import random

import pytest

from fleet_design import design
from fleet_design.formats import load_mission
from fleet_design.formats.geo import to_degrees
from fleet_design.model import GeoOrigin

ORIGIN = "geo_origin: {latitude: 52, longitude: 4.37}"


def ring(*corners):
    return [to_degrees(GeoOrigin(52, 4.37), corner)[::-1] for corner in (*corners, corners[0])]


def square(x, y, side):
    return ring((x, y), (x + side, y), (x + side, y + side), (x, y + side))


@pytest.fixture
def mission(write):
    def load(*polygons, origin=ORIGIN):
        features = [{"geometry": {"type": "Polygon", "coordinates": each}} for each in polygons]
        write("zones.geojson", json.dumps({"type": "FeatureCollection", "features": features}))
        uav = "{name: uav, kind: aerial, cost: 1, speed: 1, battery: 1 h, keepout: zones.geojson}"
        text = f"depot: [0, 0]\nbudget: 1\nrobot_types: [{uav}]\n{origin}\n"
        return load_mission(write("m.yaml", text + "tasks: [{id: a, position: [100, 0]}]"))

    return load


def is_closed(mission, x, y):
    grid = mission.robot_types[0].keepout
    column, row = (
        int((v - low) // grid.resolution) for v, low in zip((x, y), grid.origin, strict=True)
    )
    return grid.as_keepout()[row, column]


def test_a_uav_flies_round_a_zone(mission):
    (robot,) = design(mission([square(30, -20, 40)]), iterations=10).robots
    assert robot.duration == pytest.approx(2 * (40 + 2 * (30**2 + 20**2) ** 0.5), rel=0.02)


def test_a_hole_is_open_unless_another_zone_lies_in_it(mission):
    found = mission([square(40, 40, 5)], [square(10, 10, 50), square(20, 20, 30)])
    assert [is_closed(found, at, at) for at in (15, 30, 42)] == [True, False, True]


def test_every_point_of_an_edge_is_closed(mission):
    rng = random.Random(2)
    corners = [(rng.uniform(10, 90), rng.uniform(10, 90)) for _ in range(9)]
    found = mission([ring(*corners)])
    for (x, y), (u, v) in zip(corners, corners[1:] + corners[:1], strict=True):
        assert all(
            is_closed(found, x + (u - x) * n / 500, y + (v - y) * n / 500) for n in range(500)
        )


def test_refusals(mission, refusal):
    assert "'geo_origin'" in refusal(lambda: mission([square(0, 0, 5)], origin=""))
    assert "are the two swapped?" in refusal(mission, [[[52, 4.37]] * 4])
    assert "at least three corners" in refusal(mission, [[[4.37, 52]]])
    assert "has no Polygon" in refusal(mission)
