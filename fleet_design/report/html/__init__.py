"""Reports to explore in a browser. Each is one file that needs no network."""

from collections.abc import Sequence
from dataclasses import asdict, replace

from fleet_design.analysis import Advice, DaysPlan, Sweep
from fleet_design.formats.paths import PathLike
from fleet_design.model import InputError, Mission, Plan
from fleet_design.report.html.content import plan_content, scene_content
from fleet_design.report.html.page import write_page

__all__ = ["write_days_report", "write_plan_report", "write_sweep_report"]


def write_plan_report(
    mission: Mission, plan: Plan, path: PathLike, *, advice: Advice | None = None
) -> None:
    """The map with a time slider, each robot's timeline, the fleet, and the unserved tasks."""
    write_page(
        path,
        "Fleet plan",
        scenes=[scene_content(mission, [plan])],
        plans=[plan_content(mission, plan, mission.budget)],
        advice=advice and asdict(advice),
    )


def write_sweep_report(mission: Mission, sweep: Sweep, path: PathLike) -> None:
    """The curve of reward against budget, and the plan of whichever budget is clicked."""
    plans = {point.budget: point.plan for point in sweep.points}
    cover = sweep.cover
    if cover and cover.plan:
        plans[cover.plan.cost] = cover.plan
    if not plans:
        raise InputError.at("sweep", "has no finished budget to report")
    write_page(
        path,
        "What each budget buys",
        scenes=[scene_content(mission, list(plans.values()))],
        plans=[plan_content(mission, plans[budget], budget) for budget in sorted(plans)],
        sweep={
            "complete": sweep.complete,
            "missionBudget": mission.budget,
            "cover": cover
            and {
                "share": cover.share,
                "reward": cover.needed_reward,
                "detail": cover.detail,
                "plan": cover.plan and sorted(plans).index(cover.plan.cost),
            },
        },
    )


def write_days_report(
    missions: Sequence[Mission], days: DaysPlan, path: PathLike, *, names: Sequence[str] = ()
) -> None:
    """The one fleet, and its plan on whichever day is clicked."""
    # With the types in one order, each keeps its colour from day to day.
    missions = [replace(mission, robot_types=missions[0].robot_types) for mission in missions]
    pairs = list(zip(missions, days.plans, strict=True))
    write_page(
        path,
        "One fleet for every day",
        scenes=[scene_content(mission, [plan]) for mission, plan in pairs],
        plans=[plan_content(mission, plan, days.budget) for mission, plan in pairs],
        days={
            "names": list(names) or [f"Day {day}" for day in range(1, len(pairs) + 1)],
            "fleet": list(days.fleet.items()),
            "purchaseCost": days.purchase_cost,
            "operatingCost": days.operating_cost,
        },
    )
