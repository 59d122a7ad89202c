import numpy as np
import pytest

from fleet_design.model import Grid, Lane, SiteGraph, SpeedMask, Waypoint
from fleet_design.model.checker.ground import Ground
from support import grid, mission, robot_type

ROOM = grid("""
    .........
    .........
    .........
    ...###.?.
    ...###...
    ...###...
""")


def ground(points, site=None, **type_fields):
    """The points are (x, y), or (x, y, task)."""
    waypoints = [Waypoint(x, y, 0, 0, *task) for x, y, *task in points]
    return Ground(mission(**site or {}), robot_type(**type_fields), waypoints)


def trespasses(*args, **fields):
    return list(ground(*args, **fields).trespasses())


@pytest.mark.parametrize(
    ("points", "radius", "is_clear"),
    [
        ([(1, 4.5), (8, 4.5)], 0, True),
        ([(1, 4.5), (8, 4.5)], 3, True),  # 2 m from the nearest centre, and one cell is forgiven
        ([(1, 4.5), (8, 4.5)], 3.1, False),
        ([(1, 1.5), (8, 1.5)], 0, False),
        ([(4.1, 1.1), (4.1, 1.1)], 0, False),  # deep in the block, and near no centre
        ([(7.5, 1), (7.5, 5)], 0, False),  # unknown
        ([(1, 4.5), (10, 4.5)], 0, False),  # off the map
    ],
)
def test_clearance_on_a_map(points, radius, is_clear):
    assert (trespasses(points, {"map": ROOM}, radius=radius) == []) == is_clear


def test_a_uav_flies_over_the_map_but_not_through_its_keepout():
    across = [(-1e7, 1.5), (1e7, 1.5)]  # only the part near the mask is sampled
    assert trespasses(across, {"map": ROOM}, kind="aerial") == []
    assert trespasses(across, kind="aerial", keepout=ROOM) == [
        "enters a keepout zone between waypoints 0 and 1"
    ]


def test_unknown_cells_of_a_keepout_are_open():
    assert trespasses([(7.5, 1), (7.5, 5)], keepout=ROOM) == []


@pytest.mark.parametrize(
    "scale", [{}, {"base": 0, "multiplier": 0.02, "percent": False}], ids=["percent", "absolute"]
)
def test_a_slow_zone_lengthens_a_leg(scale):
    mask = SpeedMask(Grid(np.full((100, 100), 50, np.int8), 0.1), **scale)
    # 10 m at 2 m/s before the mask, and 10 m at 1 m/s on it, less the forgiven rim.
    (seconds,) = ground([(-10, 5), (10, 5)], speed=2, speed_mask=mask).least_times([2])
    assert 14.8 < seconds <= 15


LANES = SiteGraph(
    {"a": (0, 0), "b": (10, 0), "c": (10, 10)},
    (
        Lane("a", "b", speed_limit=0.5),
        Lane("b", "c"),
        Lane("c", "a", closed_to=frozenset({"wide"})),
    ),
)
LOOP = [(0, 0), (10, 0), (10, 10), (0, 0)]


def test_lanes_run_one_way_and_may_be_closed():
    assert trespasses(LOOP, {"graph": LANES}) == []
    assert len(trespasses(LOOP[::-1], {"graph": LANES})) == 3
    assert trespasses(LOOP, {"graph": LANES}, name="wide") == [
        "is on no lane that is open to it between waypoints 2 and 3"
    ]


def test_only_a_stop_may_leave_the_lanes():
    assert trespasses([*LOOP[:2], (11, 0, "t1"), *LOOP[1:]], {"graph": LANES}) == []
    assert len(trespasses([*LOOP[:2], (11, 0), *LOOP[1:]], {"graph": LANES})) == 2


def test_a_lane_limits_speed():
    assert ground(LOOP[:3], {"graph": LANES}).least_times([1, 1]) == [20, 10]


def test_a_hop_goes_to_the_nearest_lane_only():
    assert len(trespasses([*LOOP[:2], (11, 0, "t1"), (0, 0)], {"graph": LANES})) == 1


def test_a_lane_may_limit_speed_to_a_share():
    lanes = SiteGraph(LANES.nodes, (Lane("a", "b", speed_share=0.25, speed_limit=1),))
    assert ground(LOOP[:2], {"graph": lanes}, speed=2).least_times([2]) == [20]
