"""The pages of shifts."""

import math
from dataclasses import replace

import pytest

from execution_support import rover, shift, transport
from fleet_design.analysis import (
    DemandPoint,
    DemandSweep,
    Sweep,
    SweepPoint,
    advise,
    design_days,
    sweep,
    sweep_demand,
)
from fleet_design.model import Charger, Flow, InputError
from fleet_design.planning import design
from fleet_design.report.html import (
    write_days_report,
    write_demand_report,
    write_plan_report,
    write_sweep_report,
)
from support import mission

MARKUP = "</script><b>x"


def plant(hours=1, per_hour=30, **fields):
    """A load takes a robot a minute, there and back, and a battery lasts a quarter of an hour."""
    tug = rover(name="tug", cost=10, battery=900, capacity=1, charge_time=90)
    site = {
        "places": {MARKUP: (10, 0), "out": (40, 0)},
        "flows": [Flow(MARKUP, "out", per_hour=per_hour, within=240)],
        "chargers": [Charger(MARKUP, (25, 5), cost=3)],
    }
    return mission([], [tug], shift=3600 * hours, **{"budget": math.inf} | site | fields)


def test_a_shift_shows_its_purchases_its_time_and_its_battery(page):
    # 10 s empty, 10 s waiting, 2 s loading, 20 s loaded, 8 s unloading, 20 s charging, 30 s home.
    task = transport("a", (10, 0), (30, 0), {"release": 20}, service_time=8)
    tug = rover(name="tug", cost=30, battery=100, charge_time=100, distance_cost=0.1)
    asked, plan = shift(
        [task], ["+a a c:20"], [tug], 0, chargers=[Charger("c", (30, 0), cost=4)], budget=50
    )
    write_plan_report(asked, plan, page.path)
    page.open()
    assert page.rows("#fleet") == ["tug 1 30 6 36", "Charger slots at c 1 4 0 4", "Total 6 40"]
    assert page.rows("#usage") == ["1 \N{MULTIPLICATION SIGN} tug 100 s 20% 40% 10% 10% 20%"]

    for time, doing, purpose, level in [
        (15, "waiting, for 10 s", "pickup of a", 85),
        (30, "loaded, for 20 s", "a", 70),
        (60, "charging, for 20 s", "charger c", 60),
    ]:
        page.point_at(*page.all("#timeline canvas"), across=time / 100)
        assert page.text("#tip").splitlines()[1:] == [doing, purpose, f"battery {level}%"]
    for time, metres, is_loaded in [
        (5, 5, False),
        (21, 10, False),
        (32, 20, True),
        (69, 30, False),
    ]:
        page.slide_to(time)
        depot, task, robot = (page.middle(f"#map .{name}") for name in ("depot", "task", "robot"))
        assert 30 * (robot - depot) / (task - depot) == pytest.approx(metres, abs=0.2)
        assert bool(page.all("#map .is-loaded")) == is_loaded


def test_thousands_of_transports_make_a_small_page_of_few_elements(page):
    asked = plant(hours=24, per_hour=100, budget=13)
    plan = design(asked, iterations=1)
    assert len(plan.unserved) > 500 < plan.served
    write_plan_report(asked, plan, page.path)
    assert page.path.stat().st_size < 300_000
    page.open()
    assert f"{plan.served:,} of {len(asked.all_tasks):,}" in page.rows("#flows")[0]
    assert len(page.all("#map *, #timeline *")) < 100
    assert len(page.all("#unserved tbody tr")) == 500
    page.all("#unserved button")[0].click()
    assert len(page.all("#unserved tbody tr")) == len(plan.unserved)

    assert "Each column" in page.text("#timeline-legend")
    page.slide_to(7200)
    page.all("#window button")[-1].click()
    assert "Each column" not in page.text("#timeline-legend")
    page.point_at(*page.all("#timeline canvas"))
    assert page.text("#tip").startswith(("tug_1 at 2:00:0", "tug_1 at 1:59:5"))


def test_every_flow_can_be_seen_and_the_assumptions_are_stated(page):
    flows = [Flow((0, 0), (n, 0), id=f"f{n}", per_hour=1, within=600) for n in range(1, 31)]
    asked = plant(flows=flows)
    write_plan_report(asked, design(asked, iterations=1), page.path)
    page.open()
    (box,), rows = page.all("#flows"), page.all("#flows tbody tr")
    assert len(rows) == 30
    assert rows[-1].rect["y"] < box.rect["y"] + box.rect["height"]
    for words in "every load is known in advance", "evenly spaced", "free to end empty":
        assert words in page.text("#assumptions")


def test_stations_flows_and_advice_keep_users_text_as_text(page):
    asked = plant()
    plan = design(asked, iterations=10)
    write_plan_report(asked, plan, page.path, advice=advise(asked, plan, iterations=2))
    page.open()
    assert page.text("#map .name").splitlines() == [MARKUP, "out"]
    assert page.rows("#flows")[0].startswith(f"{MARKUP}_out 30 28 of 28")
    assert f"Charger slots at {MARKUP}" in page.text("#fleet")
    assert "Charging" in page.text("#robots th")
    assert "x" not in [element.text for element in page.all("b")]
    assert page.all("#map .off .route")
    assert not page.all("#map .off .arc")
    for button in page.all("#layers button"):
        button.click()
    assert page.all("#map .off .arc")
    assert not page.all("#map .off .route")


def test_a_click_on_a_demand_shows_its_fleet(page):
    asked = plant(hours=0.5)
    result = sweep_demand(asked, [0.5, 1, 4], iterations=10, threads=1)
    write_demand_report(asked, result, page.path)
    page.open()
    assert page.text("#chosen") == "The plan for 100% demand"
    assert not page.all(".unverified")
    for point, choice in zip(result.points, page.all("#demand-cost .choice"), strict=True):
        choice.click()
        assert page.text("#chosen") == f"The plan for {point.demand:.0%} demand"
        assert len(page.all("#timeline canvas")) == len(point.plan.robots)
        assert f"of {len(point.mission.all_tasks)}" in page.rows("#flows")[0]
    assert len(result.points[-1].plan.robots) > 1
    with pytest.raises(InputError, match="no finished demand"):
        write_demand_report(asked, DemandSweep((), complete=False), page.path)


def test_sweeps_and_days_show_charger_slots(page):
    asked = plant(hours=0.5, budget=13)
    write_sweep_report(asked, sweep(asked, [0, 13], iterations=10, threads=1), page.path)
    page.open()
    assert page.rows("#budgets")[1].endswith("1 slot")
    page.all("#budgets .choice")[0].click()
    assert page.text("#timeline") == "No robot is deployed."
    assert not page.text("#usage")

    days = [asked, replace(asked, shift=2000)]
    write_days_report(days, design_days(days, iterations=10, threads=1), page.path)
    page.open()
    assert f"1 charger slot at {MARKUP}" in page.text("#days-fleet")


def test_the_plans_without_traffic_make_a_second_curve(page):
    asked = plant(hours=0.2, per_hour=120)
    few, many = (design(replace(asked, budget=budget), iterations=5) for budget in (10, 40))
    points = SweepPoint(10, few, few), SweepPoint(40, few, many)
    write_sweep_report(asked, Sweep(points, len(asked.all_tasks)), page.path)
    page.open()
    found, unverified = (
        page.all(f"#curve .line{kind}")[0].get_attribute("points").split()
        for kind in (":not(.unverified)", ".unverified")
    )
    assert (found[0] == unverified[0], found[1] == unverified[1]) == (True, False)
    assert page.rows("#budgets")[1].startswith(f"40 {few.reward:g} {many.reward:g}")

    write_demand_report(asked, DemandSweep((DemandPoint(1, asked, many, few),)), page.path)
    page.open()
    assert len(page.all(".chart .unverified")) == 2
    assert f"{len(asked.all_tasks)} {len(many.robots)} 1 " in page.rows("#demands")[0]
