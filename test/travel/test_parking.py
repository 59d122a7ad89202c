import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from fleet_design.model import Charger, InputError, Lane, SiteGraph
from fleet_design.travel import deploy
from support import grid, mission, robot_type
from traffic_support import plan_of

AGV = robot_type("agv", radius=0.3, charge_time=10)
UAV = robot_type("uav", kind="aerial", radius=0.5)
ROOMS = grid(
    """
    ############
    #.....#....#
    #.....#....#
    #.....#....#
    #.....#....#
    ############
    """,
    origin=(-5.5, -3),
)


def spots_of(tours, **fields):
    """Each tour is a type, and the one place that a robot of that type visits."""
    given = mission(robot_types=list(dict.fromkeys(kind for kind, _ in tours)), **fields)
    plan = plan_of(given, [(kind, [place]) for kind, place in tours])
    return list(deploy(given, plan).spots.values())


def scattered(count):
    return [(AGV, tuple(place)) for place in np.random.default_rng(0).uniform(-30, 30, (count, 2))]


def least_distance(points):
    return min(math.dist(*pair) for pair in combinations(points, 2))


def test_a_robot_alone_parks_on_the_depot_facing_its_way():
    (spot,) = spots_of([(AGV, (0, 9))])
    assert (spot.start, spot.end, spot.altitude) == ((0, 0), (0, 0), 0)
    assert spot.heading == pytest.approx(math.pi / 2)


def test_a_few_robots_park_with_room_to_drive_between():
    starts = [spot.start for spot in spots_of(scattered(10))]
    assert max(math.hypot(*start) for start in starts) < 6
    assert least_distance(starts) > 4 * 0.3 + 2 * 0.25


def test_many_robots_park_in_double_rows():
    starts = [spot.start for spot in spots_of(scattered(60))]
    assert max(math.hypot(*start) for start in starts) < 8
    assert least_distance(starts) > 2 * 0.3 + 0.25
    rows = min((np.unique(np.round(axis, 2)) for axis in np.transpose(starts)), key=len)
    gaps = np.diff(rows)
    assert (np.maximum(gaps[1:], gaps[:-1]) > 4 * 0.3 + 2 * 0.25).all()


def test_each_robot_parks_on_the_side_where_it_leaves():
    west, east = spots_of([(AGV, (-20, 0)), (AGV, (20, 0))])
    assert west.start[0] < east.start[0]


def test_places_are_on_the_depot_s_side_of_a_wall():
    for spot in spots_of([(AGV, (-4, 0))] * 6, map=ROOMS):
        assert -4.5 + 0.3 < spot.start[0] < 0.5 - 0.3


def test_a_uav_whose_depot_is_on_an_obstacle_lands_beside_it():
    (spot,) = spots_of([(UAV, (9, 0))], map=ROOMS, depot=(1, 0.5))
    assert 0.5 + 0.5 <= abs(spot.start[0] - 1) < 2


def test_a_depot_with_no_room_is_refused():
    with pytest.raises(InputError, match=r"depot \(0, 0\): no room to park r1"):
        spots_of([(AGV, (0, 0))] * 2, map=grid("### #.# ###", origin=(-1.5, -1.5)))


def test_an_end_depot_has_places_of_its_own():
    one, other = spots_of([(AGV, (10, 9)), (AGV, (10, -9))], end_depot=(20, 0))
    assert max(math.dist(spot.end, (20, 0)) for spot in (one, other)) < 4
    assert math.dist(one.end, other.end) > 1


def test_uavs_fly_at_their_type_s_altitude_unless_that_is_among_the_robots_on_the_ground():
    low = replace(UAV, name="low", altitude=0.5)
    spots = spots_of([(low, (9, 0)), (UAV, (0, 9)), (UAV, (9, 9)), (AGV, (5, 0))])
    # Two balls of 0.5 + 0.4 m, and 0.1 m between them.
    assert [spot.altitude for spot in spots] == pytest.approx([1.9, 10, 10, 0])


def test_on_lanes_robots_park_in_dead_ends_and_then_beside_the_lanes():
    nodes = {"a": (0, 0), "b": (30, 0), "spur": (0, 4)}
    lanes = (Lane(*ends) for pair in (("a", "b"), ("a", "spur")) for ends in (pair, pair[::-1]))
    spots = spots_of([(AGV, (30, 0))] * 3, graph=SiteGraph(nodes, tuple(lanes)))
    starts = {spot.start for spot in spots}
    assert (0, 4) in starts
    for x, y in starts - {(0, 4)}:
        assert 0.85 < min(math.hypot(min(x, 0), y), math.hypot(x, min(y, 0))) < 1.5


def test_no_robot_parks_where_a_task_may_be_served():
    (spot,) = spots_of([(AGV, (9, 0))], tasks=[(0, 0)])
    assert 0.85 <= math.hypot(*spot.start) < 1.5


def test_each_slot_of_a_charger_has_a_bay():
    site = mission(robot_types=[AGV], chargers=[Charger("c", (9, 9))])
    plan = replace(plan_of(site, [(AGV, [(9, 9)])] * 3), chargers={"c": 3})
    bays = deploy(site, plan).bays["c"]
    assert (len(bays), bays[0]) == (3, (9, 9))
    assert least_distance(bays) > 0.85
    assert max(math.dist(bay, (9, 9)) for bay in bays) < 3


def test_a_uav_does_not_park_on_the_lanes_of_others():
    graph = SiteGraph({"a": (-9, 0), "b": (9, 0)}, (Lane("a", "b"), Lane("b", "a")))
    spot, _ = spots_of([(UAV, (0, 9)), (AGV, (9, 0))], graph=graph)
    assert abs(spot.start[1]) > 0.5 + 0.3 + 0.25
