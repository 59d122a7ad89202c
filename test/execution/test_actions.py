"""Work at stops that the driver does, and that may fail."""

import pytest

from execution_support import assert_flawless, entry, outcomes, run_until, shift, transport
from fleet_design.drivers.driver import Outcome
from fleet_design.model import Task
from fleet_design.simulation import Breakdown, Simulation

PALLET = transport(
    "a", (5, 0), (5, 8), pickup={"action": "pick", "parameters": {"height": 0.2}}, action="drop"
)
RETRY, IMPOSSIBLE = Outcome("retry", "jammed"), Outcome("impossible", "no fork")


def two_robots(breakdowns=()):
    return Simulation(*shift([PALLET, Task("b", (-5, 0))], ["+a a", "b"]), breakdowns)


def scripted(simulation, name, **answers):
    """The robot answers the attempts at each action as listed, and then works. Returns its jobs."""
    driver, jobs = simulation.manager.robots[name].driver, []
    begin, work = driver.begin, driver.work

    def answer(now, job):
        listed = answers.get(job.action, ())
        return listed[job.attempt - 1] if job.attempt <= len(listed) else work(now, job)

    driver.begin = lambda job: (begin(job), job.action and jobs.append(job))
    driver.work = answer
    return jobs


def test_the_driver_is_told_the_action_its_parameters_and_the_load():
    simulation = two_robots()
    jobs = scripted(simulation, "rover_1")
    assert_flawless(simulation)
    assert [(job.kind, job.subject, job.action, dict(job.parameters)) for job in jobs] == [
        ("pickup", "a", "pick", {"height": 0.2}),
        ("task", "a", "drop", {}),
    ]


@pytest.mark.parametrize(("first", "not_before"), [(RETRY, 6), (None, 66)])
def test_an_action_that_fails_or_never_ends_is_tried_again(first, not_before):
    simulation = two_robots()
    jobs = scripted(simulation, "rover_1", pick=[first])
    assert assert_flawless(simulation).tasks[0].actual_pickup > not_before
    assert [job.attempt for job in jobs] == [1, 2, 1]


@pytest.mark.parametrize(("answers", "attempts"), [([RETRY] * 3, 3), ([IMPOSSIBLE], 1)])
def test_a_pickup_that_keeps_failing_goes_to_another_robot(answers, attempts):
    simulation = two_robots()
    jobs = scripted(simulation, "rover_1", pick=answers)
    assert outcomes(assert_flawless(simulation))["a"] == ("served", "rover_2")
    assert len(jobs) == attempts


def test_a_pickup_that_no_robot_can_do_is_reported():
    simulation = two_robots()
    for name in simulation.manager.robots:
        scripted(simulation, name, pick=[IMPOSSIBLE])
    task = simulation.run().tasks[0]
    assert (task.state, task.actual_pickup) == ("failed", None)
    assert task.detail == "rover_2 has failed at the pickup of a: no fork"


def test_a_load_that_cannot_be_set_down_goes_home_with_its_robot():
    simulation = two_robots()
    scripted(simulation, "rover_1", drop=[RETRY] * 3)
    others = scripted(simulation, "rover_2")
    report = simulation.run()
    task, robot = report.tasks[0], report.robots[0]
    assert (task.state, task.actual_start, others) == ("stranded", None, [])
    assert (robot.state, robot.loads, robot.position[:2]) == ("parked", ("a",), task.stranded_at)
    assert "jammed (attempt 3)" in task.detail


def test_a_robot_that_is_lost_while_it_picks_may_have_the_load():
    simulation = two_robots()
    jobs = scripted(simulation, "rover_1", pick=[None])
    while not jobs:
        simulation.step()
    simulation.manager.robots["rover_1"].driver.fault = "emergency stop"
    task = simulation.run().tasks[0]
    assert (task.state, task.detail) == ("stranded", "its load may be on rover_1: emergency stop")


def test_no_time_out_runs_while_the_mission_is_paused():
    simulation = two_robots()
    jobs = scripted(simulation, "rover_1", pick=[None])
    run_until(simulation, 15)
    simulation.manager.pause()
    run_until(simulation, 100)
    assert len(jobs) == 1


def test_a_robot_that_is_recovering_is_not_written_off():
    simulation = two_robots([Breakdown(2, "rover_1", speed_factor=0), Breakdown(142, "rover_1")])
    driver = simulation.manager.robots["rover_1"].driver
    driver.recovery = "backing up"
    run_until(simulation, 142)
    robot = entry(simulation.manager.status().robots, "rover_1")
    assert (robot.state, robot.detail) == ("driving", "backing up")
    driver.recovery = ""
    assert outcomes(assert_flawless(simulation))["a"] == ("served", "rover_1")
