"""Who may drive where, and after whom. A plan ignores other robots; the floor does not."""

from fleet_design.traffic.contacts import ContactCounter
from fleet_design.traffic.control import Traffic
from fleet_design.traffic.terms import Grant, Handling, Observation, StopRequest, Way

__all__ = [
    "ContactCounter",
    "Grant",
    "Handling",
    "Observation",
    "StopRequest",
    "Traffic",
    "Way",
]
