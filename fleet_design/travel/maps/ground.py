"""What decides where a robot type can go off the lanes, and how fast."""

from dataclasses import dataclass

import numpy as np

from fleet_design.model import Grid, Mission, RobotType, SpeedMask
from fleet_design.travel.router import Floats
from fleet_design.vehicle import vehicle_of


@dataclass(frozen=True)
class Ground:
    """Types with equal ground share a roadmap, so this holds nothing that makes no difference."""

    map: Grid | None = None
    keepout: Grid | None = None
    speed_mask: SpeedMask | None = None
    radius: float = 0.0
    full_speed: float = 100.0  # in the speed mask's unit: per cent, or metres per second

    @classmethod
    def of(cls, mission: Mission, robot_type: RobotType) -> "Ground":
        site = mission.map if robot_type.is_bound_by_site else None
        keepout, mask = robot_type.keepout, robot_type.speed_mask
        radius = vehicle_of(robot_type).footprint.radius if robot_type.length else robot_type.radius
        radius = radius if site or keepout else 0.0
        full_speed = robot_type.speed if mask and not mask.percent else 100.0
        return cls(site, keepout, mask, radius, full_speed)

    @property
    def grids(self) -> list[Grid]:
        """The map, if there is one, and then the masks."""
        grids = self.map, self.keepout, self.speed_mask and self.speed_mask.grid
        return [grid for grid in grids if grid]

    def slowness_by_value(self) -> Floats:
        """What a metre counts for, at each value of the speed mask. Unknown, -1, is the last."""
        slowness = np.ones(102)
        if self.speed_mask:
            values = np.arange(1, 101)
            limits = self.speed_mask.base + self.speed_mask.multiplier * values
            # To Nav2 a limit of 0 is no limit, and so is one that is out of range.
            binding = (limits > 1e-9) & (limits < self.full_speed)
            slowness[values[binding]] = self.full_speed / limits[binding]
        return slowness
