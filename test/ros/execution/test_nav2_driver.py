"""The nav2 driver by itself, against scripted servers on Nav2's interfaces."""

import json
import math
from functools import partial
from pathlib import Path

import pytest
from ament_index_python import get_package_share_directory
from rclpy.task import Future

pytest.importorskip("nav2_msgs")

from driver_bench import NAMESPACE, Bench
from nav2_msgs import action as actions
from nav2_msgs.msg import SpeedLimit
from nav2_server import REJECT, Nav2Server, ScriptedServer

from execution_support import rover
from fleet_design.drivers.driver import Job
from fleet_design.drivers.kinematics import Pose
from layout_support import FORK
from ros_support import wait_for

JAZZY = {  # as rosidl hashes the definitions of navigation2 1.3.13
    "NavigateToPose": "a56dba8a3234a1215e610180dc703ae25bbf406dded8b54887891c9732857eab",
    "NavigateThroughPoses": "4e680a34fd27772095da6ffdb32ae348adbc3d948248d38cf8d5ca3fc7a3a6c4",
    "DockRobot": "d4398769495d327a0cba210e3cf1055ac742ec8a3eccc683f88b1c730b1d6405",
    "UndockRobot": "fe446bf5f84bbdc08b5a1123365e3c9b1e522e50a412d64c36995f808df915a2",
}
DOCK, UNDOCK = Job("dock", "c", (0, 0)), Job("undock", "c", (0, 0))
Docked, Undocked = actions.DockRobot.Result, actions.UndockRobot.Result


def robot(stage, script=(), *, at=(0, 0), tf=True, kind=None, **keys):
    serve = partial(Nav2Server, script=script, at=at, tf=tf)
    server = stage.add("bt_navigator", serve, NAMESPACE)
    keys |= {"driver": "nav2", "timeout": 3600.0}
    return server, Bench(stage, kind or rover(), [server], **keys)


def docking(stage, docks=(), undocks=()):
    def serve(node):
        dock = ScriptedServer(node, actions.DockRobot, "dock_robot", docks)
        return dock, ScriptedServer(node, actions.UndockRobot, "undock_robot", undocks)

    servers = stage.add("docking_server", serve, NAMESPACE)
    return *servers, robot(stage, bays={"c": [(0, 0), (0, 2)]})[1].ready()


@pytest.mark.parametrize("action", JAZZY)
def test_the_test_interfaces_are_those_of_jazzy_on_the_wire(action):
    share = Path(get_package_share_directory("nav2_msgs"))
    if "For tests only" not in (share / "package.xml").read_text():
        pytest.skip("the real nav2_msgs is installed")
    hashes = json.loads((share / "action" / f"{action}.json").read_text())["type_hashes"]
    expected = {"type_name": f"nav2_msgs/action/{action}", "hash_string": f"RIHS01_{JAZZY[action]}"}
    assert expected in hashes


@pytest.mark.parametrize("through_poses", [False, True])
def test_it_goes_only_as_far_as_traffic_allows(stage, through_poses):
    server, bench = robot(stage, through_poses=through_poses)
    limit = 0.0
    bench.clear = lambda: max(0.0, limit - sum(bench.driver.sample.pose[:2]))
    bench.ready().go((0, 0), (3, 0), (3, 3)).let_pass(2)
    assert not server.goals
    for limit, place in ((2.0, (2, 0)), (3.0, (3, 0)), (4.0, (3, 1))):
        wait_for(lambda end=place: server.position == end, f"the robot to go {limit} m")
        bench.let_pass(2)
        assert server.position == place
    limit = math.inf
    assert bench.outcome().kind == "arrived"
    assert [goal[-1] for goal in server.goals] == [(2, 0), (3, 0), (3, 1), (3, 3)]


def test_a_limit_that_moves_on_does_not_stop_the_robot(stage):
    server, bench = robot(stage)
    bench.clear = 4.0
    assert bench.ready().go((0, 0), (12, 0)).outcome().kind == "arrived"
    assert (server.position, server.cancelled) == ((12, 0), 0)
    assert 3 <= len(server.goals) <= 10


def test_a_forklift_is_sent_to_one_corner_at_a_time_and_through_a_curve(stage):
    server, bench = robot(stage, kind=FORK)
    assert bench.ready().go((0, 0), (4, 0), (4, 2), (4.01, 3), (0, 3)).outcome().kind == "arrived"
    assert list(dict.fromkeys(goal[-1] for goal in server.goals)) == [(4, 0), (4.01, 3), (0, 3)]
    assert server.cancelled == 0


def test_a_fast_robot_is_not_turned_back_for_a_pose_that_it_has_passed(stage):
    """At 2 m/s it is 2 m past the first corner when Nav2 looks."""
    server, bench = robot(stage)
    server.speed = 2.0
    assert bench.ready().go((0, 0), (4, 0), (4, 8), (9, 8)).outcome().kind == "arrived"
    assert server.goals == [[(4, 0), (4, 8), (9, 8)], [(4, 8), (9, 8)], [(9, 8)]]


@pytest.mark.parametrize("tf", [True, False])
def test_goals_and_poses_are_both_in_the_robot_s_own_frame(stage, tf):
    server, bench = robot(stage, tf=tf, origin=Pose(10, 0, 0, math.pi / 2))
    assert bench.ready().go((10, 0), (10, 2)).outcome().kind == "arrived"
    assert server.goals == [[(2, 0)]]
    wait_for(lambda: bench.driver.sample.pose[:2] == pytest.approx((10, 2)))


def test_it_has_a_pose_without_a_goal(stage):
    server, bench = robot(stage, at=(3, 4))
    wait_for(lambda: bench.driver.sample and bench.driver.sample.pose[:2] == (3, 4))
    server.position = 5, 6  # someone has pushed it
    wait_for(lambda: bench.driver.sample.pose[:2] == (5, 6))
    assert not server.goals


def test_the_end_of_a_goal_says_whether_the_robot_or_the_stop_is_at_fault(stage):
    own = [REJECT, 0, 101, 107, 201, 205, 9000, 9001, 9002, 9003, 9100, 9101, 9102, 9103]
    of_the_stop = [100, 103, 104, 105, 106, 200, 204, 206, 208, 300, 308]
    _, bench = robot(stage, own + of_the_stop, retries=0)
    bench.ready()
    kinds, causes = zip(
        *(bench.go((0, 0), (5, 0)).outcome() for _ in own + of_the_stop), strict=True
    )
    assert len({cause.partition(": ")[2] for cause in causes[len(own) :]}) == len(of_the_stop) - 2
    assert not any("log" in cause for cause in causes)
    assert list(kinds) == ["failed"] * len(own) + ["unreachable"] * len(of_the_stop)


def test_feedback_does_not_wake_the_executor(stage):
    """Nav2 sends a hundred a second, and each waking costs as much as a control step."""
    _, bench = robot(stage)
    assert bench.ready().go((0, 0), (3, 0)).outcome().kind == "arrived"
    node = bench.driver.node
    feedback = [each for each in node.subscriptions if each.topic_name.endswith("/feedback")]
    assert node.count_subscribers(f"{NAMESPACE}/navigate_through_poses/_action/feedback") == 1
    assert feedback and not any(each.callback_group.can_execute(each) for each in feedback)


def limited(stage):
    """At 1 m/s, but for 0.4 m/s from x = 6 to x = 9."""
    server, bench = robot(stage, has_speed_limits=True)
    bench.ready()
    wait_for(lambda: bench.driver.node.count_subscribers(f"{NAMESPACE}/speed_limit") == 2)

    def limit(start, end):
        return 0.4 if 6 < (start[0] + end[0]) / 2 < 9 else 1.0

    return server, bench, partial(bench.go, (0, 0), (6, 0), (9, 0), (15, 0), limit=limit)


def test_a_lane_s_speed_limit_is_set_before_it_and_lifted_after(stage):
    server, _, go = limited(stage)
    assert go().outcome().kind == "arrived"
    speeds = {x: speed for (x, _), speed in zip(server.track, server.speeds, strict=True)}
    assert {speed for x, speed in speeds.items() if 6 <= x <= 9} == {0.4}
    assert {speed for x, speed in speeds.items() if 0 < x < 4 or x > 11} == {1.0}
    assert [each.speed_limit for each in server.limits] == [0.4, 0]


@pytest.mark.parametrize(("percent", "sent"), [(30, [30]), (80, [80, 0.4, 80])])
def test_the_limit_of_nav2_s_own_speed_filter_is_never_raised(stage, percent, sent):
    server, bench, go = limited(stage)
    theirs = stage.add(
        "costmap", lambda node: node.create_publisher(SpeedLimit, "speed_limit", 10), NAMESPACE
    )
    wait_for(lambda: theirs.get_subscription_count() == 2)
    theirs.publish(SpeedLimit(percentage=True, speed_limit=float(percent)))
    wait_for(lambda: server.limits)
    bench.let_pass(1)
    assert go().outcome().kind == "arrived"
    assert [each.speed_limit for each in server.limits] == sent
    assert server.limits[-1].percentage


def test_a_robot_that_charges_needs_a_docking_server(stage):
    _, bench = robot(stage, bays={"c": [(0, 0)]}, has_charges=True)
    wait_for(lambda: "no action server /robot/dock_robot: set `docking`" in bench.missing())


def test_each_bay_is_a_dock_and_standing_by_does_not_undock(stage):
    dock, undock, bench = docking(stage)
    assert bench.begin(DOCK).outcome().kind == "done"
    bench.let_pass(1)
    assert not undock.goals
    assert bench.begin(UNDOCK).outcome().kind == "done"
    assert bench.begin(DOCK._replace(place=(0, 2))).outcome().kind == "done"
    assert [(goal.use_dock_id, goal.dock_id) for goal in dock.goals] == [(True, "c"), (True, "c_2")]
    assert len(undock.goals) == 1


def test_a_docking_that_is_aborted_is_never_taken_for_done(stage):
    """The first result is an empty one, whose `success` is true."""
    *_, bench = docking(
        stage, [Docked(), *(Docked(success=False, error_code=c) for c in (904, 901))]
    )
    outcomes = [bench.begin(DOCK).outcome() for _ in range(3)]
    assert [outcome.kind for outcome in outcomes] == ["retry", "retry", "impossible"]
    assert outcomes[1].cause.endswith("failed for 'c' with code 904: it did not find the dock")


def test_a_robot_that_is_not_docked_has_undocked(stage):
    no_type, stuck = (Undocked(success=False, error_code=code) for code in (902, 905))
    *_, bench = docking(stage, undocks=[Undocked(), no_type, stuck, no_type])
    kinds = [bench.begin(job).outcome().kind for job in (UNDOCK, UNDOCK, DOCK, UNDOCK, UNDOCK)]
    assert kinds == ["done", "done", "done", "retry", "impossible"]


def test_a_pause_halts_docking_and_it_starts_again(stage):
    held = Future()
    dock, _, bench = docking(stage, [held])
    bench.begin(DOCK)
    wait_for(lambda: dock.goals)
    stage.on_executor(bench.driver.pause)
    wait_for(lambda: dock.running.is_cancel_requested)
    stage.on_executor(held.set_result, None)
    bench.let_pass(1)
    stage.on_executor(bench.driver.resume)
    assert (bench.outcome().kind, len(dock.goals)) == ("done", 2)
