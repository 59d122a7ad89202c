"""How far each robot type has to go, and by which way."""

from fleet_design.travel.docks import site_warnings
from fleet_design.travel.free_space import FreeSpace
from fleet_design.travel.router import Route, Router
from fleet_design.travel.routers import free_space_for, router_for

__all__ = ["FreeSpace", "Route", "Router", "free_space_for", "router_for", "site_warnings"]
