"""Loads, actions and charging, through the dispatcher and the simulator."""

import math

from execution_support import entry, rover
from fleet_design import design, msg
from fleet_design.model import Charger, Flow, Pickup, Task
from fleet_design.srv import ChangeTasks, SetFault
from ros_support import result_of
from support import mission

PLACES = {"in": (3, 0), "out": (11, 0), "plug": (3, 3)}


def planned(tasks=(), robot_types=None, **fields):
    site = mission(tasks, robot_types or [rover(stop_time=2)], places=PLACES, budget=1, **fields)
    plan = design(site, iterations=200, threads=1, time_margin=0.3)
    assert not plan.unserved
    return site, plan


def test_a_shift_of_transports_is_served_with_actions_and_a_charge(stage):
    """Three rounds take 70 s of travel, and the battery holds 50."""
    tug = rover(battery=50, charge_time=10, idle_drain=0, battery_reserve=0.1, stop_time=2)
    work = {"pickup_action": "pick", "pickup_time": 1, "action": "drop", "service_time": 1}
    flow = Flow("in", "out", per_hour=72, within=50, end=101, **work)
    stage.simulate(*planned([], [tug], shift=200, flows=[flow], chargers=[Charger("c", "plug")]))
    result = stage.finish()
    assert result.success, result.message
    for number, task in enumerate(result.report.tasks):
        assert 50 * number <= task.actual_pickup < task.actual_start - 8
    seen = [status.robots[0] for status in stage.statuses if status.robots]
    assert {robot.state for robot in seen} >= {"loading", "serving", "charging"}
    assert {tuple(robot.loads) for robot in seen} == {(), *((f"in_out_{n}",) for n in (1, 2, 3))}
    assert min(robot.battery_left for robot in seen) >= 5
    assert stage.trigger("/simulator/mishaps").success


def test_the_load_of_a_lost_robot_is_stranded_where_it_stands(ros, stage):
    stage.simulate(*planned([Task("box", "out", pickup=Pickup("in"))]), comeback_timeout=0.0)
    fault = ros.client(SetFault, "/simulator/set_fault")
    stage.at(9, lambda: fault.call_async(SetFault.Request(robot="rover_1", silent=True)))
    result = stage.finish()
    (task,), (robot,) = result.report.tasks, result.report.robots
    assert (result.success, task.state, list(robot.loads)) == (
        False,
        msg.TaskStatus.STRANDED,
        ["box"],
    )
    assert 3 < task.stranded_at[0].x < 11
    assert math.isclose(task.stranded_at[0].x, robot.position.x)


def test_a_transport_is_added_by_the_names_of_its_places(ros, stage):
    stage.simulate(*planned([Task("box", "out", pickup=Pickup("in"))]))
    client = ros.client(ChangeTasks, "/dispatcher/change_tasks")

    def add(place):
        task = msg.Task(id="back", place=place, pickup=[msg.Pickup(place="out")])
        return lambda: client.call_async(ChangeTasks.Request(add=[task]))

    unknown, known = stage.at(1, add("nowhere")), stage.at(3, add("in"))
    result = stage.finish()
    assert "nowhere" in result_of(unknown()).message
    assert result_of(known()).success
    assert result.success, result.message
    assert entry(result.report.tasks, "back").actual_pickup > 10
