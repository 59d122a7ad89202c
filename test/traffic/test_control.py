import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from benchmarks.floors import random_mission
from fleet_design.drivers.kinematics import Velocity
from fleet_design.model import Lane, SiteGraph, SpeedMask
from fleet_design.traffic import Handling, StopRequest, searches
from fleet_design.travel import polyline
from support import grid, mission, robot_type
from traffic_support import Loop, dealt_out

AGV = robot_type("agv", radius=0.3)
UAV = robot_type("uav", kind="aerial", radius=0.4, speed=3, altitude=5, climb_speed=2)
# Two halls, a corridor between them and a dead end, each 1 m wide.
HALLS = grid(
    """
    ######################
    #......######.....####
    #......######.....####
    #....................#
    #......######.....####
    #......######.....####
    ######################
    """,
    origin=(-3.5, -3.5),
)
DEAD_END = (16.5, 0)


def loop(tours, handling=None, **site):
    kinds = list(dict.fromkeys(kind for kind, _ in tours))
    return Loop(mission(robot_types=kinds, **site), tours, handling=handling)


def assert_all_went_well(done):
    assert done.run()
    assert done.least_gap() > 0.1
    assert done.least_room() > 0.01
    for name, robot in done.robots.items():
        if name not in done.broken and not robot.grant.cut_off:
            assert math.dist(robot.body.pose.position, (*robot.spot.end, 0)) < 0.3


def given_up(done):
    return {name: robot.given_up for name, robot in done.robots.items() if robot.given_up}


def test_a_robot_alone_drives_straight_and_loses_little():
    done = loop([(AGV, [(20, 7)])])
    assert done.run()
    assert done.robots["r0"].starts[0] == pytest.approx(math.hypot(20, 7) + 1, abs=0.7)


def test_robots_share_a_corridor_and_take_turns_in_a_dead_end():
    done = loop([(AGV, [DEAD_END, (0, 2), DEAD_END])] * 4, map=HALLS)
    assert_all_went_well(done)
    assert not given_up(done)


def test_a_robot_waits_for_a_release_where_others_can_pass():
    waiter = StopRequest("late", (6.5, 0, 0), release=60, stay=2)
    done = loop(
        [(AGV, [waiter]), (AGV, [StopRequest("soon", (0, 2, 0), stay=15), (12, 2)])], map=HALLS
    )
    assert_all_went_well(done)
    assert done.robots["r0"].starts["late"] == 60
    assert done.robots["r1"].starts[1] < 40


def test_the_robot_with_the_nearer_deadline_gets_a_station_first():
    relaxed, pressed = (StopRequest("s", (10, 0, 0), stay=30, deadline=time) for time in (500, 25))
    done = loop([(AGV, [relaxed]), (AGV, [StopRequest("first", (-2, 3, 0)), pressed])])
    assert_all_went_well(done)
    assert done.robots["r1"].starts["s"] < 25 < done.robots["r0"].starts["s"]


def test_a_broken_robot_cuts_off_only_what_lies_behind_it():
    tours = [
        (AGV, [(15.5, 0)]),
        (AGV, [StopRequest("wait", (0, 2, 0), stay=25), DEAD_END, (12, 2)]),
    ]
    done = loop(tours, map=HALLS)
    while not done.robots["r0"].starts:
        done.step()
    done.disable("r0")
    assert_all_went_well(done)
    assert given_up(done) == {"r1": [1]}


def test_a_robot_that_is_cut_off_from_home_goes_there_once_the_way_is_free():
    done = loop(
        [(AGV, [StopRequest("far", (12, 2, 0), stay=20)]), (AGV, [(0, 2), (6.5, 0)])], map=HALLS
    )
    while 1 not in done.robots["r1"].starts:
        done.step()
    done.disable("r1")
    assert done.run()
    assert done.robots["r0"].grant.cut_off == "there is no way to its parking place"
    done.broken.clear()
    done.robots["r1"].pace = 1
    done.traffic.assign("r1", done.robots["r1"].stops)
    done.step()
    assert_all_went_well(done)
    assert done.robots["r0"].grant.arrived


def test_robots_that_a_restart_finds_face_to_face_in_a_corridor_get_by():
    west, east = (replace(AGV, name=name, depot=(x, 0)) for name, x in (("w", 0), ("e", 12)))
    done = loop([(west, []), (east, [])], map=HALLS)
    for robot, x in zip(done.robots.values(), (6.9, 6.2), strict=True):
        robot.body.pose = robot.body.pose._replace(x=x, y=0)  # nearer than traffic would have them
    assert done.run()
    assert done.least_gap() > 0.05
    assert all(robot.grant.arrived for robot in done.robots.values())


def test_a_parked_robot_moves_aside_for_a_goal_under_it():
    done = loop([(AGV, []), (AGV, [(9, 0)])])
    done.robots["r1"].stops.append(StopRequest("under", (*done.spots["r0"].end, 0), stay=5))
    done.restart()
    assert_all_went_well(done)
    assert "under" in done.robots["r1"].starts


def test_a_robot_that_is_pushed_off_its_way_gets_a_new_one():
    done = loop([(AGV, [(20, 0)]), (AGV, [(20, 3)])])
    done.run(8)
    body = done.robots["r0"].body
    body.pose = body.pose._replace(y=-4)
    assert_all_went_well(done)


def test_a_goal_inside_a_wall_is_cut_off():
    done = loop([(AGV, [(6.5, 2)]), (AGV, [])], map=HALLS)
    assert_all_went_well(done)
    assert given_up(done) == {"r0": [0]}


def test_a_doorway_with_five_centimetres_to_spare_is_used():
    rows = ["." * 30 + ("." if 20 <= row < 27 else "#") * 2 + "." * 30 for row in range(60)]
    site = grid(" ".join(rows), resolution=0.1, origin=(-1.5, -1.5))
    done = loop([(AGV, [(3.5, 0)])] * 2, map=site)
    assert_all_went_well(done)
    assert not given_up(done)


def test_a_slow_zone_is_driven_slowly():
    mask = SpeedMask(grid(" ".join(["#" * 4] * 60), origin=(3, -30)), base=100, multiplier=-0.5)
    done = loop([(replace(AGV, speed_mask=mask), [(10, 0)])])
    assert done.run()
    trace = np.array(done.robots["r0"].trace)
    speeds = np.linalg.norm(np.diff(trace, axis=0), axis=1) * 10
    assert speeds[np.abs(trace[1:, 0] - 5) < 1.6].max() == pytest.approx(0.5, abs=0.02)


def test_uavs_share_a_level_and_a_pad():
    pad = StopRequest("pad", (20, 0, 0), stay=5)
    done = loop([(UAV, [(30, 10 * side), pad, (30, -10 * side)]) for side in (-1, 0, 1)])
    assert_all_went_well(done)
    assert max(z for robot in done.robots.values() for *_, z in robot.trace) < 5.3


def test_on_lanes_a_base_is_on_the_lanes_the_right_way_round_and_never_withdrawn():
    corners = [(0, 0), (12, 0), (12, 8), (0, 8)]
    ring = SiteGraph(dict(zip("abcd", corners, strict=True)), tuple(map(Lane, "abcd", "bcda")))
    done = loop([(AGV, [(6, 8), (9, 0)])] * 3, Handling(lead=6), graph=ring)
    promised = {}
    while not done.run(done.time + 0.05):
        for name, robot in done.robots.items():
            base = robot.grant.base
            if name in promised:
                assert polyline.distance(promised[name], base) < 1e-6
            promised[name] = base[-1]
            for (ax, ay, _), (bx, by, _) in pairwise(base):
                if min(math.hypot(ax, ay), math.hypot(bx, by)) > 4:  # clear of the spots
                    assert min(abs(bx), abs(bx - 12), abs(by), abs(by - 8)) < 1e-6
                    assert (ax - 6) * (by - 4) - (ay - 4) * (bx - 6) > -1e-6
    assert_all_went_well(done)


@pytest.fixture(params=["usual searches", "every search over several steps"])
def any_pace(request, monkeypatch):
    if request.param != "usual searches":
        monkeypatch.setattr(searches, "_EFFORT", 400)


@pytest.mark.parametrize("trouble", ["slow", "halt", "disabled", "restart"])
@pytest.mark.parametrize("kind", ["rooms", "lanes", "plane", "air"])
def test_whatever_befalls_one_robot_nothing_touches_and_all_come_home(any_pace, kind, trouble):
    seed = sum(map(ord, kind + trouble))
    done = dealt_out(random_mission(seed, kind, robots=4, tasks_each=2), 4)
    done.run(10 + seed % 20)
    victim = done.robots[name := f"r{seed % 4}"]
    if trouble == "slow":
        victim.pace = 0.5
    elif trouble == "halt":
        victim.pace = 0
        done.run(done.time + 60)
        victim.pace = 1
    elif trouble == "disabled":
        done.disable(name)
    else:
        for robot in done.robots.values():
            for _ in range(15):
                robot.body.step(Velocity(), 0.1)
        done.restart()
    assert_all_went_well(done)
    assert trouble == "disabled" or not given_up(done)


def test_robots_that_a_disabled_robot_traps_in_a_one_way_lane_are_told_that_they_are_cut_off():
    done = dealt_out(random_mission(8, "lanes", robots=7, tasks_each=2), 7)
    done.run(20)
    done.disable("r1")
    assert_all_went_well(done)
    assert sum(bool(robot.grant.cut_off) for robot in done.robots.values()) > 1
