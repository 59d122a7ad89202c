"""The most profitable walk of one robot, by dynamic programming over ticks of a clock.

A walk is a tour that may repeat a task, but never turns straight back (Christofides, Mingozzi and
Toth's q-routes). So each task and tick keeps two labels: the best profit of a walk that starts the
task by then, and the best that comes from another task.
"""

import cython
import numpy as np
from numpy.typing import NDArray

from fleet_design.solvers.problem import Floats

Ints = NDArray[np.intc]

_NONE = -np.inf
_DEPOT = -1  # in place of a slot of `near`
_AFAR = -2


class Walks:
    """Times are whole ticks, and a leg runs from one start of service to the next.

    Each task has exact legs from its `near` tasks. From any other it takes `far_ticks`.
    """

    def __init__(
        self,
        near: Ints,
        near_ticks: Ints,
        far_ticks: Ints,
        first: Ints,
        last: Ints,
        from_depot: Ints,
        last_home: Ints,
    ) -> None:
        self.near, self.near_ticks, self.far_ticks = near, near_ticks, far_ticks
        self.first, self.last = first, last
        self.from_depot = from_depot  # the first tick as the first task of a walk
        self.last_home = last_home  # the last tick as the last task of a walk
        ticks = int(last.max()) + 1
        self.profit = np.full((ticks, len(near), 2), _NONE)
        self.slot = np.zeros((ticks, len(near), 2), np.intc)
        self.origin = np.full((ticks, len(near)), _DEPOT, np.intc)  # of the best label
        self.leader = np.zeros((ticks, 2), np.intc)  # the two best tasks of each tick
        self.leader_profit = np.empty((ticks, 2))

    def best(
        self, prize: Floats, closing: Floats, tick_price: float, visits: Floats
    ) -> tuple[float, int, int]:
        """The best walk's profit, last task and last tick; (0, -1, 0) if none makes a profit.

        Ending at a task costs its `closing`. The walk's visits to each task are added to `visits`.
        """
        most, end_task, end_tick = 0.0, -1, 0
        with cython.nogil:
            for tick in range(self.profit.shape[0]):
                self.leader_profit[tick, 0] = self.leader_profit[tick, 1] = _NONE
                for task in range(self.profit.shape[1]):
                    if self.first[task] <= tick <= self.last[task]:
                        self._label(tick, task, prize[task])
                        profit = self.profit[tick, task, 0] - closing[task] - tick_price * tick
                        if profit > most and tick <= self.last_home[task]:
                            most, end_task, end_tick = profit, task, tick
                    self._rank(tick, task)
            if end_task >= 0:
                self._trace(end_tick, end_task, visits)
        return most, end_task, end_tick

    def _label(self, tick: int, task: int, prize: float) -> None:
        best, best_slot = _NONE, _DEPOT
        second, second_slot = _NONE, _DEPOT
        if tick >= self.from_depot[task]:
            best = 0.0
        for slot in range(self.near.shape[1]):
            before, other = tick - self.near_ticks[task, slot], self.near[task, slot]
            if before < 0:
                break
            before = min(before, self.last[other])
            profit = self.profit[before, other, self.origin[before, other] == task]
            if profit > best:
                second, second_slot, best, best_slot = best, best_slot, profit, slot
            elif profit > second:
                second, second_slot = profit, slot
        before = tick - self.far_ticks[task]
        if before >= 0:
            profit = self.leader_profit[before, self.leader[before, 0] == task]
            if profit > best:
                second, second_slot, best, best_slot = best, best_slot, profit, _AFAR
            elif profit > second:
                second, second_slot = profit, _AFAR
        self.profit[tick, task, 0], self.slot[tick, task, 0] = best + prize, best_slot
        self.profit[tick, task, 1], self.slot[tick, task, 1] = second + prize, second_slot
        self.origin[tick, task] = self.near[task, best_slot] if best_slot >= 0 else best_slot

    def _rank(self, tick: int, task: int) -> None:
        profit = self.profit[min(tick, self.last[task]), task, 0]
        if profit > self.leader_profit[tick, 0]:
            self.leader_profit[tick, 1] = self.leader_profit[tick, 0]
            self.leader[tick, 1] = self.leader[tick, 0]
            self.leader_profit[tick, 0], self.leader[tick, 0] = profit, task
        elif profit > self.leader_profit[tick, 1]:
            self.leader_profit[tick, 1], self.leader[tick, 1] = profit, task

    def _trace(self, tick: int, task: int, visits: Floats) -> None:
        following = task
        while True:
            visits[task] += 1
            tick = min(tick, self.last[task])
            slot = self.slot[tick, task, self.origin[tick, task] == following]
            if slot == _DEPOT:
                return
            if slot == _AFAR:
                tick -= self.far_ticks[task]
                task = following = self.leader[tick, self.leader[tick, 0] == task]
            else:
                tick -= self.near_ticks[task, slot]
                task, following = self.near[task, slot], task
