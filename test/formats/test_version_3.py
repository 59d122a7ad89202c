"""The keys for vehicles, parking and zones."""

import math
from dataclasses import replace

import pytest

from fleet_design import Zone, load_mission, save_mission
from layout_support import FORK, save_as_lif, twin_lanes

MISSION = """\
format_version: 3
graph: lanes.json
depot: west
budget: 9
tasks: [{id: t, position: e8}]
robot_types:
  - {name: fork, cost: 1, speed: 1.6, battery: unlimited, %s}
"""
VEHICLE = "length: 2, width: 1, acceleration: 0.5, turn_rate: 0.8, guided: true"


@pytest.fixture
def load(write, tmp_path):
    save_as_lif(twin_lanes(), tmp_path / "lanes.json")
    return lambda vehicle, rest="": load_mission(write("m.yaml", MISSION % vehicle + rest))


def test_they_are_read_and_written_again(load):
    rest = "parking: [west, east]\nzones: [{id: tunnel, places: [e8, w8], capacity: 2}]"
    given = load(f"{VEHICLE}, loaded_speed: 1.2, deceleration: unlimited", rest)
    assert given.robot_types == (replace(FORK, loaded_speed=1.2, deceleration=math.inf),)
    assert given.parking == ((-4, 0), (28, 1.6))
    assert given.zones == (Zone("tunnel", [(8, 0), (8, 1.6)], 2),)
    save_mission(given, "again.json")
    assert load_mission("again.json") == given


@pytest.mark.parametrize(
    ("vehicle", "rest", "message"),
    [
        ("acceleration: 0", "", "7: robot type 'fork', acceleration: must be"),
        ("turn_rate: fast", "", "7: robot type 'fork', turn_rate: must be"),
        ("loaded_speed: 2", "", "loaded_speed: is 2, above the speed of 1.6"),
        ("length: 2", "", "length: needs a 'width' too"),
        ("length: 2000, width: 1000", "", "length: must be"),
        ("length: 2, width: 1, radius: 1", "", "radius: cannot go with 'length' and 'width'"),
        ("kind: aerial, guided: true", "", "guided: is only for robots on the ground"),
        (VEHICLE, "parking: [west, eest]", "'eest'"),
        (VEHICLE, "parking: from_layout", "8: parking: the layout marks no parking places"),
        (VEHICLE, "zones: [{id: z, places: [[9, 0]]}]", "is 1.00 m from the nearest node"),
        (VEHICLE, "zones: [{id: z, places: [e8], capacity: 0}]", "8: zone 'z', capacity: must be"),
    ],
)
def test_a_bad_value_is_named(load, refusal, vehicle, rest, message):
    assert message in refusal(load, vehicle, rest)
