"""Who may drive where, and after whom. A plan ignores other robots; the floor does not."""

from fleet_design.traffic.berths import Berth, assign_berths, charging_bays
from fleet_design.traffic.contacts import ContactCounter
from fleet_design.traffic.control import Traffic
from fleet_design.traffic.spacing import body_radius
from fleet_design.traffic.terms import Clearance, Goal, Handling, Motion, Way

__all__ = [
    "Berth",
    "Clearance",
    "ContactCounter",
    "Goal",
    "Handling",
    "Motion",
    "Traffic",
    "Way",
    "assign_berths",
    "body_radius",
    "charging_bays",
]
