import math
import threading
from dataclasses import replace
from itertools import product

import pytest

from benchmarks.missions import experiment_mission
from fleet_design.analysis import design_days
from fleet_design.model import InputError, Task
from fleet_design.model.checker import check
from fleet_design.planning import prepare
from fleet_design.solvers.bound import reward_bound
from support import mission, robot_type


def test_the_best_fleet_may_be_best_on_no_single_day():
    types = [
        robot_type("lifter", capabilities="lift"),
        robot_type("scanner", capabilities="scan"),
        robot_type("both", cost=15, capabilities=["lift", "scan"]),
    ]
    days = [
        mission([Task("t", (5, 0), requirements=skill)], types, budget=15)
        for skill in ("lift", "scan")
    ]
    found = design_days(days, iterations=50)
    assert (found.fleet, found.reward, found.cost, found.bound) == ({"both": 1}, 2, 15, 2)
    assert [plan.robots[0].name for plan in found.plans] == ["both_1", "both_1"]


def test_robots_are_paid_for_once_and_every_days_tours_are_paid_for():
    # After the robot, 9 is left: it pays for the tours of 40 s and 50 s, the best two of three.
    days = [
        mission([Task("t", (x, 0), reward=reward)], [robot_type(operating_cost=0.1)], budget=19)
        for x, reward in [(20, 3), (15, 1), (25, 2)]
    ]
    found = design_days(days, iterations=30_000)
    assert [plan.reward for plan in found.plans] == [3, 0, 2]
    assert (found.purchase_cost, found.operating_cost) == (10, pytest.approx(9))
    assert not any(map(check, days, found.plans))


@pytest.mark.parametrize("budget", [100, math.inf])
def test_no_robot_is_bought_that_is_not_needed(budget):
    types = [robot_type(owned=1)]
    days = [mission([(50, 0), (-50, 0)], types), mission([(0, 50)], types)]
    found = design_days(days, budget=budget, iterations=50)
    assert (found.fleet, found.reward, found.cost) == ({"rover": 2}, 3, 10)


@pytest.mark.parametrize("seed", range(2))
def test_it_equals_the_best_of_all_fleets(seed):
    days = [experiment_mission(1, 7, 45, 3 * seed + day) for day in range(3)]
    types = days[0].robot_types

    def rank(counts):
        owned = [replace(t, owned=n, max_count=n) for t, n in zip(types, counts, strict=True)]
        problems = (prepare(replace(day, robot_types=owned)).problem for day in days)
        return -sum(map(reward_bound, problems)), cost(counts)  # exact, with so few tasks

    def cost(counts):
        return sum(each.cost * n for each, n in zip(types, counts, strict=True))

    fleets = [counts for counts in product(range(3), repeat=len(types)) if cost(counts) <= 45]
    found = design_days(days, iterations=3000, threads=2)
    assert (-found.reward, found.cost) == min(map(rank, fleets))


def test_a_cancel_gives_valid_plans():
    cancel = threading.Event()
    days = [experiment_mission(1, 20, 45, seed) for seed in range(2)]
    found = design_days(days, iterations=100, cancel=cancel, on_progress=lambda _: cancel.set())
    assert found.reward > 0
    assert not any(map(check, days, found.plans))


def test_the_missions_must_agree():
    other = mission([], [robot_type(speed=2)], budget=11)
    with pytest.raises(InputError) as error:
        design_days([mission(), other])
    assert str(error.value).splitlines() == [
        "day 2, robot_types: differ from day 1's in 'rover'",
        "day 2, budget: is 11, but day 1's is 10; give one for all days",
    ]
