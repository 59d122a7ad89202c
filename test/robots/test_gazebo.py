"""AGVs, forklifts and a UAV in Gazebo Harmonic, judged by its true poses."""

import math
import subprocess
import sys

import numpy as np
import pytest
from sensor_msgs.msg import BatteryState

import layout_support
from fleet_design import design, save_mission, save_plan
from fleet_design.model import Charger, Grid, Pickup, Task
from fleet_design.ros.robot_topics import NEWEST
from fleet_design.travel import deploy
from gazebo_support import run_in_gazebo
from layout_support import FORK, passing_forklifts
from robots_support import NEAR, PATIENCE, ROOT, least_gap, least_room, stays
from ros_support import Domain
from support import grid, mission, robot_type

LONGEST_RUN = 900  # seconds, on a machine that simulates far slower than real time

HALL = """
    ##################
    #................#
    #................#
    #.......####.....#
    #.......####.....#
    #................#
    #................#
    #.......####.....#
    #................#
    #................#
    ##################
"""
TUG = robot_type(
    "tug",
    capabilities=["lift"],
    radius=0.4,
    speed=1.2,
    stop_time=3,
    battery=38,  # too little for its tour
    battery_reserve=0.1,
    idle_drain=0.2,
    charge_time=20,
    dock_time=2,
)
CART = robot_type("cart", capabilities=["look"], radius=0.3, stop_time=3)
DRONE = robot_type(
    "drone", kind="aerial", capabilities=["fly"], radius=0.4, speed=2, altitude=4, climb_speed=1
)


def hall():
    pickup = Pickup((15, 8.5), service_time=2, action="pick")
    tasks = [
        Task("pallet", (15, 2), requirements=["lift"], pickup=pickup, service_time=2, deadline=80),
        Task("meter", (10, 5.5), requirements=["look"], service_time=3, deadline=50),
        Task("roof", (10, 7), requirements=["fly"], service_time=3, deadline=40),
    ]
    site = Grid(grid(HALL).cells.repeat(4, axis=0).repeat(4, axis=1), resolution=0.25)
    types, chargers = [TUG, CART, DRONE], [Charger("plug", (15.5, 5.5))]
    return mission(tasks, types, depot=(3.5, 5.5), map=site, chargers=chargers, budget=30)


@pytest.mark.timeout(LONGEST_RUN + 3 * PATIENCE)
def test_a_flight_a_transport_and_a_charge(tmp_path):
    given = hall()
    plan = design(given, iterations=200, threads=1, time_margin=0.25)
    assert plan.fleet == {"tug": 1, "cart": 1, "drone": 1} and plan.chargers == {"plug": 1}
    save_mission(given, tmp_path / "mission.yaml")
    save_plan(plan, tmp_path / "plan.json")
    with Domain(tmp_path) as ros:
        levels = ros.listen(BatteryState, "/tug_1/battery_state", NEWEST)
        files = tmp_path / "mission.yaml", tmp_path / "plan.json"
        _, _, report, tracks, _ = run_in_gazebo(ros, *files, tmp_path / "world", LONGEST_RUN)

    assert report["success"], report["summary"]
    claims = {task["id"]: task for task in report["tasks"]}
    for task in given.tasks:
        claim = claims[task.id]
        assert stays(tracks[claim["robot"]], task, claim["actual_start"]), task.id
    assert stays(tracks["tug_1"], given.tasks[0].pickup, claims["pallet"]["actual_pickup"])
    assert claims["pallet"]["actual_pickup"] < claims["pallet"]["actual_start"]
    assert least_gap(given, plan, tracks) > 0
    assert least_room(given, plan, tracks) > 0.005
    assert tracks["drone_1"][:, 3].max() > DRONE.altitude - NEAR
    for name, spot in deploy(given, plan).spots.items():
        assert math.dist(tracks[name][-1, 1:], (*spot.end, 0)) < NEAR, name
    shares = np.array([level.percentage for level in levels])
    assert shares.min() >= TUG.battery_reserve
    assert np.diff(shares).clip(0).sum() > 0.05
    judge(files, tmp_path / "world")


@pytest.mark.timeout(LONGEST_RUN + 3 * PATIENCE)
def test_two_forklifts_pass_in_lanes_that_are_closer_than_their_turning_circles(tmp_path):
    given = passing_forklifts(tmp_path)
    files = tmp_path / "mission.yaml", tmp_path / "plan.json"
    save_plan(plan := design(given, iterations=50, threads=1), files[1])
    with Domain(tmp_path) as ros:
        _, _, report, tracks, yaws = run_in_gazebo(ros, *files, tmp_path / "world", LONGEST_RUN)

    assert report["success"], report["summary"]
    one, other = (np.column_stack([track[:, 1:], yaws[name]]) for name, track in tracks.items())
    abreast = np.flatnonzero(np.diff(np.sign(one[:, 0] - other[:, 0])))[0]
    assert abs(one[abreast, 1] - other[abreast, 1]) == pytest.approx(1.6, abs=0.05)
    for track in tracks.values():
        seconds, east = (track[abreast + 10] - track[abreast - 10])[:2]
        assert abs(east) / seconds == pytest.approx(FORK.speed, rel=0.05)
    assert layout_support.least_gap([FORK] * 2, [one, other]) > 0.5
    for robot, claim in zip(plan.robots, report["robots"], strict=True):
        assert claim["actual_end"] == pytest.approx(robot.duration, rel=0.1)
    judge(files, tmp_path / "world")


def judge(files, world):
    """An independent one has its say too, where the outside data is beside the checkout."""
    if (script := ROOT.parent / "shared" / "benchmarks" / "check_run.py").exists():
        run = world / "report.json", world / "trace.csv"
        subprocess.run([sys.executable, script, *files, *run], check=True)
