"""Missions and plans as frozen dataclasses. This package imports nothing else of ours."""

from fleet_design.model.errors import Fault, InputError
from fleet_design.model.mission import Kind, Mission, RobotType, Task
from fleet_design.model.plan import Plan, Reason, RobotPlan, Stop, Unserved, Waypoint
from fleet_design.model.site import Grid, Lane, Point, SiteGraph, SpeedMask
from fleet_design.model.validation import validate

__all__ = [
    "Fault",
    "Grid",
    "InputError",
    "Kind",
    "Lane",
    "Mission",
    "Plan",
    "Point",
    "Reason",
    "RobotPlan",
    "RobotType",
    "SiteGraph",
    "SpeedMask",
    "Stop",
    "Task",
    "Unserved",
    "Waypoint",
    "validate",
]
