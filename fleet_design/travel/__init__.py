"""How far each robot type has to go, and by which way."""

from fleet_design.model import Mission, RobotType
from fleet_design.travel.plane import OpenPlane
from fleet_design.travel.router import Route, Router

__all__ = ["Route", "Router", "router_for"]

_OPEN_PLANE = OpenPlane()


def router_for(mission: Mission, robot_type: RobotType) -> Router:
    """The type's router. Types that cross the same ground get the same object, call after call."""
    return _OPEN_PLANE
