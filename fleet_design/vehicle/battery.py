"""A battery. Its level is the seconds of travel that are left, the reserve included."""

import math
from typing import NamedTuple

from fleet_design.model import RobotType, StopKind


class Battery(NamedTuple):
    """It drains and charges at steady rates."""

    full: float  # may be infinite
    idle_drain: float
    charge_time: float  # from empty to full; 0 is a swap
    dock_time: float

    @classmethod
    def of(cls, kind: RobotType) -> "Battery":
        return cls(float(kind.battery), kind.idle_drain, kind.charge_time or 0.0, kind.dock_time)

    def share(self, level: float) -> float:
        return level / self.full if self.full < math.inf else 1.0

    def drained(self, level: float, moving: float = 0.0, standing: float = 0.0) -> float:
        return level - moving - self.idle_drain * standing

    def charged(self, level: float, seconds: float) -> float:
        """After so long at a charger, not counting the docking."""
        if not self.charge_time or self.full == math.inf:
            return self.full
        return min(self.full, level + max(0.0, seconds) * self.full / self.charge_time)

    def time_to_charge(self, level: float, wanted: float) -> float:
        lack = min(wanted, self.full) - level
        return lack / self.full * self.charge_time if lack > 0 else 0.0

    def after_stop(self, level: float, kind: StopKind, seconds: float) -> float:
        """After a stop that lasts so long, with any docking."""
        if kind == "charge":
            return self.charged(level, seconds - self.dock_time)
        return self.drained(level, standing=seconds)
