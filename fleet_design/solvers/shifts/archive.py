# cython: infer_types=True
"""The cheapest tour seen for each type of robot and set of tasks."""

from collections.abc import Sequence
from typing import Any

import cython
import numpy as np
from cython.cimports.fleet_design.solvers.shifts.stops import DELIVERY
from cython.cimports.fleet_design.solvers.shifts.tour import copy_tour

from fleet_design.solvers.shifts.fleet import Fleet
from fleet_design.solvers.shifts.tours import Tours

ROOM = 20_000  # tours: some 50 MB, and as many as a linear program can sift in a moment


class Archive(Tours):
    """A set of tasks is known by the sum of their random codes. A clash only loses a tour."""

    def __init__(self, fleet: Fleet) -> None:
        super().__init__(ROOM)
        self._fleet = fleet
        self._places: dict[int, int] = {}
        codes = np.random.default_rng(0).integers(1 << 32, size=self._fleet.data.task_count)
        self._codes = cython.cast(cython.p_uint, self.borrow(codes, np.uintc))

    def collect(self) -> list[int]:
        """Add the fleet's tours, which must be whole. Returns where those that fitted in are."""
        places = []
        for index in range(self._fleet.count):
            tour = self._fleet.tours + index
            if not tour.totals.tasks:
                continue
            code = self._code_of(tour)
            place = cython.declare(cython.int, self._places.get(code, self.count))
            if place == self.room:
                continue
            if place == self.count or tour.objective < self.tours[place].objective:
                copy_tour(self.tours + place, tour)
                self._places[code], self.count = place, max(self.count, place + 1)
            places.append(place)
        return places

    def objectives(self) -> list[float]:
        return [self.tours[index].objective for index in range(self.count)]

    def deploy(self, places: Sequence[int]) -> None:
        """Replace the fleet's tours by these. They must then be reviewed."""
        self._fleet.count = len(places)
        for index in range(self._fleet.count):
            copy_tour(
                self._fleet.tours + index, self.tours + cython.cast(cython.int, places[index])
            )

    def _code_of(self, tour: Any) -> int:
        code = cython.declare(cython.longlong, tour.vehicle)
        for at in range(1, tour.size - 1):
            if tour.stops[at].kind <= DELIVERY:
                code += self._codes[tour.stops[at].number]
        return code
