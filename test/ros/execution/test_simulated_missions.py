import json
import math

import pytest
from action_msgs.msg import GoalStatus
from geometry_msgs.msg import PoseStamped, Twist
from nav_msgs.msg import Odometry
from std_srvs.srv import Trigger
from visualization_msgs.msg import MarkerArray

from execution_support import drone, east_and_west, entry, outcomes, planned, rover
from fleet_design.model import Task
from fleet_design.ros.conversions import task_to_msg
from fleet_design.srv import ChangeTasks, SetFault
from ros_support import result_of, wait_for

MIXED = [[Task("a", (20, 0))], [1, Task("b", (0, 30))], [1, Task("c", (0, -30))]]


def odometry_of(ros, *names):
    return [ros.listen(Odometry, f"/{name}/odom", 10) for name in names]


def is_at_rest(odometry):
    linear = odometry[-1].twist.twist.linear
    return math.hypot(linear.x, linear.y, linear.z) < 0.1


def set_fault(ros, **fields):
    client = ros.client(SetFault, "/simulator/set_fault")
    return lambda: client.call_async(SetFault.Request(**fields))


def test_nothing_moves_until_asked_and_the_report_is_a_message_and_a_file(ros, stage, tmp_path):
    commands = ros.listen(Twist, "/rover_1/cmd_vel", 10)
    (odometry,) = odometry_of(ros, "rover_1")
    markers = ros.listen(MarkerArray, "/dispatcher/markers")
    site, plan = planned([[Task("t", (3, 0), release=6, service_time=2, deadline=9)]])
    stage.simulate(site, plan, report=str(tmp_path / "report.json"))
    wait_for(lambda: len(odometry) > 5 and ros.node.count_publishers("/rover_1/cmd_vel"))
    assert not commands
    assert stage.statuses[-1].state == "idle"

    result = stage.finish()
    assert result.success
    (task,), (robot,) = result.report.tasks, result.report.robots
    assert (task.state, task.planned_start, task.actual_start, task.deadline) == ("served", 6, 6, 9)
    assert robot.actual_end == pytest.approx(robot.planned_end, abs=4)
    assert robot.battery_left == pytest.approx(200 - robot.actual_end, abs=2)
    seen = {each.state for status in stage.statuses for each in status.robots}
    assert seen >= {"driving", "waiting", "serving", "returning"}
    report = json.loads((tmp_path / "report.json").read_text())
    assert (report["success"], report["tasks"][0]["actual_start"]) == (True, 6)
    wait_for(lambda: {"robots", "labels", "served"} <= {each.ns for each in markers[-1].markers})


def test_a_robot_lost_mid_tour_has_its_tasks_taken_over(ros, stage):
    stage.simulate(*east_and_west(), comeback_timeout=0.0)
    stage.at(8, set_fault(ros, robot="rover_1", silent=True))
    result = stage.finish()
    assert result.success, result.message
    assert outcomes(result.report)["e1"] == ("served", "rover_1")
    assert outcomes(result.report)["e2"] == ("served", "rover_2")
    assert entry(result.report.robots, "rover_1").detail == "no pose for 5 s"
    assert stage.trigger("/simulator/mishaps").success


def test_tasks_are_added_and_withdrawn_mid_mission(ros, stage):
    stage.simulate(*east_and_west())
    client = ros.client(ChangeTasks, "/dispatcher/change_tasks")

    def change(task, *withdraw):
        return client.call_async(ChangeTasks.Request(add=[task_to_msg(task)], withdraw=withdraw))

    assert result_of(change(Task("early", (1, 1)))).message == "no mission is running"
    bad = stage.at(1, lambda: change(Task("bad", (math.nan, 0))))
    good = stage.at(3, lambda: change(Task("new", (-6, 3)), "w2"))
    result = stage.finish()
    assert (result_of(bad()).success, result_of(good()).success) == (False, True)
    assert result.success
    assert outcomes(result.report)["new"] == ("served", "rover_2")
    assert result.report.summary == "4 of 4 tasks served on time, 1 withdrawn"


def test_cancelling_stops_every_robot_and_the_setpoints_go_on(ros, stage):
    stage.simulate(*planned(MIXED, [rover(), drone()]), **{"robots.drone_2.driver": "setpoint"})
    odometries = odometry_of(ros, "rover_1", "drone_1", "drone_2")
    setpoints = ros.listen(PoseStamped, "/drone_2/mavros/setpoint_position/local", 10)
    goals = []
    cancel = stage.at(10, lambda: (list(map(is_at_rest, odometries)), goals[0].cancel_goal_async()))
    wait_for(lambda: setpoints, "the stream that offboard mode needs first")
    stage.at(1, lambda: wait_for(lambda: goals))
    goals.append(stage.start())
    assert cancel()[0] == [False, False, False]

    ended = result_of(stage.on_executor(goals[0].get_result_async))
    assert (ended.status, ended.result.report.state) == (GoalStatus.STATUS_CANCELED, "cancelled")
    assert {task.state for task in ended.result.report.tasks} == {"pending"}
    count = len(setpoints)
    wait_for(lambda: all(map(is_at_rest, odometries)) and len(setpoints) > count + 10)
    assert setpoints[-1].pose.position.z >= 3
    assert all(each[-1].pose.pose.position.z > 2.9 for each in odometries[1:])


def test_a_mission_is_paused_and_resumed_and_a_second_goal_is_refused(ros, stage):
    stage.publish(*planned([[Task("t", (6, 0))]]))
    stage.simulator(stamped=True)
    (odometry,) = odometry_of(ros, "rover_1")
    assert not stage.statuses
    stage.dispatcher(**{"types.rover.stamped": True})
    pause = ros.client(Trigger, "/dispatcher/pause")
    paused = stage.at(2, lambda: pause.call_async(Trigger.Request()))
    goal = stage.start()
    assert result_of(paused()).success
    wait_for(lambda: stage.statuses[-1].state == "paused" and is_at_rest(odometry))
    assert 1 < odometry[-1].pose.pose.position.x < 5
    assert stage.finish().message == "A mission is under way already"
    assert stage.trigger("/dispatcher/resume").success
    assert stage.finish(goal).success


def test_a_finished_mission_is_repeated_only_on_starting_over(stage):
    tour = [[Task("t", (2, 0))]]
    stage.simulate(*planned(tour, [drone()]), **{"auto_execute": True, "aerial.driver": "setpoint"})
    wait_for(lambda: stage.statuses and stage.statuses[-1].state == "finished", timeout=150)
    assert stage.statuses[-1].tasks[0].state == "served"
    assert stage.finish().report.robots[0].distance < 0.5
    assert stage.finish(stage.start(start_over=True)).report.robots[0].distance > 8.5


def test_the_simulator_publishes_transforms_and_refuses_a_senseless_fault(ros, stage):
    transforms = ros.listen(pytest.importorskip("tf2_msgs.msg").TFMessage, "/tf", 10)
    stage.publish(*east_and_west())
    stage.simulator()
    first, second = wait_for(lambda: transforms and transforms[-1].transforms)
    assert (first.header.frame_id, first.child_frame_id) == ("map", "rover_1/base_link")
    assert first.transform.translation != second.transform.translation
    assert "is not one of rover_1, rover_2" in result_of(set_fault(ros, robot="x")()).message
    assert "delay" in result_of(set_fault(ros, robot="rover_1", delay=-1.0)()).message
