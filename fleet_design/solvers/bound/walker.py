"""One type's walks, in the problem's own tasks and seconds."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from fleet_design.solvers.bound.reach import Reach
from fleet_design.solvers.bound.walks import Ints, Walks
from fleet_design.solvers.problem import Floats
from fleet_design.solvers.trips import TripProblem


class Grain(NamedTuple):
    """How closely walks follow real tours. Every leg is rounded down to whole ticks."""

    near: int  # exact legs into each task
    ticks: int  # in the mean task's work


# Prices are found on the coarse grain. The fine one costs ten times as much, and takes 4% off.
COARSE, FINE = Grain(16, 6), Grain(40, 40)
_MANY_TASKS = 100
_LONGEST_WALK = 100  # tasks; with more time than that, it hardly limits a walk
_MOST_CELLS = 8_000_000  # ticks times states, of 8 bytes each
_MEMORY = 4  # tasks that one task remembers; each doubles its states at worst
_LONGEST_CYCLE = 6  # longer ones would fill the memories for little gain
_LESSON = 5  # walks between layouts of the states, which cost as much as a walk
_STATES_PER_TASK = 4  # typical, once the memories have filled
_CALL_EFFORT = 100_000  # Python's own time for one walk, in legs


class Walk(NamedTuple):
    profit: float
    visits: Floats  # to each task of the problem
    seconds: float
    effort: int


class Walker:
    """Finds a type's best walk at given prizes, and learns from its cycles."""

    def __init__(self, problem: TripProblem, reach: Reach) -> None:
        self._problem, self._reach = problem, reach
        self._mean_work = max(float(reach.work.mean()), 1e-6)
        self._walk_length = float(reach.latest.max()) / self._mean_work
        self._memory = np.full((len(reach.tasks), _MEMORY), -1, np.intc)
        self._walks_taken, self._has_learnt = 0, False

    @property
    def typical_effort(self) -> float:
        """Of one coarse walk."""
        if self._walk_length > _LONGEST_WALK:
            return _CALL_EFFORT
        open_work = float((self._reach.latest - self._reach.earliest).sum()) / self._mean_work
        cells = self._walk_length * len(self._memory) + self._near(COARSE) * open_work
        return _CALL_EFFORT + _STATES_PER_TASK * COARSE.ticks * cells

    def best(self, prize: Floats, second_price: float, grain: Grain) -> Walk:
        tasks, work, visits = self._reach.tasks, self._reach.work, np.zeros(len(prize))
        if self._walk_length > _LONGEST_WALK:
            gains = np.maximum(prize[tasks] - second_price * work, 0)
            visits[tasks] = gains > 0
            return Walk(gains.sum(), visits, float(visits[tasks] @ work), _CALL_EFFORT)
        walks, tick, closing = self._coarse
        self._walks_taken += 1
        if grain != COARSE:
            affordable = _MOST_CELLS / (walks.states * max(self._walk_length, 1.0))
            ticks = int(np.clip(affordable, COARSE.ticks, grain.ticks))
            walks, tick, closing = self._laid_out(Grain(grain.near, ticks))
        elif self._has_learnt and self._walks_taken % _LESSON == 0:
            walks.remember(self._memory)
            self._has_learnt = False
        profit, walk, ticks = walks.best(prize[tasks], second_price * closing, second_price * tick)
        self._learn(walk)
        np.add.at(visits, tasks[walk], 1)
        seconds = ticks * tick + closing[walk[0]] if walk else 0.0
        return Walk(profit, visits, seconds, _CALL_EFFORT + walks.effort)

    def _near(self, grain: Grain) -> int:
        """Among few tasks, half as many leave a leg from afar long enough to be of no use."""
        return grain.near if len(self._memory) > _MANY_TASKS else grain.near // 2

    def _learn(self, walk: list[int]) -> None:
        """Have the tasks on each short cycle remember where it began, if they all have room."""
        seen: dict[int, int] = {}
        for step, task in enumerate(walk):
            if task in seen and step - seen[task] <= _LONGEST_CYCLE:
                rows = [self._memory[other] for other in set(walk[seen[task] + 1 : step])]
                rows = [row for row in rows if task not in row]
                if rows and all(row[-1] < 0 for row in rows):
                    self._has_learnt = True
                    for row in rows:
                        row[row.argmin()] = task
            seen[task] = step

    @cached_property
    def _coarse(self) -> tuple[Walks, float, Floats]:
        return self._laid_out(COARSE)

    @cached_property
    def _shortest_legs(self) -> tuple[Ints, Floats]:
        """For each task, the tails and the seconds of the shortest legs that can be on time."""
        reach, vehicle, tasks = self._reach, self._reach.vehicle, self._reach.tasks
        legs = vehicle.travel_times(tasks).T
        legs += self._problem.service_time[tasks]
        legs[reach.earliest + legs > reach.latest[:, None]] = np.inf  # rows are destinations
        np.fill_diagonal(legs, np.inf)
        near = np.argsort(legs, axis=1, kind="stable")[:, : FINE.near + 1]
        return near.astype(np.intc), np.take_along_axis(legs, near, axis=1)

    def _laid_out(self, grain: Grain) -> tuple[Walks, float, Floats]:
        """The walks, the seconds in a tick, and those from each task's start to the tour's end."""
        reach, vehicle, tasks = self._reach, self._reach.vehicle, self._reach.tasks
        near, legs = (table[:, : self._near(grain) + 1] for table in self._shortest_legs)
        tick = self._mean_work / grain.ticks

        def ticks(seconds: np.ndarray) -> Ints:
            return np.floor(np.clip(seconds / tick, -1, 1e9)).astype(np.intc)

        # A leg takes a tick at least. The clock may run ahead by all that this can add to a tour.
        lead = np.maximum(tick - legs[:, 0], 0).sum()
        leg_ticks = np.maximum(ticks(legs), 1)
        closing = self._problem.service_time[tasks] + vehicle.inbound[tasks] - lead
        walks = Walks(
            near=near[:, :-1].astype(np.intc),
            near_ticks=leg_ticks[:, :-1].copy(),
            far_ticks=leg_ticks[:, -1].copy(),
            first=ticks(reach.earliest),
            last=ticks(reach.latest + lead),
            from_depot=ticks(vehicle.outbound[tasks]),
            last_home=ticks(reach.longest_tour - closing),
            memory=self._memory,
        )
        return walks, tick, np.where(np.isinf(closing), 0, closing)  # no walk ends at those
