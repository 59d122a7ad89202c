"""A battery over one tour, and the chargers' slots over all of them."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator

from fleet_design.model.checker.slack import SLACK
from fleet_design.model.mission import RobotType
from fleet_design.model.plan import RobotPlan

_INSTANT = 1e-9  # a swap that takes no time still holds its slot


class Battery:
    """How many seconds of travel have gone from a battery that started full."""

    def __init__(self, robot_type: RobotType) -> None:
        self._type = robot_type
        self._used = 0.0
        self._most_used = 0.0
        self._lowest_at = 0.0
        self._has_charged = False

    def drain(self, *, until: float, moving: float = 0.0, standing: float = 0.0) -> None:
        self._used += moving + standing * self._type.idle_drain
        if self._used > self._most_used:
            self._most_used, self._lowest_at = self._used, until

    def charge(self, seconds: float) -> None:
        """For that long after docking."""
        self._has_charged = True
        if self._type.charge_time == 0:
            self._used = 0.0
        elif self._type.charge_time is not None and seconds > 0:
            self._used -= min(self._used, self._type.battery * seconds / self._type.charge_time)

    def faults(self) -> Iterator[str]:
        used, usable = self._most_used, self._type.usable_battery
        if used <= usable + SLACK:
            return
        lasts = f"lasts {usable:g} s" + (" to its reserve" if self._type.battery_reserve else "")
        if self._has_charged or self._type.idle_drain != 1:
            yield f"has used {used:g} s at {self._lowest_at:g} s, but its battery {lasts}"
        else:
            yield f"its tour takes {used:g} s, but its battery {lasts}"


def slots_needed(robots: Iterable[RobotPlan]) -> dict[str, int]:
    """The most robots at once at each charger that is used."""
    visits: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for stop in (stop for robot in robots for stop in robot.stops if stop.kind == "charge"):
        freed = max((stop.end or 0.0) - SLACK, stop.start + _INSTANT)
        visits[str(stop.charger)].append((stop.start, freed))
    return {charger: _most_at_once(spans) for charger, spans in visits.items()}


def _most_at_once(spans: list[tuple[float, float]]) -> int:
    slots: list[float] = []  # when each is free again
    for start, end in sorted(spans):
        if slots and slots[0] <= start:
            heapq.heapreplace(slots, end)
        else:
            heapq.heappush(slots, end)
    return len(slots)
