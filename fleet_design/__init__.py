"""Choose a robot fleet and its tours, within a budget.

The names here are the public Python API: see docs/python-api.md.
"""

from importlib import import_module
from pkgutil import extend_path
from typing import TYPE_CHECKING

# Run from a checkout, this folder would hide the generated msg, srv and action packages.
__path__ = extend_path(__path__, __name__)

if TYPE_CHECKING:
    from fleet_design.analysis import (
        Advice,
        Cover,
        DaysPlan,
        DemandPoint,
        DemandSweep,
        DisturbedRun,
        RobotAdvice,
        Spread,
        Sweep,
        SweepPoint,
        SweepUpdate,
        TypeAdvice,
        advise,
        cheapest_fleet,
        design,
        design_days,
        simulate_runs,
        sweep,
        sweep_demand,
    )
    from fleet_design.formats import (
        export_plan,
        graph_from_networkx,
        load_graph,
        load_map,
        load_mission,
        load_plan,
        save_mission,
        save_plan,
    )
    from fleet_design.model import (
        Charger,
        Fault,
        Flow,
        GeoOrigin,
        Grid,
        InputError,
        Lane,
        Mission,
        Pickup,
        Plan,
        RobotPlan,
        RobotType,
        SiteGraph,
        SpeedMask,
        Stop,
        Task,
        Unserved,
        Waypoint,
        Zone,
    )
    from fleet_design.model.checker import check
    from fleet_design.planning import Update
    from fleet_design.simulation import Run, simulate

__all__ = [
    "Advice",
    "Charger",
    "Cover",
    "DaysPlan",
    "DemandPoint",
    "DemandSweep",
    "DisturbedRun",
    "Fault",
    "Flow",
    "GeoOrigin",
    "Grid",
    "InputError",
    "Lane",
    "Mission",
    "Pickup",
    "Plan",
    "RobotAdvice",
    "RobotPlan",
    "RobotType",
    "Run",
    "SiteGraph",
    "SpeedMask",
    "Spread",
    "Stop",
    "Sweep",
    "SweepPoint",
    "SweepUpdate",
    "Task",
    "TypeAdvice",
    "Unserved",
    "Update",
    "Waypoint",
    "Zone",
    "advise",
    "cheapest_fleet",
    "check",
    "design",
    "design_days",
    "export_plan",
    "graph_from_networkx",
    "load_graph",
    "load_map",
    "load_mission",
    "load_plan",
    "save_mission",
    "save_plan",
    "simulate",
    "simulate_runs",
    "sweep",
    "sweep_demand",
]

if not TYPE_CHECKING:
    _LAYERS = "model", "model.checker", "formats", "simulation", "analysis", "planning"

    def __getattr__(name: str) -> object:
        """Import on first use, so that a client of `fleet_design.msg` does not wait for scipy."""
        if name in __all__:
            for layer in _LAYERS:
                module = import_module(f"{__name__}.{layer}")
                if name in module.__all__:
                    return getattr(module, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
