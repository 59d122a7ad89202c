import math
from collections import Counter
from concurrent.futures import Future

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from execution_support import drone, east_and_west, entry, outcomes, planned, rover, run_until
from fleet_design import design
from fleet_design.model import InputError, Task
from fleet_design.simulation import Breakdown, Simulation
from support import mission


@pytest.mark.parametrize(
    ("fault", "cause"),
    [({"silent": True}, "no pose for 5 s"), ({"speed_factor": 0}, "it has not moved for 30 s")],
)
def test_the_tasks_of_a_lost_robot_are_taken_over(fault, cause):
    report = Simulation(*east_and_west(), [Breakdown(8.5, "rover_1", **fault)]).run()
    assert report.success
    assert outcomes(report)["e1"] == ("served", "rover_1")
    assert outcomes(report)["e2"] == ("served", "rover_2")
    assert (report.robots[0].state, report.robots[0].detail) == ("failed", cause)
    assert report.summary == "4 of 4 tasks served on time, lost rover_1"


def test_a_service_that_a_loss_cuts_short_does_not_count():
    tours = [[Task("a", (5, 0), service_time=3)], [Task("b", (-5, 0))]]
    simulation = Simulation(*planned(tours), [Breakdown(6.5, "rover_1", silent=True)])
    # Nor can the other robot serve it, with the disabled robot standing on the very spot.
    state, _ = outcomes(report := simulation.run())["a"]
    assert state == "failed"
    assert "rover_2 cannot reach a" in report.tasks[0].detail
    assert report.robots[1].state == "parked"


def test_a_slow_robot_hands_over_what_it_would_miss():
    tours = [[Task("near", (4, 0)), Task("far", (20, 4), deadline=60)], [Task("other", (0, 5))]]
    report = Simulation(*planned(tours), [Breakdown(0, "rover_1", speed_factor=0.2)]).run()
    assert report.success
    assert outcomes(report)["far"] == ("served", "rover_2")


def test_a_robot_that_is_slow_but_within_its_margin_is_left_alone():
    site, plan = planned([[Task("t", (20, 0), deadline=30)]], time_margin=0.5)
    report = Simulation(site, plan, [Breakdown(0, "rover_1", speed_factor=0.75)]).run()
    assert (report.success, report.replans) == (True, 0)


def test_what_cannot_be_in_time_is_served_late_after_what_still_can():
    tours = [[Task("lost", (10, 0), deadline=13), Task("saved", (-5, 0), deadline=30)]]
    simulation = Simulation(*planned(tours))
    simulation.manager.pause()
    run_until(simulation, 15)
    simulation.manager.resume()
    report = simulation.run()
    assert [task.state for task in report.tasks] == ["late", "served"]
    assert report.summary == "1 of 2 tasks served on time, 1 late"


def test_a_slow_robot_drops_tasks_to_get_home_on_its_battery():
    tours = [[Task("near", (5, 0)), Task("far", (30, 0))]]
    slow = Breakdown(0, "rover_1", speed_factor=0.5)
    simulation = Simulation(*planned(tours, [rover(battery=80)]), [slow])
    report = simulation.run()
    assert [task.state for task in report.tasks] == ["served", "failed"]
    assert "battery" in report.tasks[1].detail
    assert report.robots[0].state == "parked"
    assert simulation.world.robots["rover_1"].battery_left > 0


def test_a_task_that_was_given_up_is_served_after_all_if_its_robot_recovers():
    tours = [[Task("near", (25, 0)), Task("far", (40, 0))]]
    spell = [Breakdown(0, "rover_1", speed_factor=0.55), Breakdown(14, "rover_1")]
    simulation = Simulation(*planned(tours, [rover(battery=120)]), spell)
    run_until(simulation, 14)
    assert outcomes(simulation.manager.status())["far"] == ("failed", "")
    assert simulation.run().success


def test_a_task_that_no_working_robot_can_serve_fails_and_says_why():
    tours = [[Task("a", (5, 0))], [1, Task("roof", (0, 9), requirements="fly")]]
    site, plan = planned(tours, [rover(), drone(capabilities="fly")])
    report = Simulation(site, plan, [Breakdown(5, "drone_1", silent=True)]).run()
    assert (report.state, report.success) == ("finished", False)
    assert report.tasks[1].detail == "no working robot has the capabilities for it"


def test_the_mission_ends_when_every_robot_is_lost():
    losses = [Breakdown(2, name, silent=True) for name in ("rover_1", "rover_2")]
    report = Simulation(*east_and_west(), losses).run()
    assert {task.state for task in report.tasks} == {"failed"}


def test_a_uav_that_has_landed_takes_off_again_for_a_new_task():
    tours = [[Task("long", (30, 0))], [1, Task("short", (0, 3))]]
    simulation = Simulation(*planned(tours, [rover(), drone(capabilities="fly")]))
    run_until(simulation, 25)
    assert simulation.manager.status().robots[1].state == "parked"
    simulation.manager.change_tasks(add=[Task("new", (-8, 0), requirements="fly", deadline=40)])
    report = simulation.run()
    assert outcomes(report)["new"] == ("served", "drone_1")
    assert report.robots[1].position[2] < 0.1


def test_a_withdrawn_task_is_not_visited_and_the_other_tours_stay():
    simulation = Simulation(*east_and_west())
    run_until(simulation, 8.5)
    simulation.manager.change_tasks(withdraw=["e2"])
    report = simulation.run()
    assert report.success
    assert outcomes(report)["e2"] == ("withdrawn", "")
    assert outcomes(report)["w2"] == ("served", "rover_2")
    assert report.robots[0].distance < 15


def test_a_task_is_moved_by_withdrawing_and_adding_it():
    simulation = Simulation(*planned([[Task("t", (20, 0))]]))
    run_until(simulation, 2)
    simulation.manager.change_tasks(add=[Task("t", (2, 3))], withdraw=["t"])
    report = simulation.run()
    assert report.success
    assert report.robots[0].distance < 12


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"add": [Task("e2", (1, 1))]}, "e2"),
        ({"add": [Task("x", (math.nan, 1))]}, "position"),
        ({"withdraw": ["e2", "e1"]}, "task 'e1': has been served already"),
        ({"add": [Task("x", (1, 1))], "withdraw": ["y"]}, "task 'y': is not part of"),
    ],
)
def test_a_bad_change_changes_nothing(change, message):
    simulation = Simulation(*east_and_west())
    run_until(simulation, 9)
    before = simulation.manager.status()
    with pytest.raises(InputError, match=message):
        simulation.manager.change_tasks(**change)
    assert simulation.manager.status() == before


places = st.tuples(st.integers(-6, 6), st.integers(-6, 6)).map(lambda at: (3 * at[0], 3 * at[1]))


@settings(max_examples=15, phases=[Phase.generate])  # shrinking whole missions takes minutes
@given(
    st.lists(places.filter(any), min_size=4, max_size=9, unique=True),
    st.sampled_from([{"silent": True}, {"speed_factor": 0.6}]),
    st.integers(0, 30),
    st.integers(0, 30),
    st.sampled_from([0, 1, 8]),
)
def test_no_task_is_lost_or_served_twice(positions, fault, fault_at, change_at, planning_time):
    """Even when new plans take so long that they are out of date as they arrive."""
    *tasks, extra = (
        Task(f"t{n}", at, deadline=40 + 10 * n, service_time=n % 3)
        for n, at in enumerate(positions)
    )
    site = mission(tasks, [rover(battery=150, max_count=2), drone(battery=60, max_count=1)])
    plan = design(site, iterations=50, threads=1, time_margin=0.3)
    simulation = Simulation(site, plan, [Breakdown(fault_at, plan.robots[0].name, **fault)])
    control, world, held = simulation.manager, simulation.world, []
    served = {}
    while control.is_active:
        if abs(world.time - change_at) < 0.05:
            control.change_tasks(add=[extra])
        simulation.step()
        if (new_plan := control.policy.pending) and not held:
            held = [world.time + planning_time, new_plan]
            control.policy.pending = Delayed()
        if held and world.time >= held[0]:
            control.policy.pending = held.pop()
            held.clear()
            simulation.step()

        holders = Counter(each.task for robot in control.robots.values() for each in robot.stops)
        assert all(count == 1 for task, count in holders.items() if task)
        for task in control.ledger.entries.values():
            if task.actual_start is not None and served.setdefault(task.id, task) is task:
                assert control.ledger.tasks[task.id] not in holders
            assert served.get(task.id, task) == task

    report = control.status()
    assert {task.state for task in report.tasks} <= {"served", "late", "failed"}
    assert all(task.detail for task in report.tasks if task.state != "served")
    for robot in report.robots[1:]:
        assert entry(report.robots, robot.name).state == "parked"
        assert world.robots[robot.name].battery_left > 0


class Delayed(Future):
    """A plan that is still being made, and for which the world does not wait."""

    def result(self, timeout=None):
        return None
