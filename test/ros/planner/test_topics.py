from dataclasses import replace

from diagnostic_msgs.msg import DiagnosticStatus
from std_msgs.msg import Header

import support
from fleet_design import design, save_mission, save_plan
from fleet_design.msg import TaskArray
from fleet_design.ros.conversions import catalogue_to_msg, task_to_msg
from planner_support import ENDLESS, VOLATILE, Planner, hard, publish_mission, publish_tasks, row
from ros_support import PATIENCE, wait_for


def tasks_of(mission, **header):
    return TaskArray(header=Header(**header), tasks=[task_to_msg(task) for task in mission.tasks])


def test_each_new_input_from_a_volatile_publisher_starts_a_design(ros):
    planner = Planner(ros)
    tasks = publish_mission(ros, row(2), VOLATILE)
    planner.plan_that_serves(2)
    tasks.publish(tasks_of(row(3)))
    planner.plan_that_serves(3)

    tasks.publish(tasks_of(row(3), stamp=ros.node.get_clock().now().to_msg()))  # no news
    # Topics and services keep no order between them, so see it delivered, and then dealt with.
    assert tasks.wait_for_all_acked()
    assert not planner.design(row(1), solver="none").success
    planner.design(row(1))
    planner.plan_that_serves(1)
    tasks.publish(tasks_of(row(3)))  # news, now that another plan is out
    planner.plan_that_serves(3)

    ros.publish("/fleet_design/catalogue", catalogue_to_msg(row(0, budget=0)))
    planner.plan_that_serves(0)
    assert [plan.served for plan in planner.plans] == [2, 3, 1, 3, 0]


def test_a_bad_input_shows_in_the_diagnostics_and_leaves_the_last_plan(ros):
    tasks = publish_mission(ros, row(2))
    planner = Planner(ros)
    planner.plan_that_serves(2)

    tasks.publish(tasks_of(row(3), frame_id="odom"))
    assert planner.status_with("'odom' is not the map's frame").level == DiagnosticStatus.ERROR
    tasks.publish(TaskArray(tasks=tasks_of(row(1)).tasks * 2))
    planner.status_with("is a duplicate")

    tasks.publish(tasks_of(row(4)))
    planner.plan_that_serves(4)
    assert planner.status_with("Served 4 of 4").level == DiagnosticStatus.OK
    assert [plan.served for plan in planner.plans] == [2, 4]


def test_new_inputs_end_the_design_of_the_old_ones_unpublished(ros):
    tasks = publish_mission(ros, hard())
    planner = Planner(ros, iterations=0, max_running_requests=1, **ENDLESS)
    planner.status_with("Solving")
    tasks.publish(TaskArray())
    planner.plan_that_serves(0)
    assert len(planner.plans) == 1


def test_a_restarted_planner_picks_up_latched_inputs(ros):
    publish_mission(ros, row(3))
    first = Planner(ros)
    before = first.plan_that_serves(3)
    first.process.crash()

    second = Planner(ros)
    wait_for(lambda: second.plans and second.plans[-1].header != before.header, "a new plan")
    assert second.plans[-1].robots == before.robots


def test_a_mission_file_is_planned_at_start_up_and_topics_replace_its_parts(ros, tmp_path):
    wall = support.grid("..... ..#.. ..#..", origin=(-0.5, -0.5))
    mission = support.mission([(4, 0)], map=wall)
    save_mission(mission, tmp_path / "mission.yaml")
    planner = Planner(ros, mission=tmp_path / "mission.yaml", time_margin=0.5)
    plan = planner.plan_that_serves(1)
    assert plan.time_margin == 0.5
    assert plan.robots[0].duration > 1.5 * 8  # around the wall

    publish_tasks(ros, replace(mission, tasks=row(4).tasks))
    (unserved,) = planner.plan_that_serves(3).unserved
    assert (unserved.task, unserved.reason) == ("t2", "unreachable")


def test_a_saved_plan_is_published_until_an_input_changes(ros, tmp_path):
    save_mission(row(3), tmp_path / "mission.yaml")
    save_plan(design(row(3), iterations=20, time_margin=0.375), tmp_path / "plan.json")
    planner = Planner(ros, mission=tmp_path / "mission.yaml", plan=tmp_path / "plan.json")
    planner.status_with("Served 3 of 3")

    publish_tasks(ros, row(2))
    planner.plan_that_serves(2)
    assert [(plan.served, plan.time_margin) for plan in planner.plans] == [(3, 0.375), (2, 0)]


def test_a_saved_plan_of_another_mission_ends_the_planner(ros, tmp_path):
    save_mission(row(2), mission := tmp_path / "mission.yaml")
    save_plan(design(row(3), iterations=20), plan := tmp_path / "plan.json")
    process = Planner(ros, mission=mission, plan=plan).process
    assert process.popen.wait(PATIENCE) == 2
    assert f"{plan}: " in process.output
