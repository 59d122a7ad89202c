"""Pickups, reloads, late departures and charging."""

from dataclasses import replace

import pytest

from execution_support import (
    assert_flawless,
    drone,
    entry,
    outcomes,
    rover,
    run_until,
    shift,
    transport,
)
from fleet_design.execution.records import report_of
from fleet_design.model import Charger, InputError, Task
from fleet_design.simulation import Breakdown, Disturbances, Simulation

TUG = rover(battery=100, charge_time=50, dock_time=4, idle_drain=0.2, battery_reserve=0.1)
PLUG = Charger("c", (20, 3), slots=1)


def states_of(simulation, name="rover_1"):
    """The robot's states in their order, over the whole run."""
    states = []

    def note(_):
        if states[-1:] != [state := simulation.manager.robots[name].state]:
            states.append(state)

    simulation.run(note, until=1000)
    return states


def test_a_transport_is_fetched_after_its_release_and_is_on_board_until_delivered():
    task = transport("a", (5, 0), (5, 8), pickup={"release": 15})
    simulation = Simulation(*shift([task], ["+a a"]))
    run_until(simulation, 20)
    status = simulation.manager.status()
    assert (status.robots[0].loads, status.tasks[0].state) == (("a",), "under_way")
    with pytest.raises(InputError, match="'a': has its load on rover_1"):
        simulation.manager.change_tasks(withdraw=["a"])
    (claim,) = report_of(assert_flawless(simulation))["tasks"]
    assert claim["planned_pickup"] == 15 <= claim["actual_pickup"] < 17
    assert claim["actual_start"] > claim["actual_pickup"] + 2 + 8


def test_a_pickup_after_its_deadline_makes_the_task_late():
    task = transport("a", (5, 0), (5, 8), pickup={"deadline": 8})
    slow = Disturbances(speeds={"rover_1": 0.4})
    report = Simulation(*shift([task], ["+a a"]), disturbances=slow).run()
    assert report.tasks[0].state == "late"
    assert report.tasks[0].detail.startswith("picked up")


def test_loads_from_the_depot_come_on_board_at_the_start_and_at_each_reload():
    tasks = [
        Task(id_, (6, y), load=1, service_time=1) for id_, y in zip("abc", (0, 3, 6), strict=True)
    ]
    van = rover(battery=500, capacity=2, reload_time=7)
    simulation, seen = Simulation(*shift(tasks, ["a b reload c"], [van])), []
    simulation.run(lambda run: seen.append("".join(run.manager.ledger.aboard)))
    assert [loads for n, loads in enumerate(seen) if loads != seen[n - 1]] == [
        "ab",
        "b",
        "",
        "c",
        "",
    ]
    assert_flawless(simulation)


def test_a_robot_leaves_late_and_uses_no_battery_until_then():
    simulation = Simulation(*shift([Task("t", (5, 0))], ["t"], departure=40))
    run_until(simulation, 35)
    (robot,) = simulation.manager.status().robots
    assert (robot.state, robot.distance, robot.battery_left) == ("parked", 0, 2000)
    assert 40 < assert_flawless(simulation).tasks[0].actual_start < 50


def out_and_back(robot_type=TUG, **fields):
    """70 m and more, on a battery that lasts for 90 s at 1 m/s, less the plan's margin."""
    tasks = [Task("a", (20, 0), service_time=5), Task("b", (38, 3), service_time=5)]
    return shift(tasks, ["a c:22 b"], [robot_type], **{"chargers": [PLUG]} | fields)


@pytest.mark.parametrize("tells_its_level", [True, False])
@pytest.mark.parametrize("charge_time", [50, 0])
def test_a_robot_charges_on_its_way(tells_its_level, charge_time):
    simulation = Simulation(*out_and_back(replace(TUG, charge_time=charge_time)))
    driver = simulation.manager.robots["rover_1"].driver
    if not tells_its_level:
        driver.__class__ = type(
            "Mute", (type(driver),), {"charge": property(lambda _: None, lambda *_: None)}
        )
    assert states_of(simulation).count("charging") == 1
    (robot,) = assert_flawless(simulation).robots
    assert robot.battery_left == pytest.approx(
        simulation.world.robots["rover_1"].battery_left, abs=3
    )


def test_a_uav_lands_to_charge():
    uav = drone(battery=70, charge_time=35, dock_time=4)
    simulation, heights = Simulation(*out_and_back(uav)), []
    body = simulation.world.robots["drone_1"]
    simulation.run(lambda _: body.charger and heights.append(body.body.pose.z))
    assert heights and max(heights) < 0.2
    assert_flawless(simulation)


def test_a_robot_that_comes_emptier_than_planned_charges_longer():
    durations = []
    for start in (100, 55):
        simulation, docked = Simulation(*out_and_back()), [0.0]
        body = simulation.world.robots["rover_1"]
        body.battery_left = start
        simulation.run(lambda _, body=body, docked=docked: docked.append(body.docked_for))
        assert_flawless(simulation)
        durations.append(max(docked))
    assert durations[1] > durations[0] + 15


def test_a_charge_that_the_plan_lacks_is_added_to_keep_the_reserve():
    simulation = Simulation(*shift([Task("a", (30, 0))], ["a"], [TUG], chargers=[PLUG]))
    simulation.world.robots["rover_1"].battery_left = 55
    assert "charging" in states_of(simulation)
    assert_flawless(simulation)


def test_a_charger_that_the_plan_did_not_buy_is_not_used():
    chargers = [replace(PLUG, cost=1)]
    simulation = Simulation(*shift([Task("a", (30, 0))], ["a"], [TUG], chargers=chargers))
    simulation.world.robots["rover_1"].battery_left = 55
    assert "charging" not in states_of(simulation)
    assert outcomes(simulation.manager.status())["a"] == ("failed", "")
    assert simulation.world.robots["rover_1"].least_battery > 10


@pytest.mark.parametrize("slots", [1, 2])
def test_robots_that_come_at_once_share_the_slots(slots):
    tasks = [Task("a", (30, 0)), Task("b", (30, 6))]
    tours = ["c:30 a", "c:30 b"] if slots == 2 else ["a", "b"]
    simulation = Simulation(*shift(tasks, tours, [TUG], chargers=[replace(PLUG, slots=slots)]))
    bodies, docked = simulation.world.robots.values(), []
    for body in bodies:
        body.battery_left = 60
    simulation.run(lambda _: docked.append(sum(bool(body.charger) for body in bodies)), until=500)
    assert max(docked) == slots
    assert_flawless(simulation)


def test_a_dead_charger_is_left_for_another():
    simulation = Simulation(*out_and_back(chargers=[PLUG, Charger("spare", (24, -3))]))
    simulation.world.chargers = simulation.world.chargers[1:]
    body, used = simulation.world.robots["rover_1"], set()
    body.battery_left = 75
    simulation.run(lambda _: used.add(body.charger and body.charger.id), until=900)
    assert "spare" in used
    assert_flawless(simulation)


def test_robots_queue_at_a_station():
    tasks = [
        transport(f"t{n}", (8, 0), (8 + 3 * n, 9), pickup={"service_time": 6}) for n in range(3)
    ]
    report = assert_flawless(Simulation(*shift(tasks, [f"+t{n} t{n}" for n in range(3)])))
    first, second, third = sorted(task.actual_pickup for task in report.tasks)
    assert min(second - first, third - second) > 6


def test_a_load_on_a_lost_robot_is_stranded_and_one_not_yet_fetched_is_taken_over():
    tasks = [
        transport("aboard", (4, 0), (20, 0)),
        transport("later", (20, 6), (10, 6)),
        transport("other", (-4, 0), (-8, 0)),
    ]
    site, plan = shift(tasks, ["+aboard aboard +later later", "+other other"])
    simulation = Simulation(site, plan, [Breakdown(15, "rover_1", silent=True)])
    report = simulation.run()
    stranded = entry(report.tasks, "aboard")
    assert (stranded.state, stranded.robot) == ("stranded", "rover_1")
    assert stranded.stranded_at == pytest.approx(
        simulation.world.robots["rover_1"].body.pose[:2], abs=0.6
    )
    assert stranded.detail == "its load is on rover_1: no pose for 5 s"
    assert outcomes(report)["later"] == ("served", "rover_2")
    assert report.summary == "2 of 3 tasks served on time, 1 stranded, lost rover_1"


@pytest.mark.parametrize("fault", [{"silent": True}, {"speed_factor": 0}])
def test_a_robot_that_halts_for_a_minute_delivers_its_load_after_all(fault):
    forecast = [Breakdown(15, "rover_1", **fault), Breakdown(75, "rover_1")]
    simulation = Simulation(*shift([transport("a", (4, 0), (20, 0))], ["+a a"]), forecast)
    run_until(simulation, 60)
    assert simulation.manager.status().tasks[0].state == "stranded"
    assert assert_flawless(simulation).tasks[0].stranded_at is None


def test_a_stranded_load_that_was_moved_by_hand_is_withdrawn_and_added_again():
    tasks = [transport("a", (4, 0), (20, 0)), Task("b", (-4, 0))]
    simulation = Simulation(*shift(tasks, ["+a a", "b"]), [Breakdown(15, "rover_1", silent=True)])
    run_until(simulation, 25)
    simulation.manager.change_tasks([transport("a", (10, 3), (20, 0))], ["a"])
    report = simulation.run()
    assert outcomes(report)["a"] == ("served", "rover_2")
    assert report.robots[0].loads == ()


@pytest.mark.parametrize(("reload_time", "state"), [(5, "served"), (None, "failed")])
def test_a_new_load_at_the_depot_is_fetched_from_there(reload_time, state):
    van = rover(battery=500, capacity=2, reload_time=reload_time)
    simulation = Simulation(*shift([Task("a", (15, 0), load=1)], ["a"], [van]))
    run_until(simulation, 10)
    simulation.manager.change_tasks([Task("new", (15, 2), load=1)])
    assert ("loading" in states_of(simulation)) == (state == "served")
    assert [task.state for task in simulation.manager.status().tasks] == ["served", state]


def test_a_robot_keeps_its_place_through_several_stops_at_one_station():
    tasks = [transport(id_, (5, 0), (5, 9), pickup={"service_time": 5}) for id_ in "abcd"]
    tasks.append(transport("rival", (5, 0), (12, 0), pickup={"release": 12}, deadline=60))
    tours = ["+a +b +c +d a b c d", "+rival rival"]
    report = assert_flawless(Simulation(*shift(tasks, tours)))
    first, *_, last, _ = (task.actual_pickup for task in report.tasks)
    assert last - first == pytest.approx(3 * 5, abs=1)
