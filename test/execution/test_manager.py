"""Missions in which nothing goes wrong but what the operator does."""

import math
from dataclasses import replace

import pytest

from execution_support import (
    assert_flawless,
    drone,
    east_and_west,
    entry,
    outcomes,
    planned,
    rover,
    run_until,
)
from fleet_design import design, load_mission
from fleet_design.drivers.kinematics import Pose
from fleet_design.examples import DEMO_MISSION
from fleet_design.model import Lane, SiteGraph, SpeedMask, Task
from fleet_design.simulation import Breakdown, Simulation
from support import grid, mission


@pytest.mark.parametrize("setpoints", [False, True])
def test_the_campus_mission_keeps_its_promises(setpoints):
    campus = load_mission(DEMO_MISSION)
    plan = design(campus, iterations=500, threads=1, time_margin=0.4 if setpoints else 0.25)
    assert len(assert_flawless(Simulation(campus, plan, setpoints=setpoints)).tasks) == plan.served


def test_the_warehouse_mission_does_with_the_recommended_allowances(shared):
    warehouse = load_mission(shared / "maps" / "warehouse-mission.yaml")
    types = [
        replace(each, stop_time=2, climb_speed=1.5 if each.is_aerial else None)
        for each in warehouse.robot_types
    ]
    warehouse = replace(warehouse, robot_types=types)
    plan = design(warehouse, iterations=500, threads=1, time_margin=0.25)
    assert_flawless(Simulation(warehouse, plan))


def test_tasks_where_the_robot_only_just_fits_are_served_without_touching_the_wall():
    room = grid("######## " + "#......# " * 6 + "########")
    tasks = [
        Task("west", (1.26, 3)),
        Task("north", (4, 6.74)),
    ]  # within the cell that plans forgive
    assert_flawless(Simulation(*planned([tasks], [rover(radius=0.35)], map=room, depot=(4, 3))))


def test_a_robot_waits_for_the_release_and_stays_for_the_service():
    simulation = Simulation(*planned([[Task("t", (3, 0), release=10, service_time=5)]]))
    states = {}
    for seconds in (2, 9.9, 10.2, 14.9, 15.5):
        run_until(simulation, seconds)
        status = simulation.manager.status()
        states[seconds] = status.robots[0].state, status.tasks[0].state
    assert states == {
        2: ("driving", "under_way"),
        9.9: ("waiting", "under_way"),
        10.2: ("serving", "under_way"),
        14.9: ("serving", "under_way"),
        15.5: ("returning", "served"),
    }
    report = simulation.run()
    assert report.tasks[0].actual_start == report.tasks[0].planned_start == 10
    assert report.robots[0].distance == pytest.approx(6, abs=0.1)
    assert report.robots[0].battery_left == pytest.approx(200 - report.elapsed, abs=0.2)


def test_a_service_begins_again_if_the_robot_is_moved_away():
    simulation = Simulation(*planned([[Task("t", (3, 0), service_time=10)]]))
    run_until(simulation, 8)
    simulation.world.robots["rover_1"].body.pose = Pose(3, 2)
    assert simulation.run().tasks[0].actual_start > 10


@pytest.mark.parametrize("setpoints", [False, True])
def test_a_uav_climbs_and_lands_straight_and_serves_from_its_altitude(setpoints):
    site, plan = planned([[Task("t", (8, 6), service_time=2)]], [drone()])
    simulation, poses = Simulation(site, plan, setpoints=setpoints), []
    while simulation.manager.is_active:
        simulation.step()
        poses.append(simulation.world.robots["drone_1"].body.pose)
    assert all(math.hypot(x, y) < 0.3 for x, y, z, _ in poses if z < 2.7)
    assert sum(math.dist(pose.position, (8, 6, 3)) < 0.25 for pose in poses) >= 20
    assert poses[-1].z < 0.25


@pytest.mark.parametrize("setpoints", [False, True])
@pytest.mark.parametrize("pause_at", [1.5, 6, 16, 20])
def test_a_pause_stops_the_robots_and_they_go_on_after_it(pause_at, setpoints):
    tours = [[Task("a", (12, 0))], [1, Task("b", (0, 14))]]
    simulation = Simulation(*planned(tours, [rover(), drone()]), setpoints=setpoints)
    run_until(simulation, pause_at)
    simulation.manager.pause()
    run_until(simulation, pause_at + 6)
    assert max(robot.body.velocity.speed for robot in simulation.world.robots.values()) < 0.02
    simulation.manager.resume()
    assert_flawless(simulation)


def test_cancelling_stops_the_robots_and_leaves_the_rest_pending():
    simulation = Simulation(*east_and_west())
    run_until(simulation, 9)
    simulation.manager.cancel()
    run_until(simulation, 10)
    assert [robot.body.velocity.speed for robot in simulation.world.robots.values()] == [0, 0]
    report = simulation.manager.status()
    assert (report.state, report.success) == ("cancelled", False)
    assert [task.state for task in report.tasks] == ["served", "pending"] * 2


def test_stale_poses_stop_a_robot_until_they_come_again():
    gap = [Breakdown(2, "rover_1", silent=True), Breakdown(5, "rover_1")]
    simulation = Simulation(*east_and_west(), gap)
    run_until(simulation, 2.9)
    assert simulation.world.robots["rover_1"].command.forward > 0
    run_until(simulation, 3.4)
    assert simulation.world.robots["rover_1"].command == (0, 0, 0, 0)
    assert outcomes(assert_flawless(simulation))["e2"] == ("served", "rover_1")


def test_a_robot_that_starts_elsewhere_finds_its_own_way():
    wall = grid("....... ...#... ...#... ...#... .......")
    simulation = Simulation(*planned([[Task("t", (1.5, 2.5))]], depot=(1, 1), map=wall))
    simulation.world.robots["rover_1"].body.pose = Pose(5.5, 2.5)
    run_until(simulation, 0.1)
    assert assert_flawless(simulation).robots[0].distance > 6


def test_a_speed_mask_is_obeyed():
    half_speed = grid("#", 4, origin=(4, -2))
    half_speed.cells[:] = 50
    simulation = Simulation(
        *planned([[Task("t", (12, 0))]], [rover(speed_mask=SpeedMask(half_speed))])
    )
    body, speeds = simulation.world.robots["rover_1"].body, []
    while simulation.manager.is_active:
        simulation.step()
        speeds.append((4.1 < body.pose.x < 7.9 and abs(body.pose.y) < 1.9, body.velocity.speed))
    assert max(speed for _, speed in speeds) == pytest.approx(1)
    assert max((speed for is_inside, speed in speeds if is_inside), default=0) < 0.52


def test_a_take_over_keeps_to_one_way_lanes():
    nodes = {"a": (0, 0), "b": (10, 0), "c": (10, 10), "d": (0, 10)}
    ring = SiteGraph(nodes, tuple(Lane(*ends) for ends in ("ab", "bc", "cd", "da")))
    simulation = Simulation(*planned([[Task("far", (10, 10))]], graph=ring))
    run_until(simulation, 6)
    simulation.manager.change_tasks(add=[Task("behind", (2, 0))])
    report = assert_flawless(simulation)
    assert entry(report.tasks, "behind").actual_start > 40  # once round the ring


def test_an_empty_plan_is_finished_at_once():
    empty = mission()
    report = Simulation(empty, design(empty)).run()
    assert (report.success, report.elapsed) == (True, 0)
