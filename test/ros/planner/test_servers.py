import math

from action_msgs.msg import GoalStatus
from diagnostic_msgs.msg import DiagnosticStatus
from geometry_msgs.msg import Point

import support
from fleet_design import check, design
from fleet_design.model import Task
from fleet_design.msg import Charger, Flow, Place, PlannedMission, RobotCatalogue, RobotType
from fleet_design.ros.conversions import plan_from_msg, planned_mission_from_msg
from fleet_design.srv import DesignFleet
from planner_support import ENDLESS, Planner, hard, request, row
from ros_support import result_of, wait_for


def test_the_service_gives_the_plan_that_the_library_gives(ros):
    planner = Planner(ros, seed=1)
    answer = planner.design(hard(), iterations=300, seed=7, time_margin=0.25)
    expected = design(hard(), iterations=300, seed=7, time_margin=0.25, threads=1)
    assert answer.success
    assert answer.message.startswith(f"Served {expected.served} of 60 tasks")
    assert plan_from_msg(answer.plan) == expected
    assert planner.plan_that_serves(expected.served) == answer.plan

    owned = support.robot_type(owned=1, operating_cost=0.5)
    plan = planner.design(row(3, robot_types=[owned])).plan
    assert (plan.cost, plan.bound) == (3, 3)  # nothing to buy, and 6 s of tour at 0.5


def test_a_bad_request_gets_its_cause_and_leaves_the_last_plan(ros):
    planner = Planner(ros)
    planner.design(row(2))
    nan, twice, elsewhere = request(row(3)), request(row(3)), request(row(3))
    nan.tasks[0].position.x = math.nan
    twice.tasks[1].id = "t1"
    elsewhere.catalogue.header.frame_id = "odom"
    for bad, cause in [
        (nan, "task 't1', position: x must be a number"),
        (twice, "task 't1', id: is a duplicate"),
        (elsewhere, "'odom' is not the map's frame"),
        (type(nan)(), "budget: is missing"),
        (request(row(3), time_limit=math.inf), "time_limit"),
        (request(row(3), time_margin=-0.5), "time_margin"),
        (request(row(3), solver="magic"), "'magic' is not one of lns"),
    ]:
        answer = planner.call(bad)
        assert not answer.success
        assert cause in answer.message

    status, result = planner.optimize(row(3), seed=-2).outcome()
    assert (status, result.success) == (GoalStatus.STATUS_ABORTED, False)
    assert result.message.startswith("seed: ")
    assert planner.status_with("seed: ").level == DiagnosticStatus.WARN
    planner.plan_that_serves(2)

    assert planner.design(row(1)).success
    planner.plan_that_serves(1)
    assert [plan.served for plan in planner.plans] == [2, 1]


def test_cancelling_returns_and_publishes_the_best_plan_so_far(ros):
    planner = Planner(ros)
    goal = planner.optimize(hard(), **ENDLESS)
    shown = wait_for(lambda: [each for each in goal.feedback if each.plan.served], "feedback")[-1]
    status, result = goal.cancel()
    assert (status, result.success) == (GoalStatus.STATUS_CANCELED, True)
    assert 0 <= shown.progress < 1
    assert result.plan.reward >= shown.plan.reward
    assert not check(hard(), plan_from_msg(shown.plan))
    assert planner.plan_that_serves(result.plan.served) == result.plan


def test_it_answers_while_it_solves_and_an_older_result_never_replaces_a_newer(ros):
    planner = Planner(ros)
    older = planner.optimize(hard(), **ENDLESS)
    planner.status_with("Solving", running=1)
    status, newer = planner.optimize(row(2)).outcome()
    assert (status, newer.plan.served) == (GoalStatus.STATUS_SUCCEEDED, 2)
    planner.plan_that_serves(2)

    assert older.cancel()[1].plan.served > 2
    planner.design(row(1))
    planner.plan_that_serves(1)
    assert [plan.served for plan in planner.plans] == [2, 1]


def test_each_request_of_a_burst_gets_its_own_answer(ros):
    planner = Planner(ros)
    sizes = range(1, 31)
    calls = [planner.service.call_async(request(row(size))) for size in sizes]
    assert [result_of(call).plan.served for call in calls] == list(sizes)
    planner.plan_that_serves(30)


def test_past_the_limit_of_the_queue_requests_are_refused_at_once(ros):
    planner = Planner(ros, max_running_requests=1, max_queued_requests=2)
    running = planner.optimize(hard(), **ENDLESS)
    dropped = planner.optimize(hard(), **ENDLESS)
    queued = planner.service.call_async(request(row(2)))
    planner.status_with(running=1, queued=2)

    refused = planner.design(row(1))
    assert not refused.success
    assert "busy" in refused.message
    assert "max_queued_requests" in refused.message

    status, result = dropped.cancel()
    assert (status, result.success) == (GoalStatus.STATUS_CANCELED, False)
    assert result.message == "cancelled while it was queued"
    assert not queued.done()
    running.cancel()
    assert result_of(queued).plan.served == 2


def test_a_call_with_a_flow_and_a_charger_is_answered(ros):
    """Six loads of 40 s there and back are too much for one battery of 100 s."""
    tug = RobotType(
        name="tug", cost=10.0, speed=1.0, battery=100.0, charge_time=20.0, idle_drain=0.0
    )
    places = [Place(name="in", position=Point(x=1.0)), Place(name="out", position=Point(x=21.0))]
    catalogue = RobotCatalogue(robot_types=[tug], budget=15.0, shift=700.0, places=places)
    catalogue.chargers = [Charger(id="c", place="in", cost=4.0)]
    flow = Flow(origin_place="in", destination_place="out", per_hour=36.0, within=100.0)
    planner = Planner(ros)
    planned = ros.listen(PlannedMission, "/fleet_design/planned_mission")
    answer = planner.call(DesignFleet.Request(catalogue=catalogue, flows=[flow]))
    assert answer.success, answer.message
    assert (answer.plan.served, answer.plan.cost) == (6, 14)
    assert [(each.charger, each.slots) for each in answer.plan.chargers] == [("c", 1)]
    (robot,) = answer.plan.robots
    assert {stop.kind for stop in robot.stops} == {"pickup", "task", "charge"}
    mission, plan = planned_mission_from_msg(wait_for(lambda: planned)[0])
    assert plan.robots[0].tasks == tuple(f"in_out_{number}" for number in range(1, 7))
    assert not check(mission, plan)


def test_a_verified_plan_promises_only_what_a_run_bears_out(ros):
    """At full speed from the first instant, a robot would just reach the second task in time."""
    tasks = [Task("near", (1, 0)), Task("tight", (10, 0), deadline=10)]
    planner = Planner(ros, verify=True)
    mission = support.mission(tasks)
    assert planner.design(mission, verify=[False]).plan.served == 2
    answer = planner.design(mission)
    assert answer.success, answer.message
    assert "traffic" in answer.message.lower()
    assert [each.task for each in answer.plan.unserved] == ["tight"]
