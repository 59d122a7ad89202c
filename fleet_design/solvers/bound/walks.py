# cython: infer_types=True
"""The most profitable walk of one robot, by dynamic programming over the ticks of a clock.

A walk is a tour that may come back to a task, but not while every task in between remembers that
one: Baldacci, Mingozzi and Roberti's ng-routes. A state is a task, with those in its memory that
the walk must not have just come from. Memories learn only the cycles that the best walks have had,
so the states stay few, and the inner loop is a maximum without branches.
"""

import cython
import numpy as np
from numpy.typing import NDArray

from fleet_design.solvers.problem import Floats

Ints = NDArray[np.intc]

_NONE = -np.inf


class Walks:
    """Times are whole ticks, and a leg runs from one start of service to the next.

    Each task has exact legs from its `near` tasks. From any other it takes `far_ticks`. A row of
    `memory` lists the tasks that one task remembers, and then -1.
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
        memory: Ints,
    ) -> None:
        self.near, self.near_ticks, self.far_ticks = near, near_ticks, far_ticks
        self.first, self.last = first, last
        self.from_depot = from_depot  # the first tick as the first task of a walk
        self.last_home = last_home  # the last tick as the last task of a walk
        self.ticks = int(last.max()) + 1
        self.leader = np.zeros(self.ticks, np.intc)  # the best task of each tick
        self.profit = np.empty(0)
        self.remember(memory)

    def remember(self, memory: Ints) -> None:
        """Lay out the states of these memories. State i is task i, come from anywhere."""
        count, slots, size = self.near.shape[0], self.near.shape[1], memory.shape[1]
        numbers = np.full((count, 1 << size), -1, np.intc)
        self.task = np.empty(count << size, np.intc)
        masks = np.zeros(count << size, np.intc)
        self.source = np.empty((count << size, slots), np.intc)
        for task in range(count):
            self.task[task] = numbers[task, 0] = task
        state, self.states = 0, count
        while state < self.states:
            task = self.task[state]
            for slot in range(slots):
                other = self.near[task, slot]
                mask = _barred_before(memory, task, masks[state], other)
                if mask >= 0 and numbers[other, mask] < 0:
                    self.task[self.states], masks[self.states] = other, mask
                    numbers[other, mask] = self.states
                    self.states += 1
                self.source[state, slot] = numbers[other, mask] if mask >= 0 else -1
            state += 1
        self._flatten()

    def best(
        self, prize: Floats, closing: Floats, tick_price: float
    ) -> tuple[float, list[int], int]:
        """The best walk's profit, its tasks from last to first, and its last tick.

        Ending at a task costs its `closing`. The walk is empty if none makes a profit.
        """
        most, end, end_tick = 0.0, -1, 0
        with cython.nogil:
            for tick in range(self.ticks):
                self._fill(tick, prize)
                row, leader = self._row(tick), 0
                for task in range(self.near.shape[0]):
                    if self.profit[row + task] > self.profit[row + leader]:
                        leader = task
                    profit = self.profit[row + task] - closing[task] - tick_price * tick
                    if profit > most and tick <= self.last_home[task]:
                        most, end, end_tick = profit, task, tick
                self.leader[tick] = leader
        return most, self._trace(end, end_tick), end_tick

    def _flatten(self) -> None:
        """Each leg as a distance back in `profit`, which has rows of no profit before tick 0."""
        tasks = np.asarray(self.task)[: self.states]
        sources, ticks = np.asarray(self.source)[: self.states], np.asarray(self.near_ticks)[tasks]
        is_open = (sources >= 0) & (ticks < self.ticks)
        self.margin = int(ticks[is_open].max(initial=1))
        self.back = ticks[is_open].astype(np.intp) * self.states - sources[is_open]
        self.legs = np.append(0, is_open.sum(axis=1).cumsum()).astype(np.uintc)
        if len(self.profit) < self._row(self.ticks):
            self.profit = np.empty(2 * self._row(self.ticks))  # room that is touched only if needed
        np.asarray(self.profit)[: self._row(0)] = _NONE
        open_ticks = (np.asarray(self.last) - self.first + 1)[tasks]
        self.effort = int(np.diff(self.legs) @ open_ticks) + self._row(self.ticks)

    def _row(self, tick: int) -> int:
        return cython.cast(cython.Py_ssize_t, tick + self.margin) * self.states

    def _fill(self, tick: int, prize: Floats) -> None:
        """The best profit of a walk that is in each state by this tick."""
        row = self._row(tick)
        for state in range(self.states):
            task = self.task[state]
            if not self.first[task] <= tick <= self.last[task]:
                self.profit[row + state] = self.profit[row + state - self.states]
                continue
            best = max(self._from_afar(tick, task), 0.0 if tick >= self.from_depot[task] else _NONE)
            for leg in range(self.legs[state], self.legs[state + 1]):
                best = max(best, self.profit[cython.cast(cython.size_t, row - self.back[leg])])
            self.profit[row + state] = best + prize[task]

    def _from_afar(self, tick: int, task: int) -> float:
        before = tick - self.far_ticks[task]
        return self.profit[self._row(before) + self.leader[before]] if before >= 0 else _NONE

    def _trace(self, state: int, tick: int) -> list[int]:
        walk = []
        while state >= 0:
            task = self.task[state]
            walk.append(task)
            tick = min(tick, self.last[task])
            best, before, source = 0.0 if tick >= self.from_depot[task] else _NONE, 0, -1
            for slot in range(self.near.shape[1]):
                when, other = tick - self.near_ticks[task, slot], self.source[state, slot]
                if when >= 0 and other >= 0 and self.profit[self._row(when) + other] > best:
                    best, before, source = self.profit[self._row(when) + other], when, other
            if self._from_afar(tick, task) > best:
                before = tick - self.far_ticks[task]
                source = self.leader[before]
            state, tick = source, before
        return walk


def _barred_before(memory: Ints, task: int, mask: int, other: int) -> int:
    """The mask at `other` of a walk that goes on to `task` with this mask; -1 if none may."""
    before = 0
    for own in range(-1, memory.shape[1]):
        if own >= 0 and not mask >> own & 1:
            continue
        barred = memory[task, own] if own >= 0 else task
        if barred == other:
            return -1
        for slot in range(memory.shape[1]):
            if memory[other, slot] == barred:
                before |= 1 << slot
    return before
