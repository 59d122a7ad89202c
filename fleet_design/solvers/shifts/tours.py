# cython: infer_types=True
"""Room for a number of tours, which threads can hand to each other."""

from typing import Any

import cython
from cython.cimports.fleet_design.solvers.shifts.stops import is_task
from cython.cimports.fleet_design.solvers.shifts.tour import copy_tour
from cython.cimports.libc.stdlib import calloc, free

from fleet_design.solvers.compiled.arena import Arena
from fleet_design.solvers.problem import Tour as TimedTour
from fleet_design.solvers.problem import TourStop

_KINDS: Any = "task", "task", "pickup", "reload", "charge"  # by `Kind`


class Tours(Arena):
    def __init__(self, room: int) -> None:
        self.tours: Any = cython.cast("Tour*", calloc(room, cython.sizeof(self.tours[0])))
        if not self.tours:
            raise MemoryError
        self.room, self.count = room, 0

    def __dealloc__(self) -> None:
        for index in range(self.room):
            free(self.tours[index].stops)
        free(self.tours)

    def copy_from(self, other: "Tours") -> None:
        self.count = other.count
        for index in range(other.count):
            copy_tour(self.tours + index, other.tours + index)

    def copy(self) -> "Tours":
        twin = cython.declare(Tours, Tours(self.room))
        twin.copy_from(self)
        return twin

    def sizes(self) -> list[tuple[int, int, int]]:
        """The index, the type and the number of tasks of each tour in use."""
        return [
            (index, self.tours[index].vehicle, self.tours[index].totals.tasks)
            for index in range(self.count)
            if self.tours[index].totals.tasks
        ]

    def tasks(self, index: int) -> list[int]:
        """Those of one tour. A transport is there twice."""
        tour = self.tours + cython.cast(cython.int, index)
        return [tour.stops[at].number for at in range(tour.size) if is_task(tour.stops + at)]

    def export(self) -> tuple[TimedTour, ...]:
        """The tours must be whole and timed."""
        tours = []
        for index in range(self.count):
            tour = self.tours + index
            if tour.totals.tasks:
                timed = []
                for at in range(1, tour.size - 1):
                    stop = tour.stops + at
                    timed.append(TourStop(_KINDS[stop.kind], stop.number, stop.start, stop.end))
                tours.append(TimedTour(tour.vehicle, tour.departure, tuple(timed)))
        return tuple(tours)
