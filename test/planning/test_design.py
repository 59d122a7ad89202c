import threading

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet_design import InputError, Task, check, design
from fleet_design.planning import assemble, prepare
from fleet_design.solvers import Solution
from support import mission, robot_type


def test_chooses_the_fleet():
    # Each task needs its own visit by 10 s: two cheap robots serve two, the dear one only one.
    tasks = [Task("east", (10, 0), deadline=10), Task("west", (-10, 0), deadline=10)]
    types = [robot_type("dear", cost=20, speed=2), robot_type("cheap")]
    plan = design(mission(tasks, types, budget=25), iterations=200)
    assert (plan.fleet, plan.reward, plan.cost) == ({"cheap": 2}, 2, 20)
    assert (plan.bound, plan.optimal) == (2, True)


@pytest.mark.parametrize(
    ("asked", "served"),
    [(mission(), 0), (mission([(1, 0)], budget=0), 0), (mission([(0, 0), (0, 0)]), 2)],
    ids=["no tasks", "no budget", "tasks at the depot"],
)
def test_degenerate_missions_give_valid_plans(asked, served):
    plan = design(asked, iterations=10)
    assert (plan.served, check(asked, plan)) == (served, [])


def test_a_cancel_gives_a_plan_no_worse_than_the_last_update():
    asked = mission([(x, x * x % 17) for x in range(60)], budget=20)
    cancel, plans = threading.Event(), []

    def on_progress(update):
        plans.append(update.plan)
        assert (update.reward, update.served) == (plans[-1].reward, plans[-1].served)
        cancel.set()

    plan = design(asked, time_limit=3600, cancel=cancel, on_progress=on_progress)
    assert plan.reward >= plans[-1].reward


def test_an_invalid_plan_never_leaves():
    instance = prepare(mission([(90, 0)]))
    with pytest.raises(RuntimeError, match="its battery lasts 100 s"):
        assemble(instance, Solution((instance.problem.timed(0, [0]),)))


@pytest.mark.parametrize(
    "option",
    [{"time_limit": -1}, {"iterations": 1.5}, {"seed": -1}, {"threads": 0}, {"solver": "best"}],
)
def test_refuses_senseless_options(option):
    with pytest.raises(InputError, match=f"^{next(iter(option))}: "):
        design(mission(), **option)


points = st.tuples(st.floats(-20, 20), st.floats(-20, 20))
seconds = st.floats(0, 30)


@settings(max_examples=40)
@given(
    stops=st.lists(st.tuples(points, seconds, seconds), max_size=8),
    kind=st.sampled_from(["ground", "aerial"]),
    stop_time=seconds,
    end_depot=points,
    margin=st.floats(0, 1),
)
def test_a_plan_with_a_margin_is_valid_at_full_speed(stops, kind, stop_time, end_depot, margin):
    tasks = [
        Task(str(number), position, release=release, deadline=release + window, service_time=1)
        for number, (position, release, window) in enumerate(stops)
    ]
    types = [robot_type(kind=kind, climb_speed=4, stop_time=stop_time, operating_cost=0.01)]
    asked = mission(tasks, types, budget=25, end_depot=end_depot)
    assert check(asked, design(asked, iterations=20, threads=1, time_margin=margin)) == []
