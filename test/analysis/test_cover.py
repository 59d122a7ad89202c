import threading

import pytest

from benchmarks.cover import is_cheapest
from benchmarks.small import small_routing_problem
from fleet_design.analysis import cheapest_fleet
from fleet_design.model import Task
from support import mission, robot_type

TASKS = [Task("east", (50, 0), reward=6), Task("north", (0, 50), reward=3), (-50, 0)]


@pytest.mark.parametrize(("share", "cost"), [(0.6, 10), (0.61, 20), (0.9, 20), (1, 30)])
def test_the_cheapest_fleet_ignores_the_missions_budget(share, cost):
    cover = cheapest_fleet(mission(TASKS, budget=0), share, iterations=20)
    assert (cover.plan.cost, cover.proved) == (cost, True)
    assert cover.plan.reward >= cover.needed_reward == pytest.approx(10 * share)


def test_owned_robots_and_operating_costs_count():
    # The owned robot's 100 s cost 8, which beats buying another for 10.
    types = [robot_type(), robot_type("old", owned=1, max_count=1, operating_cost=0.08)]
    cover = cheapest_fleet(mission(TASKS, types), 0.9, iterations=20)
    assert cover.plan.fleet == {"rover": 1, "old": 1}
    assert cover.plan.cost == pytest.approx(18)


@pytest.mark.parametrize("seed", range(5))
def test_milp_finds_no_cheaper_fleet(seed):
    problem = small_routing_problem(seed, real_costs=True, task_count=5)
    assert is_cheapest(problem, 0.7, time_limit=None, iterations=500)


def test_an_impossible_share_names_its_causes():
    tasks = [*TASKS, Task("crate", (1, 0), requirements="lift", reward=10)]
    cover = cheapest_fleet(mission(tasks, [robot_type(max_count=2)]), 0.95, iterations=20)
    assert (cover.plan, cover.proved) == (None, True)
    assert cover.detail.splitlines() == [
        "No fleet can serve 95% of the reward. "
        "With no limit on the budget, the best plan serves 45.0%:",
        "- 5.0% traded_off, task 't3': max_count is reached for 'rover' (2)",
        "- 50.0% no_capable_type, task 'crate': no type has 'lift'",
    ]


def test_a_cancelled_search_claims_nothing():
    cancel = threading.Event()
    cancel.set()
    cover = cheapest_fleet(mission(TASKS), 1, cancel=cancel)
    assert (cover.plan, cover.proved) == (None, False)
