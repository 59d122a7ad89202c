"""Missions and plans as frozen dataclasses. This package imports nothing else of ours."""

from fleet_design.model.errors import Fault, InputError
from fleet_design.model.mission import Charger, Kind, Mission, Preference, RobotType
from fleet_design.model.places import GeoOrigin, Place
from fleet_design.model.plan import Plan, Reason, RobotPlan, Stop, StopKind, Unserved, Waypoint
from fleet_design.model.site import Grid, Lane, Point, SiteGraph, SpeedMask, Zone
from fleet_design.model.validation import validate
from fleet_design.model.work import Flow, Pickup, Task

__all__ = [
    "Charger",
    "Fault",
    "Flow",
    "GeoOrigin",
    "Grid",
    "InputError",
    "Kind",
    "Lane",
    "Mission",
    "Pickup",
    "Place",
    "Plan",
    "Point",
    "Preference",
    "Reason",
    "RobotPlan",
    "RobotType",
    "SiteGraph",
    "SpeedMask",
    "Stop",
    "StopKind",
    "Task",
    "Unserved",
    "Waypoint",
    "Zone",
    "validate",
]
