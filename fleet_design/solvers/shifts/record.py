# cython: infer_types=True
"""The best plan so far, by the true ranking."""

from fleet_design.solvers.problem import Score
from fleet_design.solvers.shifts.fleet import Fleet
from fleet_design.solvers.shifts.tours import Tours

_ROUNDING = 1e-11  # relative: what a run's sums can drift by


class Record(Tours):
    def __init__(self, room: int, budget: float) -> None:
        super().__init__(room)
        self.reward = self.cost = self.duration = self.finish = 0.0
        self._budget, self.changes = budget, 0

    @property
    def score(self) -> Score:
        return Score(self.reward, self.cost, self.duration, self.finish)

    def adopt(self, tours: Tours, score: Score) -> None:
        """Take another thread's plan."""
        self.copy_from(tours)
        self.reward, self.cost, self.duration, self.finish = score
        self.changes += 1

    def offer(self, fleet: Fleet) -> None:
        """Its tours must be whole and settled."""
        order = _compare(self.reward, fleet.accounts.reward)
        if order > 0:
            return
        cost = fleet.cost()
        if cost > self._budget:
            return
        if not order and not fleet.data.prefers_early and _compare(cost, self.cost) > 0:
            return
        duration, finish = 0.0, 0.0
        for index in range(fleet.count):
            tour = fleet.tours + index
            if tour.totals.tasks:
                fleet.time(index)
                duration += tour.home - tour.departure
                if fleet.data.prefers_early:
                    finish = max(finish, tour.home)
        if not order:
            order = _compare(finish, self.finish)
        if not order:
            order = _compare(cost, self.cost)
        if not order:
            order = _compare(duration, self.duration)
        if order < 0 and fleet.slots.are_within_limits():
            self.reward, self.cost = fleet.accounts.reward, cost
            self.duration, self.finish = duration, finish
            self.copy_from(fleet)
            self.changes += 1


def _compare(one: float, other: float) -> int:
    margin = 1e-9 + _ROUNDING * max(one, other)
    if one < other - margin:
        return -1
    return 1 if one > other + margin else 0
