"""The places of a routing problem, and on which legs between them a robot has a load."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fleet_design.model import Mission, Pickup, Point, RobotType, Task
from fleet_design.solvers.problem import LOAD_SLACK

Bools = NDArray[np.bool_]
Role = Literal["pickup", "drop", ""]


class Spot(NamedTuple):
    """Where work is done: within a tolerance of any of some points."""

    points: tuple[Point, ...]
    tolerance: float
    role: Role  # only where a load slows some type, since a length then depends on it


class Places:
    """They are numbered in turn: the spots of the work, the pads, and the end depots."""

    def __init__(self, mission: Mission) -> None:
        tasks, types = mission.all_tasks, mission.robot_types
        self._mission, self._loads = mission, [t for t in tasks if t.pickup or t.load > 0]
        self._has_roles = any(kind.loaded_speed for kind in types)
        self.spots = [self._spot(each) for each in (*tasks, *(t.pickup for t in tasks)) if each]
        if mission.shift_keys:  # or else the search of single trips reads the matrix as it is
            self.spots = list(dict.fromkeys(self.spots))
        self._numbers = {spot: place for place, spot in enumerate(self.spots)}
        pads = [*map(mission.start_of, types), *(each.position for each in mission.chargers)]
        self.pads = _numbered(pads, len(self.spots))
        self.ends = _numbered([*map(mission.end_of, types)], len(self.spots) + len(self.pads))
        self.count = len(self.spots) + len(self.pads) + len(self.ends)

    def of(self, visit: Task | Pickup) -> int:
        return self._numbers[self._spot(visit)]

    def loaded_legs(self, kind: RobotType, *, if_in_doubt: bool) -> Bools | None:
        """From each place to each. None if that makes no difference to the type."""
        if not (kind.loaded_speed and self._loads):
            return None
        roles = np.array([spot.role for spot in self.spots] + [""] * (self.count - len(self.spots)))
        pickups, drops = roles == "pickup", roles == "drop"
        is_loaded: Bools = pickups[:, None] | drops
        if not if_in_doubt:
            return is_loaded
        is_empty = np.zeros_like(is_loaded)
        is_empty[:, list(self.ends.values())] = True
        if 2 * min(task.load for task in self._loads) > kind.capacity + LOAD_SLACK:
            is_empty |= drops[:, None] | pickups
        start = self._mission.start_of(kind)
        comes_back = kind.reload_time is not None or any(
            charger.position == start for charger in self._mission.chargers
        )
        is_empty[self.pads[start]] |= not comes_back and all(task.pickup for task in self._loads)
        return is_loaded | ~is_empty

    def _spot(self, visit: Task | Pickup) -> Spot:
        role: Role = ""
        if self._has_roles and isinstance(visit, Pickup):
            role = "pickup"
        elif self._has_roles and isinstance(visit, Task) and (visit.pickup or visit.load > 0):
            role = "drop"
        return Spot(self._mission.nodes_of(visit.position), visit.tolerance, role)


def _numbered(points: Sequence[Point], first: int) -> dict[Point, int]:
    return {point: place for place, point in enumerate(dict.fromkeys(points), first)}
