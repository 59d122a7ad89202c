"""Traffic for vehicles whose room depends on their heading, and for zones."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from fleet_design import Mission, Zone
from fleet_design.traffic import StopRequest
from layout_support import FORK, graph, least_gap, off_the_lanes, random_layout, twin_lanes
from traffic_support import STEP, Loop, dealt_out


def site(lanes, parking, kind=FORK, **more):
    depot = lanes.nodes[parking[0]]
    return Mission(depot=depot, budget=9, robot_types=[kind], graph=lanes, parking=parking, **more)


def gap_of(loop):
    robots = loop.robots.values()
    return least_gap([robot.kind for robot in robots], [robot.trace for robot in robots])


def run_with_delays(loop, seed, until=3000):
    """Each robot is now and then slow for a while, or stands."""
    dice = random.Random(seed)
    while loop.time < until:
        for robot in loop.robots.values():
            robot.pace = dice.choices([1.0, 0.5, 0.0], [6, 2, 1])[0]
        if loop.run(loop.time + dice.uniform(2, 12)):
            return True
    return False


@pytest.mark.parametrize("seed", range(12))
def test_mixed_footprints_on_random_lanes_never_touch_or_deadlock_whatever_the_delays(seed):
    mission = random_layout(seed)
    loop = dealt_out(mission, 5)
    assert run_with_delays(loop, seed)
    assert not any(robot.given_up or robot.grant.cut_off for robot in loop.robots.values())
    assert (loop.contacts.count, gap_of(loop) > 0.05) == (0, True)
    for robot in loop.robots.values():
        assert not robot.kind.guided or off_the_lanes(mission.graph, robot.trace) < 0.06


def swap_ends(lanes, kind=FORK, **more):
    """Two robots, each with a stop in its lane near the other's bay."""
    loop = Loop(site(lanes, ["west", "east"], kind, **more), [(kind, [])] * 2)
    for name, robot in loop.robots.items():
        far = "e20" if robot.spot.start == lanes.nodes["west"] else "w4"
        robot.stops.append(StopRequest(name, (*lanes.nodes[far], 0.0)))
    loop.restart()
    assert loop.run()
    return loop, *(np.array(robot.trace) for robot in loop.robots.values())


def test_forklifts_pass_at_full_speed_in_lanes_closer_than_their_turning_circles():
    loop, one, other = swap_ends(twin_lanes())
    abreast = np.flatnonzero(np.diff(np.sign(one[:, 0] - other[:, 0])))[0]
    for track in one, other:
        assert abs(track[abreast + 1, 0] - track[abreast, 0]) / STEP == pytest.approx(1.6, abs=0.01)
    assert gap_of(loop) == pytest.approx(0.6, abs=0.05)


def test_forklifts_take_turns_in_lanes_that_are_too_close():
    loop, *_ = swap_ends(twin_lanes(apart=0.9))
    assert gap_of(loop) > 0.1


@pytest.mark.parametrize(
    "kind",
    [FORK, replace(FORK, length=None, width=None, guided=False, acceleration=None, turn_rate=None)],
)
@pytest.mark.parametrize("capacity", [1, 2])
def test_a_zone_holds_no_more_than_its_capacity(kind, capacity):
    zone = Zone("tunnel", [f"{row}{x}" for row in "ew" for x in (8, 12, 16)], capacity)
    _, *tracks = swap_ends(twin_lanes(), kind, zones=[zone])
    assert sum(np.abs(track[:, 0] - 12) <= 4 for track in tracks).max() == capacity


def test_a_guided_vehicle_waits_only_on_nodes():
    lanes = twin_lanes()
    stop = StopRequest(0, (*lanes.nodes["e20"], 0.0), stay=40)
    loop = Loop(site(lanes, ["west", "east"]), [(FORK, [stop])] * 2)
    assert loop.run()
    for robot in loop.robots.values():
        track = np.array(robot.trace)[:, :2]
        for place in np.unique(track[1:][(np.diff(track, axis=0) == 0).all(axis=1)], axis=0):
            assert min(math.dist(place, node) for node in lanes.nodes.values()) < 0.04


@pytest.mark.parametrize("is_guided", [True, False])
def test_forklifts_back_out_of_bays_that_are_too_close_to_turn_in(is_guided):
    nodes = {f"{row}{i}": (1.5 * i, y) for row, y in (("n", 0), ("bay", -4)) for i in range(3)}
    bays = [f"bay{i}" for i in range(3)]
    lanes = graph(
        nodes | {"end": (12, 0)}, [], ["n0 n1 n2 end", *(f"n{i} bay{i}" for i in range(3))]
    )
    kind = replace(FORK, guided=is_guided)
    loop = Loop(site(lanes, bays, kind), [(kind, [(12, 0)])] * 3)
    assert loop.run()
    assert gap_of(loop) > 0.2
    for robot in loop.robots.values():
        in_the_bay = [pose.yaw for pose in robot.trace if pose.y < -3.9]
        assert np.sin(in_the_bay).max() < -0.99


@pytest.mark.parametrize(
    "kind",
    [
        FORK,
        replace(
            FORK,
            name="amr",
            length=None,
            width=None,
            radius=0.4,
            guided=False,
            acceleration=None,
            turn_rate=None,
        ),
    ],
)
def test_a_disabled_forklift_leaves_the_other_lane_open(kind):
    lanes = twin_lanes()
    mission = replace(site(lanes, ["west", "east"]), robot_types=list(dict.fromkeys([FORK, kind])))
    loop = Loop(mission, [(FORK, []), (kind, [])])
    for name, robot in loop.robots.items():
        far = "e12" if robot.spot.start == lanes.nodes["west"] else "w4"
        robot.stops.append(
            StopRequest(name, (*lanes.nodes[far], 0.0), release=60 * (far == "w4"), stay=99)
        )
    loop.restart()
    loop.run(25)
    east, west = sorted(loop.robots, key=lambda name: loop.robots[name].spot.start)
    loop.disable(east)
    loop.run(100)
    assert loop.robots[west].body.pose[:2] == pytest.approx(lanes.nodes["w4"], abs=0.1)
