"""Several days' problems, and the trials that tell what one fleet can do on them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, chain

import numpy as np

from fleet_design.analysis.trials import Counts, Tours, Trial, fleet_of, richest_first
from fleet_design.model import InputError
from fleet_design.model.limits import MAX_MATRIX_BYTES, MAX_TASKS
from fleet_design.solvers import Problem, Score, Tour
from fleet_design.solvers.problem import Floats


@dataclass(frozen=True)
class Outcome:
    """Tours for every day."""

    tours: tuple[Tours, ...]
    used: Counts  # the most robots of each type on any day
    score: Score


class Calendar:
    """With a fleet paid for, each day is a search of its own.

    Operating costs tie the days together, since they draw on what is left of one budget. Then one
    search takes all the days side by side, with a vehicle for each type and day.
    """

    def __init__(self, days: Sequence[Problem]) -> None:
        self.days, self.budget = days, days[0].budget
        self.vehicles = days[0].vehicles
        self.most = tuple(
            max(day.vehicles[kind].max_count for day in days) for kind in range(len(self.vehicles))
        )
        self.is_tied = any(vehicle.operating_cost for vehicle in self.vehicles)
        self._offsets = [0, *accumulate(day.task_count for day in days)]
        self.problems = list(days)
        if self.is_tied:
            self.problems = [*map(self._as_every_day, days), self._side_by_side()]

    def price(self, fleet: Counts) -> float:
        return sum(each.purchase_cost(n) for each, n in zip(self.vehicles, fleet, strict=True))

    def free_trials(self) -> list[Trial]:
        """For each day, the search for the fleet that would be best if all days were like it."""
        return [Trial.of(day, index=index) for index, day in enumerate(self.days)]

    def trials(self, fleet: Counts, starts: Sequence[Tours]) -> list[Trial]:
        left = max(0.0, self.budget - self.price(fleet))
        starts = list(map(richest_first, self.days, starts))
        if not self.is_tied:
            return [Trial(left, fleet, start, True, day) for day, start in enumerate(starts)]
        joined = tuple(
            Tour(day * len(fleet) + kind, tuple(task + self._offsets[day] for task in tasks))
            for day, start in enumerate(starts)
            for kind, tasks in start
        )
        return [Trial(left, fleet * len(self.days), joined, True, len(self.days))]

    def outcome(self, trials: Sequence[Trial], found: Mapping[Trial, Tours]) -> Outcome:
        """Of one fleet's `trials`."""
        if not self.is_tied:
            return self.scored([found[trial] for trial in trials])
        by_day: list[list[Tour]] = [[] for _ in self.days]
        for vehicle, tasks in found[trials[0]]:
            day, kind = divmod(vehicle, len(self.vehicles))
            by_day[day].append(Tour(kind, tuple(task - self._offsets[day] for task in tasks)))
        return self.scored(list(map(tuple, by_day)))

    def scored(self, tours: Sequence[Tours]) -> Outcome:
        fleets = list(map(fleet_of, self.days, tours))
        used = tuple(map(max, zip(*fleets, strict=True)))
        scores = list(map(Problem.score, self.days, tours))
        reward, cost, duration, _ = map(math.fsum, zip(*scores, strict=True))
        cost += self.price(used) - sum(map(self.price, fleets))
        return Outcome(tuple(tours), used, Score(reward, cost, duration))

    def _as_every_day(self, day: Problem) -> Problem:
        vehicles = tuple(
            replace(vehicle, operating_cost=vehicle.operating_cost * len(self.days))
            for vehicle in day.vehicles
        )
        return replace(day, vehicles=vehicles)

    def _side_by_side(self) -> Problem:
        total = self._offsets[-1]
        spans = list(map(slice, self._offsets, self._offsets[1:]))
        grounds = [
            tuple(id(day.vehicles[kind].lengths) for day in self.days)
            for kind in range(len(self.vehicles))
        ]
        if total > MAX_TASKS or len(set(grounds)) * 8 * total**2 > MAX_MATRIX_BYTES:
            cause = f"with operating costs the days are one search, and {total} tasks are too many"
            raise InputError.at("missions", cause)

        matrices: dict[tuple[int, ...], Floats] = {}
        for kind, ground in enumerate(grounds):
            if ground not in matrices:
                matrices[ground] = np.full((total, total), np.inf)
                for day, span in zip(self.days, spans, strict=True):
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
            for day, span in zip(self.days, spans, strict=True)
        )
        columns = {
            key: np.concatenate([getattr(day, key) for day in self.days])
            for key in ("reward", "release", "deadline", "service_time")
        }
        return Problem(**columns, vehicles=tuple(chain(*vehicles)), budget=self.budget)
