"""A robot that has broken down is an obstacle, and only what it cuts off is given up."""

from execution_support import assert_flawless, outcomes, planned, rover, shift, transport
from fleet_design.model import Task
from fleet_design.simulation import Breakdown, Simulation
from support import grid

# A hall, and a dead end of 1 m by 9 m that leads east from it.
DEAD_END = grid("""
    ###################
    #........##########
    #........##########
    #.................#
    #........##########
    #........##########
    ###################
""")


def stop_when(simulation, name, condition, mended_after=None):
    """Run until the robot's pose meets the condition, and there let it break down."""
    world = simulation.world
    while not condition(world.robots[name].body.pose):
        assert world.time < 100
        simulation.step()
    world.schedule(Breakdown(world.time, name, speed_factor=0))
    if mended_after:
        world.schedule(Breakdown(world.time + mended_after, name))


def shut_in(mended_after):
    """rover_2 halts in the dead end, while rover_1 is at work at the far end of it."""
    tours = [
        [Task("far", (17, 3.5), service_time=25), Task("hall", (3, 5))],
        [Task("first", (6, 1.8), service_time=8), Task("near", (12, 3.5))],
    ]
    simulation = Simulation(
        *planned(tours, [rover(battery=900, radius=0.3)], map=DEAD_END, depot=(3, 3))
    )
    stop_when(simulation, "rover_2", lambda pose: pose.x > 10, mended_after)
    return simulation


def test_a_robot_that_is_shut_in_for_good_is_reported():
    simulation = shut_in(None)
    report = simulation.run(until=600)
    assert report.state == "finished"
    assert outcomes(report)["far"] == ("served", "rover_1")
    assert outcomes(report)["hall"] == ("failed", "")
    assert (report.robots[0].state, report.robots[0].position[0] > 12) == ("failed", True)
    assert simulation.world.contacts == 0


def test_a_robot_that_is_shut_in_for_a_minute_goes_on_after_it():
    assert_flawless(shut_in(60))


def test_no_load_is_fetched_for_a_station_that_a_disabled_robot_stands_on():
    station = (10, 0)
    tasks = [
        Task("fatal", station, service_time=1),
        *(transport(f"t{n}", (0, 8), station, pickup={"release": 60 * n}) for n in range(3)),
        transport("elsewhere", (0, 8), (-8, 0), pickup={"release": 150}),
    ]
    tours = ["fatal", "+t0 t0 +t1 t1 +t2 t2 +elsewhere elsewhere"]
    simulation = Simulation(*shift(tasks, tours, [rover(battery=900, capacity=2)]))
    stop_when(simulation, "rover_1", lambda pose: pose.x > 9.8)
    report = simulation.run(until=600)
    assert [task.state for task in report.tasks[1:]] == ["stranded", "failed", "failed", "served"]


def test_the_mission_ends_although_a_disabled_robot_cuts_off_many_stops_of_one_tour():
    behind = [Task(f"behind{n}", (12 + n, 3.5), release=40) for n in range(6)]
    tours = [[Task("fatal", (11, 3.5))], [Task("hall", (3, 5), service_time=30), *behind]]
    simulation = Simulation(
        *planned(tours, [rover(battery=900, radius=0.3)], map=DEAD_END, depot=(3, 3))
    )
    stop_when(simulation, "rover_1", lambda pose: pose.x > 10)
    report = simulation.run(until=300)
    assert report.state == "finished"
    assert {outcomes(report)[task.id] for task in behind} == {("failed", "")}
    assert report.robots[1].state == "parked"
