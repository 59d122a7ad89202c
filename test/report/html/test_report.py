"""The pages of single trips: a plan, a sweep, and several days."""

import math

import pytest

from fleet_design.analysis import advise, design_days, sweep
from fleet_design.model import Task
from fleet_design.planning import design
from fleet_design.report.html import write_days_report, write_plan_report, write_sweep_report
from support import grid, mission, robot_type

MARKUP = "</script><b>x"


def show_plan(page, asked):
    plan = design(asked, iterations=20)
    write_plan_report(asked, plan, page.path, advice=advise(asked, plan, iterations=20))
    page.open()


@pytest.mark.parametrize("reward", [1, 2])
def test_it_speaks_of_reward_only_where_that_is_not_the_number_of_tasks(page, reward):
    asked = mission([(5, 0), Task("far", (500, 0), reward=reward)])
    show_plan(page, asked)
    assert ("reward" in page.text("body").lower()) == (reward != 1)
    write_sweep_report(asked, sweep(asked, [0, 10], iterations=20), page.path)
    page.open()
    assert ("reward" in page.text("body").lower()) == (reward != 1)


def test_users_text_stays_text(page):
    name = "<!--<script>$title &amp; <b>é"
    tasks = [Task(MARKUP, (90, 0)), Task(f"{MARKUP}2", (20, 20), requirements=MARKUP)]
    show_plan(page, mission(tasks, [robot_type(name, capabilities=MARKUP)]))
    assert page.text("#unserved td:first-child") == MARKUP
    assert name in page.text("#fleet")
    assert name in page.text("#gains")
    page.point_at(*page.all("#map .task"))
    assert page.text("#tip").startswith(f"{MARKUP}2\n")
    assert "x" not in [element.text for element in page.all("b")]


def test_the_slider_moves_the_robot_along_its_timetable(page):
    # It arrives at 20 s, waits until 30 s, serves until 40 s, and is home at 60 s.
    show_plan(page, mission([Task("a", (20, 0), release=30, service_time=10, deadline=45)]))

    def metres_out():
        depot, task, robot = (
            element.rect["x"] + element.rect["width"] / 2
            for name in ("depot", "task", "robot")
            for element in page.all(f"#map .{name}")
        )
        return 20 * (robot - depot) / (task - depot)

    for time, metres, served in [(5, 5, 0), (25, 20, 0), (39, 20, 1), (50, 10, 1)]:
        page.slide_to(time)
        assert metres_out() == pytest.approx(metres, abs=0.2)
        assert len(page.all("#map .served")) == served
        assert page.text("#now") == f"{time} s · {served} served"
    assert page.all("#timeline .deadline")[0].get_attribute("x1") == "75%"
    assert "15 s to spare" in page.text("#timeline")


def test_the_fleet_is_costed_and_the_map_is_embedded(page):
    types = [robot_type(owned=1, battery=5, operating_cost=0.5)]
    site = grid("..... ..#.. .....")
    show_plan(page, mission([(0.5, 0.5), (4.5, 0.5)], types, depot=(2.5, 0.5), budget=20, map=site))
    assert page.text("#fleet .total").split() == ["Total", "2", "4", "14"]
    assert "Proved optimal" in page.text("#summary")
    assert page.all("#map image")[0].get_attribute("href").startswith("data:image/png")


def test_a_click_on_the_curve_shows_that_budgets_plan(page):
    asked = mission([(50, 0), (0, 50), (-50, 0)])
    write_sweep_report(asked, sweep(asked, [0, 10, 30], cover=0.6, iterations=20), page.path)
    page.open()
    assert page.text("#chosen") == "The plan for a budget of 20"  # the cheapest fleet for 60%
    for robots, point in enumerate(page.all("#curve .choice")):
        point.click()
        assert page.text("#chosen") == f"The plan for a budget of {10 * robots}"
        assert len(page.all("#map .robot")) == len(page.all(".lane[data-robot]")) == robots
        assert len(page.all("#map .unserved")) == 3 - robots


def test_a_click_on_a_day_shows_its_plan(page):
    days = [mission([(5, 0)]), mission([(0, 5), (0, 9), (0, 90)])]
    write_days_report(days, design_days(days, iterations=20), page.path, names=["Monday", MARKUP])
    page.open()
    assert len(page.all("#map .task")) == 1
    page.all("#days .choice")[1].click()
    assert page.text("#chosen") == f"The plan for {MARKUP}"
    assert len(page.all("#map .task")) == 2


@pytest.mark.parametrize("tasks", [[], [(0, 0)]])
def test_nothing_to_do_and_no_limits_give_no_broken_figure(page, tasks):
    show_plan(page, mission(tasks, [robot_type(battery=math.inf)], budget=math.inf))
    assert "Tasks served" in page.text("body")
