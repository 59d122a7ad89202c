import math
import random

import pytest

from execution_support import drone, planned, rover, shift
from fleet_design.drivers.kinematics import Pose, Velocity
from fleet_design.model import Charger, InputError, Task
from fleet_design.simulation.barrier import Barrier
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
    tour, fields = [Task("t", (3, 2.5))], {"depot": (2, 2.5)} | fields
    is_shift = robot_type.charge_time is not None
    both = (
        shift(tour, ["t"], [robot_type], **fields)
        if is_shift
        else planned([tour], [robot_type], **fields)
    )
    world = World(*both)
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


def test_a_standing_robot_drains_at_its_idle_rate_and_charges_once_it_has_docked():
    tug = rover(battery=100, idle_drain=0.2, charge_time=50, dock_time=5)
    world, robot = world_of(tug, chargers=[Charger("c", (8, 2.5))])
    robot.body.pose, robot.battery_left = Pose(5, 2.5), 50
    run(world, 10)
    assert robot.battery_left == pytest.approx(48)
    robot.body.pose = Pose(8, 2.5)
    run(world, 15)  # 5 s to dock, and then 2 s of battery a second
    assert (robot.battery_left, robot.least_battery) == pytest.approx((68, 48))


def test_a_charger_takes_no_more_robots_than_it_has_slots():
    tasks, chargers = [Task("a", (5, 0)), Task("b", (-5, 0))], [Charger("c", (0, 9), slots=1)]
    world = World(*shift(tasks, ["a", "b"], [rover(charge_time=50)], chargers=chargers))
    for robot in world.robots.values():
        robot.body.pose = Pose(0, 9)
    run(world, 1)
    assert [bool(robot.charger) for robot in world.robots.values()] == [True, False]


def test_a_barrier_is_exact_along_a_random_walk():
    dice, at = random.Random(0), (2.0, 2.5)
    barrier, verdicts = Barrier(ROOM, ROOM.as_obstacles(), 0.4), set()
    for _ in range(500):
        at = min(10, abs(at[0] + dice.gauss(0, 0.2))), min(5, abs(at[1] + dice.gauss(0, 0.2)))
        verdicts.add(touches := barrier.touches(Pose(*at)))
        assert touches == (not (1.4 < at[0] < 8.6 and 1.4 < at[1] < 3.6))
    assert verdicts == {True, False}


def test_a_rectangle_touches_a_wall_with_its_corner_as_it_turns():
    barrier = Barrier(ROOM, ROOM.as_obstacles(), 0.0, (2.0, 1.0))
    # The wall is 0.7 m from its centre, and the corner is sin(yaw) + cos(yaw) / 2 out.
    touches = [barrier.touches(Pose(5, 1.7, 0, yaw)) for yaw in (0, 0.2, 0.22, -0.22, 3.14)]
    assert touches == [False, False, True, True, False]
