"""Several days as one problem, with a vehicle for each type and day, to share one budget."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, chain

import numpy as np

from fleet_design.model import InputError
from fleet_design.model.limits import MAX_MATRIX_BYTES, MAX_TASKS
from fleet_design.planning.trial import Tours
from fleet_design.solvers import Problem, Tour
from fleet_design.solvers.problem import Floats


class SideBySide:
    """The joined `problem`, and the way between its tours and the days' own."""

    def __init__(self, days: Sequence[Problem]) -> None:
        self._kinds = len(days[0].vehicles)
        self._offsets = [0, *accumulate(day.task_count for day in days)]
        self.problem = _joined(days, self._offsets)

    def join(self, by_day: Sequence[Tours]) -> Tours:
        return tuple(
            Tour(day * self._kinds + kind, tuple(task + self._offsets[day] for task in tasks))
            for day, tours in enumerate(by_day)
            for kind, tasks in tours
        )

    def split(self, joined: Tours) -> list[Tours]:
        by_day: list[list[Tour]] = [[] for _ in self._offsets[1:]]
        for vehicle, tasks in joined:
            day, kind = divmod(vehicle, self._kinds)
            by_day[day].append(Tour(kind, tuple(task - self._offsets[day] for task in tasks)))
        return list(map(tuple, by_day))


def _joined(days: Sequence[Problem], offsets: list[int]) -> Problem:
    total = offsets[-1]
    spans = list(map(slice, offsets, offsets[1:]))
    grounds = [
        tuple(id(day.vehicles[kind].lengths) for day in days)
        for kind in range(len(days[0].vehicles))
    ]
    if total > MAX_TASKS or len(set(grounds)) * 8 * total**2 > MAX_MATRIX_BYTES:
        cause = f"with operating costs the days are one search, and {total} tasks are too many"
        raise InputError.at("missions", cause)

    matrices: dict[tuple[int, ...], Floats] = {}
    for kind, ground in enumerate(grounds):
        if ground not in matrices:
            matrices[ground] = np.full((total, total), np.inf)
            for day, span in zip(days, spans, strict=True):
                matrices[ground][span, span] = day.vehicles[kind].lengths

    def padded(values: np.ndarray, span: slice, elsewhere: float) -> np.ndarray:
        return np.pad(values, (span.start, total - span.stop), constant_values=elsewhere)

    vehicles = (
        [
            replace(
                vehicle,
                lengths=matrices[ground],
                outbound=padded(vehicle.outbound, span, np.inf),
                inbound=padded(vehicle.inbound, span, np.inf),
                capable=padded(vehicle.capable, span, False),
            )
            for vehicle, ground in zip(day.vehicles, grounds, strict=True)
        ]
        for day, span in zip(days, spans, strict=True)
    )
    columns = {
        key: np.concatenate([getattr(day, key) for day in days])
        for key in ("reward", "release", "deadline", "service_time")
    }
    return Problem(**columns, vehicles=tuple(chain(*vehicles)), budget=days[0].budget)
