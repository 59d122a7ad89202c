"""Several days as one problem, with a vehicle type for each type and day, to share one budget."""

from collections.abc import Sequence
from dataclasses import fields, replace
from itertools import accumulate

import numpy as np

from fleet_design.model import InputError
from fleet_design.model.limits import MAX_MATRIX_BYTES, MAX_TASKS
from fleet_design.planning.trial import Tours
from fleet_design.solvers import Problem, Tour
from fleet_design.solvers.problem import Floats, VehicleType, Windows


class SideBySide:
    """The joined `problem` of days of single trips, and the way between its tours and theirs."""

    def __init__(self, days: Sequence[Problem]) -> None:
        self._kinds = len(days[0].vehicles)
        self._offsets = [0, *accumulate(day.task_count for day in days)]
        self.problem = _joined(days, self._offsets)

    def join(self, by_day: Sequence[Tours]) -> Tours:
        return tuple(self._moved(tour, day, 1) for day, own in enumerate(by_day) for tour in own)

    def split(self, joined: Tours) -> list[Tours]:
        return [
            tuple(self._moved(t, day, -1) for t in joined if t.vehicle // self._kinds == day)
            for day in range(len(self._offsets) - 1)
        ]

    def _moved(self, tour: Tour, day: int, sign: int) -> Tour:
        stops = (s._replace(number=s.number + sign * self._offsets[day]) for s in tour.stops)
        return Tour(tour.vehicle + sign * day * self._kinds, tour.departure, tuple(stops))


def _joined(days: Sequence[Problem], offsets: list[int]) -> Problem:
    """Its places are the tasks, and then a start and an end for each of its vehicle types."""
    total, kinds = offsets[-1], len(days[0].vehicles)
    size = total + 2 * kinds * len(days)
    grounds = [tuple(id(day.vehicles[kind].lengths) for day in days) for kind in range(kinds)]
    if total > MAX_TASKS or len(set(grounds)) * 8 * total**2 > MAX_MATRIX_BYTES:
        cause = f"with operating costs the days are one search, and {total} tasks are too many"
        raise InputError.at("missions", cause)
    matrices: dict[tuple[int, ...], Floats] = {g: np.full((size, size), np.inf) for g in {*grounds}}
    vehicles: list[VehicleType] = []
    for day, first, last in zip(days, offsets, offsets[1:], strict=False):
        for vehicle, ground in zip(day.vehicles, grounds, strict=True):
            lengths, start = matrices[ground], total + 2 * len(vehicles)
            old = [*day.drops.place, vehicle.start, vehicle.end]
            new = [*range(first, last), start, start + 1]
            lengths[np.ix_(new, new)] = vehicle.lengths[np.ix_(old, old)]
            capable = np.pad(vehicle.capable, (first, total - last))
            own = replace(vehicle, start=start, depot=start, end=start + 1, capable=capable)
            vehicles.append(replace(own, lengths=lengths, metres=lengths))

    def joined(parts: Sequence[Windows]) -> Windows:
        keys = (field.name for field in fields(Windows))
        return Windows(**{key: np.concatenate([getattr(p, key) for p in parts]) for key in keys})

    return replace(
        days[0],
        reward=np.concatenate([day.reward for day in days]),
        load=np.zeros(total),
        drops=replace(joined([day.drops for day in days]), place=np.arange(total)),
        pickups=joined([day.pickups for day in days]),
        is_pad=np.arange(size) >= total,
        vehicles=tuple(vehicles),
    )
