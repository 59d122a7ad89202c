"""The nav2 driver against a scripted server, on a clock that runs about 20 times too fast."""

from functools import partial

import pytest
from action_msgs.srv import CancelGoal
from rclpy.time import Time
from rosgraph_msgs.msg import Clock

pytest.importorskip("nav2_msgs")

from nav2_msgs.action import DockRobot, UndockRobot
from nav2_server import BLOCKED, FALL_SILENT, REJECT, STOP_SHORT, Nav2Server, ScriptedServer

from execution_support import east_and_west, entry, outcomes, planned, rover, shift, transport
from fleet_design.action import Work
from fleet_design.formats import load_graph
from fleet_design.formats.layouts.graphml import save_graphml
from fleet_design.model import Charger, Lane, SiteGraph, Task
from fleet_design.travel import deploy
from ros_support import result_of, wait_for
from support import grid

ROVERS = [rover(battery=1e6)]
NEVER = 3600.0


@pytest.fixture
def nav2(ros, stage):
    """Gives a function that starts a dispatcher, and a server for each script, in robot order."""
    clock, ticks = ros.node.create_publisher(Clock, "/clock", 1), iter(range(1, 10**9))
    servers = []

    def tick():
        for server in servers:
            server.step(0.2)
        clock.publish(Clock(clock=Time(seconds=0.2 * next(ticks)).to_msg()))

    timer = ros.node.create_timer(0.01, tick)

    def start(*scripts, mission=None, active=True, server=None, **parameters):
        mission = mission or east_and_west(ROVERS)
        stage.publish(*mission)
        serve = partial(Nav2Server, active=active, **server or {})
        for script, (name, spot) in zip(scripts, deploy(*mission).spots.items(), strict=False):
            set_up = partial(serve, script=script, at=tuple(spot.start))
            servers.append(stage.add("bt_navigator", set_up, f"/site/{name}"))
        links = {"driver": "nav2", "namespace": "site/{robot}"}
        usual = {f"ground.{key}": value for key, value in links.items()}
        stage.dispatcher(**usual | {"lost_timeout": NEVER, "comeback_timeout": 0.0} | parameters)
        return servers

    yield start
    timer.cancel()


def test_each_stop_gets_a_goal_and_passing_trouble_is_retried(stage, nav2, caplog):
    east, west = nav2([], [REJECT, 105])
    result = stage.finish()
    assert (result.success, result.report.replans) == (True, 0)
    assert east.goals.index([(5, 0)]) < east.goals.index([(10, 0)])
    assert west.goals.index([(-10, 0)]) >= 3
    assert "code 105: the robot made no progress; trying again" in caplog.text


def test_by_default_it_follows_the_planned_leg(stage, nav2, caplog):
    wall = grid("....... ...#... ...#... ...#... ...#...")
    mission = planned([[Task("t", (5.5, 1))]], ROVERS, depot=(1.5, 1), map=wall)
    (server,) = nav2([], mission=mission, server={"strays": True})
    assert stage.finish().success
    assert (5.5, 1) in server.track
    assert max(y for *corners, _ in server.goals for _, y in corners) > 4.2
    assert "through_poses" not in caplog.text


@pytest.mark.parametrize(
    ("has_it", "parameters", "warning"),
    [
        (True, {}, None),
        (True, {"ground.through_poses": False}, "With through_poses false, Nav2 may take rover_1"),
        (False, {}, "no action server /site/rover_1/navigate_through_poses, so Nav2 takes its own"),
    ],
)
def test_it_leaves_the_cleared_way_only_after_a_warning(
    stage, nav2, caplog, has_it, parameters, warning
):
    east, _ = nav2([], [], server={"through_poses": has_it, "strays": True}, **parameters)
    assert stage.finish().success
    assert (max(y for _, y in east.track) > east.track[0][1] + 1) == bool(warning)
    assert warning in caplog.text if warning else "through_poses" not in caplog.text


def test_ready_is_said_only_once_the_robots_are(nav2, caplog):
    caplog.set_level("INFO")
    servers = nav2([], [], active=False)
    wait_for(lambda: "rover_2: /site/rover_2/bt_navigator is inactive" in caplog.text)
    assert "Ready to execute" not in caplog.text
    for server in servers:
        server.is_active = True
    wait_for(lambda: "Ready to execute a plan for rover_1, rover_2" in caplog.text)


def test_a_lane_s_speed_limit_reaches_nav2(stage, nav2, tmp_path):
    lanes = Lane("a", "b", speed_limit=0.5), Lane("b", "a")
    save_graphml(SiteGraph({"a": (0, 0), "b": (12, 0)}, lanes), path := tmp_path / "lanes.graphml")
    graph = load_graph(path)
    (server,) = nav2([], mission=planned([[Task("t", (12, 0))]], ROVERS, graph=graph))
    assert stage.finish().success
    assert (server.limits[0].speed_limit, server.limits[-1].speed_limit) == (0.5, 0)


def test_absent_and_inactive_servers_are_named_and_nothing_starts(stage, nav2):
    (server,) = nav2([], active=False, ready_timeout=0.5)
    expected = [
        "Not ready after 0.5 s:",
        "rover_1: /site/rover_1/bt_navigator is inactive, not active",
        "rover_2: no action server /site/rover_2/navigate_through_poses: is Nav2 running there?",
    ]
    # On a busy machine, discovery may outlast the first attempts.
    wait_for(lambda: stage.finish().message.splitlines() == expected, "the refusal")
    assert not server.goals


def test_it_waits_for_nav2_to_become_active(stage, nav2):
    servers = nav2([], [], active=False)
    goal = stage.start()
    wait_for(lambda: sum(status.state == "starting" for status in stage.statuses) > 3)
    assert not any(server.goals for server in servers)
    for server in servers:
        server.is_active = True
    assert stage.finish(goal).success


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ([REJECT] * 3, "Nav2 rejected the goal, as it does while not active"),
        ([205] * 3, "Nav2 aborted with code 205: the robot stands in an obstacle"),
        ([201], "Nav2 aborted with code 201: its planner plugin is invalid"),
    ],
)
def test_a_robot_whose_goals_keep_failing_is_replaced(stage, nav2, script, cause):
    east, _ = nav2(script, [])
    result = stage.finish()
    assert entry(result.report.robots, "rover_1").detail == cause
    assert outcomes(result.report)["e2"] == ("served", "rover_2")
    assert len(east.track) == 1


@pytest.mark.parametrize("script", [[204], [208] * 3, [STOP_SHORT] * 2])
def test_a_stop_that_one_robot_does_not_reach_goes_to_another(stage, nav2, script):
    """With STOP_SHORT, Nav2 reports success while the robot is elsewhere."""
    east, _ = nav2(script, [])
    result = stage.finish()
    assert result.success
    assert outcomes(result.report)["e1"] == ("served", "rover_2")
    assert entry(result.report.robots, "rover_1").state == "parked"
    assert east.goals.count([(5, 0)]) >= len(script)


def test_a_server_that_vanishes_is_told_from_a_goal_that_someone_cancels(ros, stage, nav2):
    east, west = nav2([BLOCKED], [BLOCKED])
    goal = stage.start()
    wait_for(lambda: east.running and west.running)
    cancel_all = ros.client(CancelGoal, "/site/rover_2/navigate_through_poses/_action/cancel_goal")
    wait_for(lambda: result_of(cancel_all.call_async(CancelGoal.Request())).goals_canceling)
    wait_for(lambda: stage.statuses[-1].robots[1].state == "failed" and east.running)
    stage.on_executor(east.vanish)
    result = stage.finish(goal)
    assert [robot.detail for robot in result.report.robots] == [
        "Nav2 has vanished: /site/rover_1/navigate_through_poses is gone",
        "someone else cancelled its Nav2 goal",
    ]
    assert {task.state for task in result.report.tasks} == {"failed"}


def test_a_server_that_falls_silent_is_given_up_and_its_goal_cancelled(stage, nav2):
    mission = planned([[Task("t", (5, 0))]], ROVERS)
    (server,) = nav2([FALL_SILENT], mission=mission, lost_timeout=10.0)
    assert stage.finish().report.robots[0].detail.startswith("Nav2 has vanished: no ")
    wait_for(lambda: server.cancelled == 1)


def test_a_blocked_robot_is_left_to_nav2_for_as_long_as_its_recoveries_take(stage, nav2):
    """With the default stall_timeout of 30 s."""
    (server,) = nav2([BLOCKED], mission=planned([[Task("t", (5, 0))]], ROVERS))
    seen = stage.at(140, lambda: (stage.statuses[-1].robots[0], server.free()))
    assert stage.finish().success
    robot, _ = seen()
    assert (robot.state, len(server.goals[0])) == ("driving", 1)
    assert "Nav2 is recovering" in robot.detail


def test_pausing_and_cancelling_cancel_every_goal(stage, nav2):
    servers = nav2([BLOCKED] * 2, [BLOCKED] * 2)
    goal = stage.start()
    for count, service in enumerate(("pause", "cancel"), 1):
        wait_for(lambda: all(server.running for server in servers))
        assert stage.trigger(f"/dispatcher/{service}").success
        wait_for(lambda n=count: all(server.cancelled == n for server in servers))
        assert stage.trigger("/dispatcher/resume").success == (service == "pause")
    assert stage.finish(goal).report.state == "cancelled"


def test_a_shift_works_at_stops_and_docks_to_charge_after_a_failure_of_each(stage, nav2):
    def serve(node):
        return (
            ScriptedServer(node, Work, "work", [Work.Result(message="no box")]),
            ScriptedServer(node, DockRobot, "dock_robot", [DockRobot.Result(error_code=904)]),
            ScriptedServer(node, UndockRobot, "undock_robot"),
        )

    tasks = [
        transport("a", (2, 0), (20, 0), {"action": "pick"}, action="drop"),
        Task("b", (22, 20)),
    ]
    tug = rover(battery=80, charge_time=20, idle_drain=0)
    work, dock, undock = stage.add("servers", serve, "/site/rover_1")
    nav2([], mission=shift(tasks, ["+a a c:10 b"], [tug], chargers=[Charger("c", (22, 0))]))
    result = stage.finish()
    assert result.success, result.message
    attempts = [(goal.action, goal.attempt) for goal in work.goals]
    assert attempts == [("pick", 1), ("pick", 2), ("drop", 1)]
    assert ([goal.dock_id for goal in dock.goals], len(undock.goals)) == (["c", "c"], 1)
