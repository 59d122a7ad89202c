"""A VDA 5050 vehicle, a Nav2 robot and a UAV in one mission of the dispatcher.

The vehicle and its broker are real programs. The other two are our stand-ins.
"""

import math

import rclpy
from mavros_server import PX4, MavrosServer
from nav2_server import Nav2Server

from execution_support import drone, outcomes, planned, rover
from fleet_design import save_mission, save_plan
from fleet_design.action import ExecutePlan
from fleet_design.model import Task
from fleet_design.travel import deploy
from ros_support import Domain, result_of
from vda5050_support import Floor

STEP = 0.05  # seconds


def test_three_kinds_of_driver_share_a_mission_and_its_traffic(tmp_path):
    """The ways of the two on the ground cross halfway."""
    types = [
        rover(name="tug", depot=(-4, 0), radius=0.4),
        rover(depot=(0, -4), radius=0.4),
        drone(),
    ]
    tours = [[0, Task("a", (4, 0))], [1, Task("b", (0, 4))], [2, Task("c", (12, 6))]]
    mission, plan = planned(tours, types, depot=(8, 6))
    files = {"mission": tmp_path / "mission.yaml", "plan": tmp_path / "plan.json"}
    save_mission(mission, files["mission"])
    save_plan(plan, files["plan"])
    parking = {name: spot.start for name, spot in deploy(mission, plan).spots.items()}
    gaps = []
    with Floor(tmp_path) as floor, Domain(tmp_path) as ros:
        floor.start_agvs(types[0], {"0017": parking["tug_1"]})
        base, autopilot = (
            rclpy.create_node("robot", namespace=namespace, context=ros.context)
            for namespace in ("/rover_1", "/drone_1/mavros")
        )
        nav2, mavros = Nav2Server(base, at=parking["rover_1"]), MavrosServer(autopilot, PX4)

        def step():
            nav2.step(STEP)
            mavros.step(STEP)
            gaps.append(math.dist(nav2.position, floor.position("0017")))

        base.create_timer(STEP, step)
        for node in (base, autopilot):
            ros.executor.add_node(node)
        keys = {
            "vda5050.broker": floor.url,
            "types.tug.driver": "vda5050",
            "types.tug.vehicle": "0017",
        }
        keys |= {"ground.driver": "nav2", "aerial.driver": "setpoint"}
        keys |= {"aerial.origin": [*map(float, parking["drone_1"]), 0.0, 0.0]}
        dispatcher = ros.start(
            "fleet_design.ros.dispatcher", **files, journal="", report="", **keys
        )
        execute = ros.action_client(ExecutePlan, "/dispatcher/execute")
        goal = result_of(ros.on_executor(execute.send_goal_async, ExecutePlan.Goal()))
        result = result_of(ros.on_executor(goal.get_result_async), timeout=150).result
        assert result.success, dispatcher.output
        floor.require_valid_commands()
    served = {"a": ("served", "tug_1"), "b": ("served", "rover_1"), "c": ("served", "drone_1")}
    assert outcomes(result.report) == served
    assert {robot.state for robot in result.report.robots} == {"parked"}
    assert mavros.is_landed
    assert min(gaps) > 0.8
