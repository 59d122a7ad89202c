"""A robot's battery level: as it reports it, or else as counted by its type's figures."""

from fleet_design.drivers.driver import Driver
from fleet_design.vehicle import Battery


class Gauge:
    def __init__(self, battery: Battery, driver: Driver) -> None:
        self.level, self._battery, self._driver = battery.full, battery, driver

    def drain(self, moving: float = 0.0, standing: float = 0.0) -> None:
        if (share := self._driver.charge) is None:
            self.level = max(0.0, self._battery.drained(self.level, moving, standing))
        else:
            self.level = share * self._battery.full if share else 0.0

    def charge(self, seconds: float) -> None:
        if self._driver.charge is None:
            self.level = self._battery.charged(self.level, seconds)

    def restore(self, level: float, hovered: float) -> None:
        self.level = level
        self.drain(moving=hovered)
