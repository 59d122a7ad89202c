"""Every analysis, asked of a shift. One tug can do one transport a minute here, and no more."""

import json
import math
from dataclasses import replace

import pytest

from fleet_design import advise, cheapest_fleet, check, design, design_days, save_mission, sweep
from fleet_design.analysis import sweep_demand
from fleet_design.cli import main
from fleet_design.model import Charger, Flow, InputError, Task
from support import mission, robot_type

TUG = robot_type("tug", capacity=1, battery=math.inf)
QUICK = {"iterations": 1500, "threads": 1}


def shuttle(per_hour, **fields):
    flow = Flow((0, 0), (30, 0), per_hour=per_hour, within=30, end=600)
    return mission([], **{"robot_types": [TUG], "flows": [flow], "shift": 700} | fields)


def test_the_fleet_grows_with_the_demand_whatever_the_budget():
    found = sweep_demand(shuttle(60, budget=0), [3, 1, 2], **QUICK)
    assert found.complete
    assert [(point.demand, point.plan.served, point.plan.fleet) for point in found.points] == [
        (n, 10 * n, {"tug": n}) for n in (1, 2, 3)
    ]
    assert not any(check(point.mission, point.plan) for point in found.points)


@pytest.mark.parametrize(
    ("asked", "demands", "message"),
    [
        (mission([(1, 0)]), [1], "flows: there are none"),
        (shuttle(60), [0], "demands: must be above 0"),
        (shuttle(60), [1, 10_000], "at 1000000% demand"),
    ],
)
def test_demands_that_cannot_be_swept(asked, demands, message):
    with pytest.raises(InputError, match=message):
        sweep_demand(asked, demands)


def test_the_command_sweeps_demand(tmp_path, capsys):
    save_mission(shuttle(120), path := tmp_path / "mission.yaml")
    output = tmp_path / "sweep.json"
    options = ["--demand", "50%:100%:50%", "--iterations", "1500", "--output", str(output)]
    assert main(["sweep", str(path), *options]) == 0
    points = json.loads(output.read_text())["points"]
    assert [(point["demand"], point["fleet"]) for point in points] == [
        (0.5, {"tug": 1}),
        (1, {"tug": 2}),
    ]
    assert "20 of 20" in capsys.readouterr().out


def test_each_budget_buys_another_tugs_work():
    found = sweep(shuttle(120), [10, 20], **QUICK)
    assert [point.plan.served for point in found.points] == [10, 20]
    assert found.total_reward == 20


def test_the_cheapest_fleet_is_proved():
    cover = cheapest_fleet(shuttle(120), **QUICK)
    assert (cover.plan.fleet, cover.proved) == ({"tug": 2}, True)


def test_advice_tells_what_a_tug_is_worth():
    asked = shuttle(120)
    advice = advise(asked, design(asked, **QUICK), **QUICK)
    (robot,), (more,) = advice.robots, advice.types
    assert (robot.reward_lost, robot.travel_time, more.reward_gained) == (10, 600, 10)


def test_slots_are_bought_once_for_all_days():
    types = [robot_type(charge_time=10, distance_cost=0.01)]
    chargers = [Charger("east", (70, 0), cost=3), Charger("west", (-70, 0), cost=4)]
    days = [mission([(x, 0)], types, chargers=chargers, budget=30) for x in (70, 70, -70)]
    found = design_days(days, **QUICK)
    assert (found.fleet, found.chargers) == ({"rover": 1}, {"east": 1, "west": 1})
    assert (found.purchase_cost, found.operating_cost) == (17, pytest.approx(4.2))
    assert design_days(days, budget=17, **QUICK).reward == 2
    with pytest.raises(InputError, match="day 2, chargers: differ from day 1's in 'west'"):
        design_days([days[0], replace(days[1], chargers=chargers[:1])])


def test_a_day_of_single_trips_goes_with_a_day_that_has_a_shift():
    late = mission([Task("a", (5, 0), release=500)], shift=600)
    found = design_days([mission([(5, 0)]), late], **QUICK)
    assert (found.reward, found.cost) == (2, 10)
