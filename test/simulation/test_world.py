import math

import pytest

from execution_support import drone, planned, rover
from fleet_design.drivers.kinematics import Pose, Velocity
from fleet_design.model import InputError, Task
from fleet_design.simulation.world import Breakdown, World
from support import grid

ROOM = grid("""
    ##########
    #........#
    #........#
    #........#
    ##########
""")


def world_of(robot_type, **fields):
    world = World(*planned([[Task("t", (3, 2.5))]], [robot_type], depot=(2, 2.5), **fields))
    (robot,) = world.robots.values()
    robot.body.pose = Pose(2, 2.5)
    return world, robot


def run(world, seconds):
    return [mishap for _ in range(round(10 * seconds)) for mishap in world.step(0.1)]


def test_a_wall_stops_a_robot_at_its_radius_and_counts_once():
    world, robot = world_of(rover(radius=0.4), map=ROOM)
    robot.command = Velocity(1)
    (mishap,) = run(world, 20)
    assert mishap.startswith("rover_1 hit an obstacle at (8.")
    assert robot.body.pose.x == pytest.approx(9 - 0.4, abs=0.05)
    assert world.collisions == 1


def test_a_uav_flies_over_the_map_but_not_into_its_no_fly_zone():
    world, robot = world_of(drone(keepout=grid("#", 5, origin=(15, 0))), map=ROOM)
    robot.command = Pose(30, 2.5, 3)
    run(world, 20)
    assert robot.body.pose.x == pytest.approx(15, abs=0.1)
    assert world.collisions == 1


def test_a_battery_drains_only_at_work_and_an_empty_one_grounds_a_uav():
    world, robot = world_of(drone(battery=20))
    run(world, 5)
    assert robot.battery_left == 20
    robot.command = Pose(2, 2.5, 3)
    run(world, 10)
    assert (robot.charge, robot.body.pose.z) == pytest.approx((0.5, 3), abs=0.01)
    assert run(world, 20) == ["drone_1 has run out of battery"]
    assert robot.body.pose.z == 0


def test_a_robot_keeps_to_its_top_speed_and_can_be_slowed_and_mended():
    world, robot = world_of(rover(speed=2))
    world.schedule(Breakdown(6, "rover_1"))
    world.schedule(Breakdown(3, "rover_1", speed_factor=0.25))
    robot.command = Velocity(9)
    for speed in (2, 0.5, 2):
        run(world, 3)
        assert robot.body.velocity.speed == pytest.approx(speed)


@pytest.mark.parametrize(
    ("breakdown", "message"),
    [
        (Breakdown(0, "nobody"), "robot: 'nobody' is not one of rover_1"),
        (Breakdown(0, "rover_1", speed_factor=math.nan), "must be from 0 to 1, not nan"),
    ],
)
def test_a_senseless_breakdown_is_refused(breakdown, message):
    with pytest.raises(InputError, match=message):
        world_of(rover())[0].schedule(breakdown)
