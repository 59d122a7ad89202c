import math
import threading
from dataclasses import replace
from itertools import count, pairwise

import pytest

from benchmarks.missions import experiment_mission
from fleet_design.analysis import sweep
from fleet_design.model import InputError
from fleet_design.model.checker import check
from support import mission, robot_type

# Each of these needs a robot of its own: a round trip takes the whole battery.
COMPASS = [(50, 0), (0, 50), (-50, 0), (0, -50)]


def curve(result):
    return [(point.budget, point.plan.reward) for point in result.points]


def test_each_robot_that_the_budget_buys_adds_its_task():
    result = sweep(mission(COMPASS), [45, 5, 10, 25, 10], iterations=20)
    assert curve(result) == [(5, 0), (10, 1), (25, 2), (45, 4)]
    assert all(point.plan.optimal for point in result.points)
    assert (result.total_reward, result.complete, result.cover) == (4, True, None)


@pytest.mark.parametrize("seed", range(3))
def test_the_curve_never_falls_however_short_the_search(seed):
    tasks = experiment_mission(3, 25, 100, seed)
    points = sweep(tasks, range(30, 100, 15), iterations=2, seed=seed).points
    for low, high in pairwise(points):
        assert low.plan.reward <= high.plan.reward <= high.plan.bound
        assert low.plan.bound <= high.plan.bound
    assert not any(check(replace(tasks, budget=point.budget), point.plan) for point in points)


@pytest.mark.parametrize(
    ("fields", "budgets"),
    [
        ({}, [10, 20, 30, 40]),
        ({"owned": 2}, [0, 10, 20]),
        ({"owned": 4}, [0]),
        ({"battery": 1}, [0]),
        ({"cost": 30_000}, [10, 30_000, 60_000, 90_000, 120_000]),
        ({"operating_cost": 0.15}, [10, 20, 30, 40, 50, 60, 70, 80, 90, 100]),
    ],
)
def test_default_budgets_run_from_the_first_robot_to_the_last_of_use(fields, budgets):
    result = sweep(mission(COMPASS, [robot_type(**fields)]), iterations=20)
    assert [point.budget for point in result.points] == budgets


def test_a_mission_with_no_tasks_has_one_point():
    assert curve(sweep(mission(), cover=1, iterations=1)) == [(0, 0)]


@pytest.mark.parametrize("is_ctrl_c", [False, True])
def test_an_interrupted_sweep_keeps_its_finished_budgets(is_ctrl_c):
    cancel, calls = threading.Event(), count(1)

    def on_progress(_update):
        if next(calls) == 2:
            if is_ctrl_c:
                raise KeyboardInterrupt
            cancel.set()

    options = {"iterations": 20, "threads": 1, "cancel": cancel, "on_progress": on_progress}
    result = sweep(mission(COMPASS), [10, 20, 30, 40], **options)
    assert curve(result) == [(10, 1), (20, 2)]
    assert not result.complete


def test_progress_rises_to_the_result():
    updates = []
    result = sweep(mission(COMPASS), cover=0.5, iterations=20, on_progress=updates.append)
    fractions = [update.fraction for update in updates]
    assert fractions == sorted(fractions)
    assert (updates[-1].fraction, updates[-1].sweep) == (1, result)


@pytest.mark.parametrize(
    ("options", "place"),
    [
        ({"budgets": [-1]}, "budgets"),
        ({"budgets": [math.nan]}, "budgets"),
        ({"budgets": "20"}, "budgets"),
        ({"budgets": count()}, "budgets"),
        ({"cover": 95}, "cover"),
        ({"cover": 0}, "cover"),
        ({"time_limit": -1}, "time_limit"),
    ],
)
def test_bad_options_are_named(options, place):
    with pytest.raises(InputError, match=f"^{place}: "):
        sweep(mission(COMPASS), **options)
