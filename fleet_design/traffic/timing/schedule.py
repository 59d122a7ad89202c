"""All routes, and the order in which robots pass wherever two of them meet.

The order is read off routes whose times do not overlap, so it has no cycle (Hönig et al. 2019).
Robots keep the order and not the times. Times are forecast from it whenever a route is needed.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fleet_design.traffic.timing import dependency_graph
from fleet_design.traffic.timing.reservation_table import ReservationTable
from fleet_design.traffic.timing.route import (
    ARRIVE,
    DEPART,
    DRIVE,
    DWELL,
    PASSING,
    RELEASE,
    SHAPE,
    SPEED,
    Route,
)
from fleet_design.traffic.timing.zone_map import ZoneMap
from fleet_design.travel.polyline import Floats

MARGIN = 0.4  # seconds that a new route leaves between its holds and those of others
_HEADWAY = 0.5  # and that a forecast leaves: more, so that each robot's own place is free for it


@dataclass(frozen=True, eq=False)
class Schedule:
    """Changes give a new schedule, so that one can be tried and dropped."""

    routes: tuple[Route, ...]
    timed: tuple[Floats, ...]  # each route's samples from where its robot is, with their times
    dependencies: NDArray[np.intc]  # as `dependency_graph` reads them
    largest: float  # radius
    zones: ZoneMap
    now: float
    unordered: frozenset[int] = frozenset()  # robots whose routes the dependencies do not cover yet

    @classmethod
    def of(cls, routes: Sequence[Route], largest: float, zones: ZoneMap, now: float) -> "Schedule":
        return cls(tuple(routes), (), np.empty((0, 4), np.intc), largest, zones, now).forecast(now)

    def forecast(self, now: float) -> "Schedule":
        """With the earliest times that the order allows. Those that it rules out are infinite."""
        pool = np.concatenate([route.samples[route.at :] for route in self.routes])
        pool[:, RELEASE : DWELL + 1], pool[:, ARRIVE:] = 0.0, math.inf
        starts = np.cumsum([0, *(len(r.samples) - r.at for r in self.routes)], dtype=np.intc)
        timed = tuple(pool[a:b] for a, b in zip(starts.tolist(), starts[1:].tolist(), strict=False))
        for route, samples in zip(self.routes, timed, strict=True):
            _note_progress(route, samples, now)
        shifts = starts[:-1] - np.array([route.at for route in self.routes], np.intc)
        columns = pool[:, DRIVE], pool[:, RELEASE], pool[:, DWELL], pool[:, ARRIVE], pool[:, DEPART]
        dependency_graph.forecast(self.dependencies, starts, shifts, *columns, _HEADWAY)
        return replace(self, timed=timed, now=now)

    def with_route(self, robot: int, route: Route) -> "Schedule":
        """A draft, in which the route has the times that it was found with."""
        return replace(
            self,
            routes=(*self.routes[:robot], route, *self.routes[robot + 1 :]),
            timed=(*self.timed[:robot], route.samples, *self.timed[robot + 1 :]),
            unordered=self.unordered | {robot},
        )

    def ordered(self) -> "Schedule":
        """The draft with its new routes in the order, and forecast."""
        is_stale = np.zeros(len(self.routes), bool)
        is_stale[list(self.unordered)] = True
        starts, owners = self._layout
        at = np.array([route.at for route in self.routes])
        old = self.dependencies
        is_kept = ~is_stale[old[:, 0]] & ~is_stale[old[:, 2]] & (at[old[:, 2]] <= old[:, 3])
        dependencies = [old[is_kept]]
        for robot in sorted(self.unordered):
            found = self.reservations.precedences(robot, starts[robot], starts[robot + 1], len(at))
            pairs = np.array(found, int).reshape(-1, 2)
            pairs[:, 0] = self._moves[pairs[:, 0]]
            robots = owners[pairs]
            dependencies.append(
                np.dstack([robots, pairs + (at - starts[:-1])[robots]]).reshape(-1, 4)
            )
        rows = np.vstack(dependencies).astype(np.intc)
        return replace(self, dependencies=rows, unordered=frozenset()).forecast(self.now)

    def head(self, robot: int, end: int) -> Route:
        """A robot's route from where it is to one of its samples, with the stops on that part."""
        route = self.routes[robot]
        last_stop = max((dwell.sample for dwell in route.stops if dwell.sample <= end), default=-1)
        samples = self.timed[robot][: end - route.at + 1].copy()
        samples[-1, PASSING] = False
        return replace(
            route,
            samples=samples,
            dwells=[
                dwell._replace(sample=dwell.sample - route.at)
                for dwell in route.dwells
                if dwell.sample <= last_stop
            ],
            ending="anywhere",
            at=0,
            granted=min(route.granted, end) - route.at,
            odometer=route.along[route.at],
            hoped_end=math.inf,
            vacated_at=math.inf,
        )

    def free_at(self, head: Route) -> float:
        """When a robot can go on from the end of a route that `head` gave."""
        arrive, release, dwell = head.samples[-1, [ARRIVE, RELEASE, DWELL]].tolist()
        is_at_stop = head.dwells and head.dwells[-1].sample == head.last
        return float(max(self.now, max(arrive, release) + dwell if is_at_stop else arrive))

    def starts(self, robot: int) -> list[float]:
        """When the robot begins at each stop of its route."""
        route, timed = self.routes[robot], self.timed[robot]
        return [
            max(timed.item(dwell.sample - route.at, ARRIVE), dwell.stop.release)
            for dwell in route.dwells
            if dwell.stop
        ]

    def end(self, robot: int) -> float:
        return float(self.timed[robot].item(-1, ARRIVE))

    def limits(self) -> tuple[list[int], list[int]]:
        """For each robot, the last sample that it may have now, and who has the next, or -1."""
        if not len(self.dependencies):
            return [route.last for route in self.routes], [-1] * len(self.routes)
        at = np.array([route.at for route in self.routes], np.intc)
        limits = np.array([route.last for route in self.routes], np.intc)
        leaders = np.full(len(at), -1, np.intc)
        dependency_graph.find_limits(self.dependencies, at, limits, leaders)
        return limits.tolist(), leaders.tolist()

    @cached_property
    def reservations(self) -> ReservationTable:
        """What is granted is held already, and a route's end for good."""
        return ReservationTable(*self._held, self.largest, self.zones)

    @cached_property
    def firm_reservations(self) -> ReservationTable:
        """Without the reserves, which can be laid elsewhere."""
        starts = self._layout[0].tolist()
        is_firm = np.ones(starts[-1], bool)
        for route, start, end in zip(self.routes, starts, starts[1:], strict=False):
            if route.ending == "reserve" and route.dwells:
                is_firm[start + route.dwells[-1].sample - route.at + 1 : end] = False
        shapes, labels, owners, enter, leave = (column[is_firm] for column in self._held)
        return ReservationTable(shapes, labels, owners, enter, leave, self.largest, self.zones)

    @cached_property
    def _held(self) -> tuple[Floats, np.ndarray, np.ndarray, Floats, Floats]:
        pool, (starts, owners) = self._pool, self._layout
        enter, leave = np.empty((2, len(pool)))
        enter[1:], leave[:-1] = pool[:-1, DEPART], pool[1:, ARRIVE]
        enter = enter[self._moves]
        for route, start in zip(self.routes, starts.tolist(), strict=False):
            enter[start : start + route.granted - route.at + 1] = -math.inf
        leave[starts[1:] - 1] = [route.vacated_at for route in self.routes]
        return np.ascontiguousarray(pool[:, SHAPE]), self._labels(), owners, enter, leave

    def _labels(self) -> np.ndarray:
        """Each sample's zones. Robots that find themselves in one together may all drive out."""
        labels, starts = self.zones.labels(self._pool), self._layout[0]
        if len(inside := np.flatnonzero(here := labels[starts[:-1]])) < 2:
            return np.asarray(labels)
        tokens = np.asarray(self.zones.turns)[np.ix_(here[inside], here[inside])]
        are_rivals = (tokens > 0) & ((inside[:, None] - inside) % np.maximum(tokens, 1) == 0)
        for robot in inside[are_rivals.sum(axis=1) > 1]:
            own = labels[starts[robot] : starts[robot + 1]]
            own[np.logical_and.accumulate(own > 0)] = 0
        return np.asarray(labels)

    @cached_property
    def _pool(self) -> Floats:
        return np.concatenate(self.timed)

    @cached_property
    def _moves(self) -> np.ndarray:
        """For each sample, the first of its move: what a robot is granted, and holds, as one."""
        firsts = np.arange(len(self._pool))
        firsts[1:][self._pool[:-1, PASSING] > 0] = 0
        return np.maximum.accumulate(firsts)

    @cached_property
    def _layout(self) -> tuple[np.ndarray, np.ndarray]:
        """Where each robot's samples begin among all, and each sample's robot."""
        counts = [len(samples) for samples in self.timed]
        return np.cumsum([0, *counts]), np.arange(len(counts), dtype=np.intc).repeat(counts)


def _note_progress(route: Route, samples: Floats, now: float) -> None:
    """What is overdue is expected to take half as long again."""
    samples[0, ARRIVE] = math.inf if route.is_disabled else now + route.stalled_for / 2
    if route.granted > route.at:
        samples[0, ARRIVE] -= min(route.past / samples[1, SPEED], samples[1, DRIVE])
    for sample, stop, time in route.dwells:
        row = samples[sample - route.at]
        row[RELEASE], row[DWELL] = (stop.release, stop.stay) if stop else (time, 0.0)
    if route.arrived_at is not None and route.dwells:
        samples[0, ARRIVE] = route.arrived_at
        overdue = now - max(route.arrived_at, samples[0, RELEASE]) - samples[0, DWELL]
        samples[0, DWELL] += 1.5 * max(0.0, overdue)
