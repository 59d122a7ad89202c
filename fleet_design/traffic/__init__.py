"""Keeping robots apart. A plan ignores collisions between robots; the world does not."""

from fleet_design.traffic.berths import Berth, assign_berths
from fleet_design.traffic.contacts import ContactCounter
from fleet_design.traffic.right_of_way import Advice, RightOfWay
from fleet_design.traffic.road_user import Mover
from fleet_design.traffic.spacing import body_radius

__all__ = [
    "Advice",
    "Berth",
    "ContactCounter",
    "Mover",
    "RightOfWay",
    "assign_berths",
    "body_radius",
]
