"""The vehicle model: how a robot type moves, what room it takes, and how its battery behaves.

Everything asks it but the plan checker, which must be independent, and the compiled search.
"""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from fleet_design.model import RobotType
from fleet_design.vehicle.battery import Battery
from fleet_design.vehicle.footprint import Footprint
from fleet_design.vehicle.motion import Motion

__all__ = ["Battery", "Footprint", "Motion", "Vehicle", "as_loaded", "vehicle_of"]


class Vehicle(NamedTuple):
    motion: Motion
    footprint: Footprint
    battery: Battery


@lru_cache(64)
def vehicle_of(kind: RobotType) -> Vehicle:
    return Vehicle(Motion.of(kind), Footprint.of(kind), Battery.of(kind))


def as_loaded(kind: RobotType) -> RobotType:
    """The type as it drives with anything on board."""
    return replace(kind, speed=kind.loaded_speed) if kind.loaded_speed else kind
