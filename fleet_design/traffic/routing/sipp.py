"""Safe-interval path planning (Phillips and Likhachev 2011). Compiled: see sipp.pxd.

A state is a node in one of its safe intervals. A robot holds a sample from when it sets off for it
until it has reached the next. An edge is a straight line or, for a robot whose heading matters, a
move with samples of its own.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.fleet_design.traffic.routing.intervals import Intervals
from cython.cimports.fleet_design.travel.heap import Heap
from cython.cimports.fleet_design.travel.network import Network
from cython.cimports.libc.math import INFINITY, ceil, sqrt

_GREED = 1.1  # the weight of the time to go: a lattice has too many ways of equal length
_TIE_BREAK = 0.05  # while the goal is not ready anyway, nearer is better
_WORTHWHILE = 0.3  # seconds by which a state must improve to be taken up again


class Sweeps:
    """The samples of some moves in turn, each ending with that of its head."""

    def __init__(self, samples: Any, offsets: Any, firsts: Any) -> None:
        """`offsets` are the seconds to each from the start of its move."""
        self.samples, self.offsets, self.firsts = samples, offsets, np.asarray(firsts, np.intc)


class Sipp:
    """Finds one leg at a time. It starts at the first node after those of the network."""

    def __init__(self, free: Intervals, step: float, sweeps: Sweeps | None) -> None:
        self._free, self._heap, self._step, self._sweeps = free, Heap(), step, sweeps
        capacity = self._free.nodes.shape[0]
        self._arrivals, self._departures = np.empty((2, capacity))
        self._parents, self._edges = np.empty((2, capacity), np.intc)
        self._is_open = np.empty(capacity, np.uint8)
        self._is_linked = np.empty(self._free.points.shape[0], np.uint8)
        self.work = 0  # states taken up, over all legs
        self.could_wait = False  # the last leg found a place where the robot can stay for good
        self.is_paused = False

    def begin(
        self,
        network: Network,
        links: Any,
        link_seconds: Any,
        link_sweeps: Sweeps | None,
        field: Any,
        start: float,
        ready: float,
    ) -> None:
        """`links` are further edges, and `field` is each node's time to go. No stay at the goal
        begins before `ready`."""
        self._network, self._links, self._link_seconds = network, links, link_seconds
        self._link_sweeps, self._field, self._ready, self._known = link_sweeps, field, ready, 0
        self._heap.size, self.could_wait = 0, False
        self._is_linked[:] = 0
        for edge in range(links.shape[0]):
            self._is_linked[links[edge, 0]] = 1
        node = network.size
        self._look_at(node)
        for state in range(self._free.first[node], self._free.end[node]):
            if self._free.opens[state] <= start <= self._free.closes[state]:
                self._reach(state, -1, 0, start, start)

    def run(self, targets: Any, release: float, dwell: float, after: float, most: int) -> int:
        """The state in which the robot reaches a target and can stay there, or -1.

        It stays from `release` for `dwell`, in an interval that lasts beyond `after`. With `most`
        more states taken up, the search `is_paused` until the next call.
        """
        self.is_paused, limit = False, self.work + most
        while self._heap.size:
            if self.work == limit:
                self.is_paused = True
                break
            state = self._heap.pop()
            if not self._is_open[state]:
                continue
            self._is_open[state] = 0
            self.work += 1
            node, closes = self._free.nodes[state], self._free.closes[state]
            self.could_wait |= closes == INFINITY
            if targets[node] and after < closes >= max(self._arrivals[state], release) + dwell:
                return state
            if node < self._network.size:
                for edge in range(self._network.firsts[node], self._network.firsts[node + 1]):
                    self._follow(
                        state, edge, self._network.heads[edge], self._network.lengths[edge]
                    )
            if self._is_linked[node]:
                for edge in range(self._links.shape[0]):
                    if self._links[edge, 0] == node:
                        self._follow(state, ~edge, self._links[edge, 1], self._link_seconds[edge])
        return -1

    def path(self, state: int) -> tuple[list[tuple[int, int, float, float]], float]:
        """Each node up to a state, with the edge to it, the departure and the arrival; and when
        the state's interval closes. A link's edge is the complement of its number."""
        closes, steps = self._free.closes[state], []
        while state >= 0:
            times = self._departures[state], self._arrivals[state]
            steps.append((self._free.nodes[state], self._edges[state], *times))
            state = self._parents[state]
        steps.reverse()
        return steps, closes

    def _look_at(self, node: int) -> bool:
        if not self._free.look_at(node):
            return False
        for state in range(self._known, self._free.count):
            self._arrivals[state] = INFINITY
        self._known = self._free.count
        return True

    def _follow(self, state: int, edge: int, head: int, seconds: float) -> None:
        if seconds + self._field[head] == INFINITY or not self._look_at(head):
            return
        if self._sweeps is None:
            self._follow_line(state, head, seconds)
        elif edge >= 0:
            self._follow_move(state, edge, head, seconds, self._sweeps, edge)
        else:
            self._follow_move(state, edge, head, seconds, self._link_sweeps, ~edge)

    def _follow_line(self, state: int, head: int, seconds: float) -> None:
        node = self._free.nodes[state]
        dx = self._free.points[head, 0] - self._free.points[node, 0]
        dy = self._free.points[head, 1] - self._free.points[node, 1]
        dz = self._free.points[head, 2] - self._free.points[node, 2]
        length = sqrt(dx * dx + dy * dy + dz * dz)
        steps = max(1, cython.cast(cython.Py_ssize_t, ceil(length / self._step - 1e-6)))
        tick = seconds / steps
        for k in range(self._free.first[head], self._free.end[head]):
            time = max(self._arrivals[state], self._free.opens[k] - seconds + tick)
            limit = min(self._free.closes[state] - tick, self._last_departure(k, seconds))
            if steps > 1 and time <= limit:
                time = self._free.reservations.departure(
                    self._free.robot,
                    self._free.shape(node),
                    cython.address(self._free.points[node, 0]),
                    cython.address(self._free.points[head, 0]),
                    steps,
                    seconds,
                    time,
                    limit,
                    self._free.margin,
                )
            if time <= limit and time < INFINITY:
                self._reach(k, state, 0, time, time + seconds)

    def _follow_move(
        self, state: int, edge: int, head: int, seconds: float, sweeps: Any, move: int
    ) -> None:
        first, last = sweeps.firsts[move], sweeps.firsts[move + 1] - 1
        latest = self._free.closes[state] - sweeps.offsets[first]
        for k in range(self._free.first[head], self._free.end[head]):
            limit = min(latest, self._last_departure(k, seconds))
            time = self._free.reservations.swept_departure(
                self._free.robot,
                sweeps.samples,
                sweeps.offsets,
                first,
                last,
                max(self._arrivals[state], self._free.opens[k]),
                limit,
                self._free.margin,
            )
            if time <= limit and time < INFINITY:
                self._reach(k, state, edge, time, time + seconds)

    def _last_departure(self, state: int, seconds: float) -> float:
        """For a state that is so far off, if it is to be reached sooner than it has been."""
        is_done = self._arrivals[state] < INFINITY and not self._is_open[state]
        gain = _WORTHWHILE if is_done else 1e-6
        return min(self._free.closes[state] - seconds, self._arrivals[state] - seconds - gain)

    def _reach(self, state: int, parent: int, edge: int, departure: float, arrival: float) -> None:
        self._parents[state], self._edges[state], self._is_open[state] = parent, edge, 1
        self._departures[state], self._arrivals[state] = departure, arrival
        left = self._field[self._free.nodes[state]]
        self._heap.push(max(arrival + _GREED * left, self._ready) + _TIE_BREAK * left, state)
