"""The buyer's questions: what more budget buys, the cheapest fleet, and what each robot adds."""

from fleet_design.analysis.advice import Advice, RobotAdvice, TypeAdvice, advise
from fleet_design.analysis.budget_sweep import (
    Sweep,
    SweepPoint,
    SweepUpdate,
    cheapest_fleet,
    sweep,
)
from fleet_design.analysis.cover import Cover
from fleet_design.analysis.days import DaysPlan, design_days
from fleet_design.analysis.demand import DemandPoint, DemandSweep, sweep_demand
from fleet_design.analysis.designing import design
from fleet_design.analysis.spread import DisturbedRun, Spread, simulate_runs

__all__ = [
    "Advice",
    "Cover",
    "DaysPlan",
    "DemandPoint",
    "DemandSweep",
    "DisturbedRun",
    "RobotAdvice",
    "Spread",
    "Sweep",
    "SweepPoint",
    "SweepUpdate",
    "TypeAdvice",
    "advise",
    "cheapest_fleet",
    "design",
    "design_days",
    "simulate_runs",
    "sweep",
    "sweep_demand",
]
