from dataclasses import replace

import pytest

from fleet_design.analysis import RobotAdvice, TypeAdvice, advise
from fleet_design.model import InputError, Task
from fleet_design.planning import assemble, design, prepare
from fleet_design.solvers import Solution
from support import mission, robot_type


def advice_for(tasks, types=None, **fields):
    asked = mission(tasks, types, **fields)
    return advise(asked, design(asked, iterations=50), iterations=50)


def test_a_robots_seconds_are_split_by_use():
    advice = advice_for([Task("a", (10, 0), release=25, service_time=5, reward=2)])
    assert advice.robots == (RobotAdvice("rover_1", "rover", 2, 2, 0.4, 20, 5, 15),)


def test_the_loss_counts_what_the_others_take_over():
    # Whichever robot goes, the other takes the richer task.
    advice = advice_for([Task("rich", (50, 0), reward=5), (-50, 0)], budget=20)
    assert sorted((robot.reward, robot.reward_lost) for robot in advice.robots) == [(1, 1), (5, 1)]


def test_an_idle_owned_robot_makes_up_for_a_lost_one():
    (robot,) = advice_for([(5, 0)], [robot_type(owned=2)]).robots
    assert robot.reward_lost == 0


def test_one_more_robot_is_not_held_to_the_budget():
    tasks = [
        Task("a", (50, 0), reward=5),
        Task("b", (-50, 0), reward=2),
        Task("crate", (0, 10), requirements="lift", reward=3),
    ]
    types = [
        robot_type(max_count=1),
        robot_type("fork", cost=70, battery=30, capabilities="lift", operating_cost=0.5),
        robot_type("toy", cost=1, battery=1),
    ]
    assert advice_for(tasks, types).types == (
        TypeAdvice("rover", 2, 10, exceeds_max_count=True),
        TypeAdvice("fork", 3, 80, exceeds_max_count=False),  # its 20 s cost 10
        TypeAdvice("toy", 0, 1, exceeds_max_count=False),
    )


def test_a_poor_plans_slack_is_not_credited_to_another_robot():
    asked = mission([(1, 0), (2, 0)])
    instance = prepare(asked)
    poor = assemble(instance, Solution((instance.problem.timed(0, [0]),)))
    advice = advise(asked, poor, iterations=50)
    assert (advice.replanned_reward, advice.types[0].reward_gained) == (2, 0)


def test_a_plan_of_another_mission_is_refused():
    asked = mission([(1, 0)])
    with pytest.raises(InputError, match=r"^plan: "):
        advise(replace(asked, budget=1), design(asked, iterations=10))
