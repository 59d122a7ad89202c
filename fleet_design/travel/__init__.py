"""The site as graphs, shared by planning, traffic and the simulators.

A `Router` gives the quickest ways with nobody about. A `Roadmap` has nodes at which robots can wait
for each other. On a layout, both are built from the same lanes and join points to them alike.
"""

from fleet_design.travel.docks import require_usable_lanes, site_warnings
from fleet_design.travel.maps.free_space import FreeSpace
from fleet_design.travel.parking.fleet import Fleet, ParkingSpot, deploy, parking_warnings, room_for
from fleet_design.travel.router import Route, Router
from fleet_design.travel.routers import free_space_for, router_for

__all__ = [
    "Fleet",
    "FreeSpace",
    "ParkingSpot",
    "Route",
    "Router",
    "deploy",
    "free_space_for",
    "parking_warnings",
    "require_usable_lanes",
    "room_for",
    "router_for",
    "site_warnings",
]
