"""Work at stops, through the action `work`."""

import json
from functools import partial

import pytest
from rclpy.task import Future

pytest.importorskip("nav2_msgs")

from driver_bench import NAMESPACE, Bench
from nav2_server import Nav2Server, ScriptedServer

from execution_support import rover
from fleet_design.action import Work
from fleet_design.drivers.driver import Job
from ros_support import wait_for

PICK = Job("pickup", "box", (1, 2), "pick", {"height": 0.4}, seconds=0.2)


def working(stage, script=(), **options):
    serve = partial(ScriptedServer, action=Work, name="work", script=script, **options)
    return stage.add("worker", serve, NAMESPACE), Bench(stage, rover(), driver="velocity")


def test_a_robot_whose_stops_name_actions_needs_a_server(stage):
    server = stage.add("bt_navigator", Nav2Server, NAMESPACE)
    bench = Bench(stage, rover(), [server], driver="nav2", has_actions=True)
    wait_for(lambda: "no action server /robot/work" in bench.missing())


def test_only_a_goal_that_succeeds_is_done(stage):
    failures = ["retry", "impossible", "fault", "nonsense"]
    server, bench = working(
        stage, [Work.Result(failure=each, message="no box") for each in failures]
    )
    outcomes = [bench.begin(PICK._replace(attempt=n)).outcome() for n in range(1, 6)]
    assert [each.kind for each in outcomes] == ["retry", "impossible", "failed", "retry", "done"]
    assert outcomes[0].cause == "the action 'pick' failed: no box"
    last = server.goals[-1]
    assert (last.action, last.task, last.kind, last.attempt) == ("pick", "box", "pickup", 5)
    assert (json.loads(last.parameters), last.position.y) == ({"height": 0.4}, 2)


def test_work_that_outlasts_its_time_out_holds_the_robot_and_is_not_done_twice(stage):
    held = Future()
    server, bench = working(stage, [held], cancels=False)
    bench.begin(PICK)
    wait_for(lambda: server.goals)
    bench.stop()
    wait_for(lambda: bench.driver.is_stopping)
    stage.on_executor(held.set_result, None)
    wait_for(lambda: not bench.driver.is_stopping)
    assert bench.begin(PICK._replace(attempt=2)).outcome().kind == "done"
    assert len(server.goals) == 1


def test_the_example_server_works_refuses_and_is_cancelled(ros, stage):
    example = ros.start("fleet_design.ros.example_worker", "-r", f"__ns:={NAMESPACE}")
    bench = Bench(stage, rover(), driver="velocity")
    assert bench.begin(PICK).outcome().kind == "done"
    assert bench.begin(PICK._replace(action="juggle")).outcome().kind == "impossible"
    bench.begin(PICK._replace(subject="crate", seconds=3600))
    wait_for(lambda: "pick for crate, with {'height': 0.4}" in example.output)
    bench.stop()
    bench.let_pass(0.2)
    wait_for(lambda: not bench.driver.is_stopping)
    assert not bench.driver.fault
    assert example.stop() == 0
