"""The dispatcher, the demo and the launch files, as processes of their own."""

import json
import os
import shutil
import signal
import sys
from contextlib import suppress

import pytest
from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry
from PIL import Image

from execution_support import east_and_west, entry, planned
from fleet_design import save_mission, save_plan
from fleet_design.model import Task
from ros_support import wait_for

DISPATCHER = "fleet_design.ros.dispatcher"
needs_launch = pytest.mark.skipif(not shutil.which("ros2"), reason="needs the ros2 command")


@pytest.fixture
def files(tmp_path):
    """A mission whose second task is so far off that there is ample time to interrupt it."""
    mission, plan = planned([[Task("near", (2, 0)), Task("far", (25, 0))]])
    save_mission(mission, tmp_path / "mission.yaml")
    save_plan(plan, tmp_path / "plan.json")
    return {name: str(next(tmp_path.glob(f"{name}.*"))) for name in ("mission", "plan")}


def is_gone(process):
    """Whether it and everything that it started have ended."""
    with suppress(ProcessLookupError):
        os.killpg(process.popen.pid, 0)
        return False
    return True


def test_after_a_crash_the_next_dispatcher_stops_the_robots_and_waits(ros, stage, files, tmp_path):
    parameters = files | {"journal": str(tmp_path / "journal.json")}
    stage.simulator(**files)
    odometry = ros.listen(Odometry, "/rover_1/odom", 10)
    first = ros.start(DISPATCHER, **parameters, use_sim_time=True, report="", ready_timeout=60.0)
    crashed = stage.at(6, first.crash)
    stage.start()
    crashed()
    assert odometry[-1].twist.twist.linear.x > 0  # it keeps its last command

    stage.dispatcher(**parameters, auto_execute=True)
    wait_for(lambda: odometry[-1].twist.twist.linear.x == 0, "the robot to stop")
    count = len(odometry)
    wait_for(lambda: len(odometry) > count + 10)
    assert odometry[-1].pose == odometry[count].pose
    assert stage.statuses[-1].state == "idle"
    result = stage.finish()
    assert result.success, result.message
    assert entry(result.report.tasks, "near").actual_start < 6


def test_shutting_down_stops_the_robots(ros, stage, files, tmp_path):
    journal = str(tmp_path / "journal.json")
    stage.simulator(**files)
    commands = ros.listen(Twist, "/rover_1/cmd_vel", 10)
    parameters = {"use_sim_time": True, "auto_execute": True, "journal": journal, "report": ""}
    first = ros.start(DISPATCHER, **files, **parameters, ready_timeout=60.0)
    stage.at(6, first.popen.terminate)()
    assert first.popen.wait(60) == 0
    wait_for(lambda: stage.statuses[-1].state == "cancelled" and commands[-1] == Twist())
    assert any(command.linear.x > 0.9 for command in commands)
    assert json.loads((tmp_path / "journal.json").read_text())["state"] == "cancelled"


def test_a_plan_of_another_mission_is_refused(ros, files):
    save_plan(east_and_west()[1], files["plan"])
    dispatcher = ros.start(DISPATCHER, **files, journal="", report="")
    assert dispatcher.popen.wait(60) == 2
    assert "task 'e1'" in dispatcher.output
    assert "Traceback" not in dispatcher.output


@pytest.mark.timeout(900)
def test_the_demo_keeps_its_promises_and_leaves_no_process(ros, tmp_path):
    folder = tmp_path / "demo"
    demo = ros.run(sys.executable, "-m", "fleet_design.ros.demo", "--output", folder)
    assert demo.popen.wait(850) == 0
    assert is_gone(demo)
    assert "No robot touched the map or another robot." in demo.output
    plan, report = (
        json.loads((folder / f"{name}.json").read_text()) for name in ("plan", "report")
    )
    assert [task["state"] for task in report["tasks"]] == ["served"] * plan["served"]
    assert {robot["state"] for robot in report["robots"]} == {"parked"}
    with Image.open(folder / "mission.gif") as animation:
        assert animation.n_frames > 50


@needs_launch
def test_sim_launch_runs_a_mission_to_its_end(ros, files, tmp_path):
    arguments = {"mission": files["mission"], "report": tmp_path / "report.json"}
    arguments |= {"auto_execute": "true", "exit_when_done": "true", "real_time_factor": 0}
    words = (f"{name}:={value}" for name, value in arguments.items())
    launch = ros.run("ros2", "launch", "fleet_design", "sim.launch.py", *words)
    assert launch.popen.wait(170) == 0
    assert json.loads((tmp_path / "report.json").read_text())["success"]
    assert is_gone(launch)


@needs_launch
def test_nav2_launch_sends_goals_to_each_robot_s_nav2(ros, stage, files, tmp_path):
    pytest.importorskip("nav2_msgs")
    from nav2_server import Nav2Server

    ros.environment["ROS_HOME"] = str(tmp_path)
    server = stage.add("bt_navigator", Nav2Server, "/rover_1")
    stage.on_executor(stage.nodes[-1].create_timer, 0.05, lambda: server.step(0.5))
    mission = f"mission:={files['mission']}"
    launch = ros.run("ros2", "launch", "fleet_design", "nav2.launch.py", mission)
    wait_for(lambda: "Ready to execute" in launch.output, "the plan", 120)
    assert stage.finish().success
    assert [(2, 0)] in server.goals
    assert [(25, 0)] in server.goals
    assert len(list(tmp_path.glob("fleet_design/domain_*/dispatcher/*.json"))) == 2
    assert launch.stop(signal.SIGINT) == 0
