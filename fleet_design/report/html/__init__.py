"""Reports to explore in a browser. Each is one file that needs no network."""

from collections.abc import Sequence
from dataclasses import asdict, replace

from fleet_design.analysis import Advice, DaysPlan, DemandSweep, Spread, Sweep
from fleet_design.formats.paths import PathLike
from fleet_design.model import InputError, Mission, Plan
from fleet_design.report.html.backdrop import backdrop_content
from fleet_design.report.html.content import plan_content, scene_content
from fleet_design.report.html.page import write_page
from fleet_design.report.html.replay import replay_content, spread_content, verdict_content
from fleet_design.simulation import Run

__all__ = [
    "write_days_report",
    "write_demand_report",
    "write_plan_report",
    "write_run_report",
    "write_sweep_report",
]


def write_plan_report(
    mission: Mission, plan: Plan, path: PathLike, *, advice: Advice | None = None
) -> None:
    """The map with a time slider, each robot's timeline, the fleet, and the unserved tasks."""
    write_page(
        path,
        "Fleet plan",
        sites=[backdrop_content(mission, [plan])],
        scenes=[scene_content(mission)],
        plans=[plan_content(mission, plan)],
        advice=advice and asdict(advice),
    )


def write_sweep_report(mission: Mission, sweep: Sweep, path: PathLike) -> None:
    """The curve of reward against budget, and the plan of whichever budget is clicked."""
    plans = {point.budget: point.plan for point in sweep.points}
    unverified = {point.budget: point.unverified for point in sweep.points}
    cover = sweep.cover
    if cover and cover.plan:
        plans[cover.plan.cost] = cover.plan
    if not plans:
        raise InputError.at("sweep", "has no finished budget to report")
    write_page(
        path,
        "What each budget buys",
        sites=[backdrop_content(mission, list(plans.values()))],
        scenes=[scene_content(mission)],
        plans=[
            plan_content(replace(mission, budget=budget), plans[budget], unverified.get(budget))
            for budget in sorted(plans)
        ],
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


def write_demand_report(mission: Mission, sweep: DemandSweep, path: PathLike) -> None:
    """Robots, charger slots and cost against demand, and the plan of whichever is clicked."""
    if not (points := sweep.points):
        raise InputError.at("sweep", "has no finished demand to report")
    write_page(
        path,
        "The fleet for each demand",
        sites=[backdrop_content(mission, [point.plan for point in points])],
        scenes=[scene_content(point.mission) for point in points],
        plans=[plan_content(point.mission, point.plan, point.unverified) for point in points],
        demand={"complete": sweep.complete, "shares": [point.demand for point in points]},
    )


def write_days_report(
    missions: Sequence[Mission], days: DaysPlan, path: PathLike, *, names: Sequence[str] = ()
) -> None:
    """The one fleet, and its plan on whichever day is clicked."""
    # With the types in one order, each keeps its colour from day to day.
    types = missions[0].robot_types
    missions = [replace(mission, robot_types=types, budget=days.budget) for mission in missions]
    pairs = list(zip(missions, days.plans, strict=True))
    write_page(
        path,
        "One fleet for every day",
        sites=[backdrop_content(mission, [plan]) for mission, plan in pairs],
        scenes=[scene_content(mission) for mission in missions],
        plans=[plan_content(mission, plan) for mission, plan in pairs],
        days={
            "names": list(names) or [f"Day {day}" for day in range(1, len(pairs) + 1)],
            "fleet": list(days.fleet.items()),
            "slots": list(days.chargers.items()),
            "purchaseCost": days.purchase_cost,
            "operatingCost": days.operating_cost,
        },
    )


def write_run_report(
    mission: Mission, run: Run, path: PathLike, *, spread: Spread | None = None
) -> None:
    """A simulated run to replay, where its robots waited, the verdict, and any disturbed runs."""
    if run.recording is None:
        raise InputError.at("run", "has no recording to replay")
    # Robots park and give way beside the plan's paths, and the map must hold that too.
    places = run.recording.poses[..., :2].reshape(-1, 2)
    corners = [places.min(axis=0), places.max(axis=0)] if len(places) else []
    write_page(
        path,
        "Simulated run",
        sites=[backdrop_content(mission, [run.plan], [(x, y) for x, y in corners])],
        scenes=[scene_content(mission)],
        plans=[replay_content(mission, run, run.recording)],
        run=verdict_content(run),
        spread=spread_content(spread) if spread and spread.runs else None,
    )
