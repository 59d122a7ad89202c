"""The analyses' results as JSON files. Each plan in them is a whole plan file."""

import math
from dataclasses import asdict

from fleet_design.analysis.advice import Advice
from fleet_design.analysis.budget_sweep import Sweep, SweepPoint
from fleet_design.analysis.days import DaysPlan
from fleet_design.analysis.demand import DemandPoint, DemandSweep
from fleet_design.formats import plan_to_dict
from fleet_design.formats.output import write_text
from fleet_design.formats.paths import PathLike
from fleet_design.formats.plan import to_json
from fleet_design.model import Plan

FORMAT_VERSION = 1


def save_sweep(sweep: Sweep, path: PathLike) -> None:
    cover = sweep.cover
    _save(
        path,
        complete=sweep.complete,
        total_reward=sweep.total_reward,
        cover=cover and vars(cover) | (_summary(cover.plan) if cover.plan else {}),
        points=[{"budget": point.budget} | _point(point) for point in sweep.points],
    )


def save_demand_sweep(sweep: DemandSweep, path: PathLike) -> None:
    points = [
        {"demand": point.demand, "tasks": len(point.mission.all_tasks)} | _point(point)
        for point in sweep.points
    ]
    _save(path, complete=sweep.complete, points=points)


def save_advice(advice: Advice, path: PathLike) -> None:
    _save(
        path,
        replanned_reward=advice.replanned_reward,
        robots=list(map(asdict, advice.robots)),
        types=list(map(asdict, advice.types)),
    )


def save_days(days: DaysPlan, path: PathLike) -> None:
    _save(
        path,
        reward=days.reward,
        bound=days.bound if math.isfinite(days.bound) else None,
        budget=days.budget if math.isfinite(days.budget) else None,
        cost=days.cost,
        purchase_cost=days.purchase_cost,
        operating_cost=days.operating_cost,
        fleet=dict(days.fleet),
        plans=list(map(plan_to_dict, days.plans)),
        **({"chargers": dict(days.chargers)} if days.chargers else {}),
    )


def _point(point: SweepPoint | DemandPoint) -> dict[str, object]:
    unverified = {"unverified": _summary(point.unverified)} if point.unverified else {}
    return _summary(point.plan) | unverified


def _summary(plan: Plan) -> dict[str, object]:
    content = plan_to_dict(plan)
    totals = {key: content[key] for key in ("reward", "served", "cost", "bound", "optimal")}
    return totals | {"fleet": plan.fleet, "plan": content}


def _save(path: PathLike, **content: object) -> None:
    write_text(path, to_json({"format_version": FORMAT_VERSION} | content) + "\n")
