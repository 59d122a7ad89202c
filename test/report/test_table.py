import io
import math
from dataclasses import replace

import pytest
from rich.console import Console

from execution_support import rover, shift, transport
from fleet_design import Task, design
from fleet_design.model import Charger, Flow
from fleet_design.report.table import print_plan
from fleet_design.report.wording import fleet_bound
from support import mission


def printed(asked, plan):
    text = io.StringIO()
    print_plan(asked, plan, Console(file=text, width=80))
    return [" ".join(line.split()) for line in text.getvalue().splitlines()]


def test_a_shift_is_costed_and_its_time_is_shared_out():
    # 10 s empty, 10 s waiting, 2 s loading, 20 s loaded, 8 s unloading, 20 s charging, 30 s home.
    task = transport("a", (10, 0), (30, 0), {"release": 20}, service_time=8)
    tug = rover(name="[b]tug", cost=30, battery=100, charge_time=100, distance_cost=0.1)
    chargers = [Charger("c", (30, 0), cost=4), Charger("unused", (0, 9), cost=4)]
    asked, plan = shift([task], ["+a a c:20"], [tug], 0, chargers=chargers, budget=math.inf)
    lines = printed(asked, plan)
    assert "[b]tug 1 30 6 36" in lines
    assert "charger slots at c 1 4 4" in lines
    assert "[b]tug 20% 40% 10% 10% 20% 40%" in lines
    assert "Served 1 of 1 tasks, cost 40" in lines
    assert "unused" not in str(lines)


def test_lead_times_count_from_the_release_and_many_flows_stay_short():
    flows = [
        Flow((0, 0), (6 * n, 0), id=f"f{n}", per_hour=2, within=200, start=600, end=601)
        for n in range(1, 35)
    ]
    asked = mission([], [rover(battery=9000, capacity=1)], flows=flows, shift=3600, budget=99)
    lines = printed(asked, design(asked, iterations=5))
    assert "f34 0 of 1 - - 3.3 min" in lines  # too far, so it comes first
    assert "f33 1 of 1 3.3 min 3.3 min 3.3 min" in lines
    assert any(line.startswith("26 other flows 26 of 26") for line in lines)
    assert len(lines) < 36


@pytest.mark.parametrize(
    ("budget", "proved", "sentence"),
    [
        (math.inf, (2, 20.999), "no fleet of fewer than 2 can do it, and none for less than 20.99"),
        (30, (3, None), "no smaller fleet can do it within the budget"),
        (30, (1, 10), "no fleet can do it for less than 10"),
        (30, (1, 10 - 2e-8), "no fleet can do it for less than 10"),  # the exact bound's slack
        (30, (None, None), None),
    ],
)
def test_the_bounds_claim_no_more_than_is_proved(budget, proved, sentence):
    asked = mission([Task("a", (50, 0)), Task("b", (0, 50)), Task("c", (-50, 0))], budget=budget)
    plan = design(asked, iterations=10)
    plan = replace(plan, optimal=False, robots_bound=proved[0], cost_bound=proved[1])
    assert fleet_bound(asked, plan) == (f"3 robots; {sentence}." if sentence else "")
    assert "rover_1 rover 10 1 100 s 100%" in printed(asked, plan)


def test_the_claims_are_followed_by_what_they_assume():
    flows = [Flow((0, 0), (5, 0), per_hour=6, within=200)]
    asked = mission([], [rover(battery=9000)], flows=flows, shift=3600)
    *_, claim, assumed = printed(asked, design(asked, iterations=5))
    assert claim == "This is optimal in tasks served and in cost."
    assert assumed.startswith(
        "This assumes that every load is known in advance, that each flow's loads are evenly "
        "spaced, and that batteries are full at the start and free to end empty."
    )


@pytest.mark.parametrize(
    ("reward", "sentence"),
    [(1, "No plan can serve more than 2 tasks."), (2, "No plan can exceed a reward of 2.5.")],
)
def test_it_speaks_of_reward_only_where_that_is_not_the_number_of_tasks(reward, sentence):
    asked = mission([(50, 0), (0, 50), Task("far", (500, 0), reward=reward)])
    lines = printed(asked, replace(design(asked, iterations=5), optimal=False, bound=2.5))
    assert sentence in lines
    assert ("reward" in str(lines).lower()) == (reward != 1)
