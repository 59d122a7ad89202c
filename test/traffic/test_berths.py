import math
from itertools import combinations, pairwise

import numpy as np
import pytest

from fleet_design.model import InputError, Lane, Plan, RobotPlan, SiteGraph, Waypoint
from fleet_design.model.checker.grids import collides
from fleet_design.traffic import assign_berths, polyline
from support import grid, mission, robot_type

AGV = robot_type("agv", radius=0.3)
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


def berths_of(tours, **fields):
    """Each tour is a type, and the one place that a robot of that type visits."""
    given = mission(robot_types=list(dict.fromkeys(kind for kind, _ in tours)), **fields)
    robots = []
    for number, (kind, place) in enumerate(tours):
        line = (given.start_of(kind), None), (place, "t"), (given.end_of(kind), None)
        waypoints = tuple(Waypoint(*at, 0, 0, task) for at, task in line)
        robots.append(RobotPlan(f"r{number}", kind.name, 0, (), waypoints))
    plan = Plan(reward=0, cost=0, robots=tuple(robots), unserved=())
    return list(assign_berths(given, plan).values())


def test_a_robot_alone_parks_on_the_depot_facing_its_way():
    (berth,) = berths_of([(AGV, (0, 9))])
    assert (berth.start, berth.end, berth.altitude) == ((0, 0), (0, 0), 0)
    assert berth.heading == pytest.approx(math.pi / 2)


def test_twenty_robots_park_near_the_depot_with_room_to_drive_between():
    places = np.random.default_rng(0).uniform(-30, 30, (20, 2)).tolist()
    berths = berths_of([(AGV, place) for place in places])
    assert max(math.hypot(*berth.start) for berth in berths) < 9
    assert min(math.dist(a.start, b.start) for a, b in combinations(berths, 2)) > 4 * 0.3 + 2 * 0.4


def test_no_robot_parks_on_the_path_of_another():
    east, west = berths_of([(AGV, (20, 0)), (AGV, (-20, 0))])
    assert polyline.distance((*east.start, 0), [(0, 0, 0), (-20, 0, 0)]) >= 1
    assert east.start[0] > 0 > west.start[0]


def test_places_are_free_and_on_the_depot_s_side_of_a_wall():
    for berth in berths_of([(AGV, (-4, 0))] * 6, map=ROOMS):
        way = np.array(berth.adapt([(0, 0, 0), (-4, 0, 0)], leaving=True, returning=False))[:, :2]
        assert berth.start[0] < 0.5 - 0.3
        for start, end in pairwise(way):
            assert not collides(ROOMS, start, end, 0.3, is_map=True)


def test_a_uav_whose_depot_is_on_an_obstacle_lands_beside_it():
    (berth,) = berths_of([(UAV, (9, 0))], map=ROOMS, depot=(1, 0.5))
    assert 1.5 + 0.5 <= berth.start[0] < 3


def test_a_depot_with_no_room_is_refused():
    with pytest.raises(InputError, match=r"depot \(0, 0\): no room to park r1"):
        berths_of([(AGV, (0, 0))] * 2, map=grid("### #.# ###", origin=(-1.5, -1.5)))


def test_an_end_depot_has_places_of_its_own():
    one, other = berths_of([(AGV, (10, 9)), (AGV, (10, -9))], end_depot=(20, 0))
    assert max(math.dist(berth.end, (20, 0)) for berth in (one, other)) < 4
    assert math.dist(one.end, other.end) > 1


def test_uavs_fly_at_their_type_s_altitude_or_just_above_another():
    high = robot_type("high", kind="aerial", radius=0.5, altitude=30)
    berths = berths_of([(high, (9, 0)), (UAV, (0, 9)), (UAV, (9, 9)), (AGV, (5, 0))])
    # Two radii of 0.5 m, and 0.6 m between the bodies.
    assert [berth.altitude for berth in berths] == pytest.approx([30, 10, 11.6, 0])


def test_a_uav_climbs_and_descends_straight_over_its_own_place():
    _, berth = berths_of([(UAV, (0, 9)), (UAV, (9, 0))])
    planned = [(0, 0, 0), (0, 0, 10), (9, 0, 10), (0, 0, 10), (0, 0, 0)]
    ground, above = (*berth.start, 0), (*berth.start, berth.altitude)
    flown = berth.adapt(planned, leaving=True, returning=True)
    assert flown == [ground, above, (9, 0, berth.altitude), above, ground]


def test_on_a_site_with_lanes_robots_join_them_at_the_depot():
    graph = SiteGraph({"a": (0, 0), "b": (9, 0)}, (Lane("a", "b"), Lane("b", "a")))
    berth, _ = berths_of([(AGV, (9, 0))] * 2, graph=graph)
    way = berth.adapt([(0, 0, 0), (9, 0, 0)], leaving=True, returning=False)
    assert way == [(*berth.start, 0), (0, 0, 0), (9, 0, 0)]


def test_a_robot_that_cannot_see_its_first_corner_merges_without_turning_back():
    # The planned leg runs along a block, which hides its far end from the north.
    site = grid(
        " ".join(["." * 40] * 4 + ["." * 25 + "#" * 15] + ["." * 40] * 5), origin=(-5, -4.7)
    )
    _, berth = berths_of([(AGV, (0, -4)), (AGV, (30, 0))], map=site)
    way = berth.adapt([(0, 0, 0), (30, 0, 0)], leaving=True, returning=False)
    assert polyline.length(way) < 30.1 - berth.start[0]


def test_no_robot_parks_where_a_task_may_be_served():
    (berth,) = berths_of([(AGV, (9, 0))], tasks=[(0, 0)])
    assert 1 <= math.hypot(*berth.start) < 1.5
