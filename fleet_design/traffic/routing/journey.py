"""One robot's route through its next stops to a place where it can stay (Ma et al. 2017)."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fleet_design.traffic.routing.effort import Resumable
from fleet_design.traffic.routing.holding_points import holding_point_for, refuge
from fleet_design.traffic.routing.pacing import halting_time, time_the_steps
from fleet_design.traffic.routing.path_planner import Destination, Leg, PathPlanner
from fleet_design.traffic.terms import StopRequest
from fleet_design.traffic.timing.route import (
    DEPART,
    Dwell,
    Ending,
    Route,
    Stance,
)
from fleet_design.traffic.timing.schedule import Schedule
from fleet_design.travel.polyline import Point3

_MOST_LEGS = 20  # searched for one route


class _Part(NamedTuple):
    leg: Leg
    stop: StopRequest | None
    time: float  # as in a Dwell


class Journey:
    """One attempt to extend the head of a route. A leg that leads into a trap is tried later."""

    def __init__(self, planner: PathPlanner, schedule: Schedule, robot: int, home: Point3) -> None:
        self._planner, self._schedule, self._robot, self._home = planner, schedule, robot, home
        self._legs_left = _MOST_LEGS
        self._aside: Destination | None = None
        self._is_reserve = False
        self._ending: Ending = "anywhere"

    def extend(
        self,
        head: Route,
        stops: Sequence[StopRequest],
        aside: Destination | None = None,
        *,
        over_reserves: bool = False,
    ) -> Resumable[Route | None]:
        """Through the stops, and then home or else `aside`. The way to the stops may run
        `over_reserves` of others, which the caller must then lay anew."""
        self._aside, self._is_reserve = aside, bool(stops or head.dwells) and not aside
        self._table = (
            self._schedule.firm_reservations if over_reserves else self._schedule.reservations
        )
        origin = Stance.at(head.samples[-1])
        parts = yield from self._onward(origin, self._schedule.free_at(head), stops)
        if parts is None:
            return None
        samples = np.vstack([head.samples, *(part.leg.samples for part in parts)])
        samples[head.last : -1, DEPART] = samples[head.last + 1 :, DEPART]
        ends = head.last + np.cumsum([len(part.leg.samples) for part in parts])
        dwells = [Dwell(end, *part[1:]) for end, part in zip(ends.tolist(), parts, strict=True)]
        route = replace(
            head,
            samples=samples,
            dwells=head.dwells + dwells[:-1],
            ending=self._ending,
            hoped_end=dwells[-1].time,
        )
        time_the_steps(route, head.last, self._planner)
        return route

    def _onward(
        self, origin: Stance, time: float, stops: Sequence[StopRequest], *, may_rest: bool = True
    ) -> Resumable[list[_Part] | None]:
        if not stops:
            return (yield from self._last_part(origin, time))
        stop = stops[0]
        planner = self._planner.loaded if stop.is_loaded else self._planner
        destination = planner.to_point(stop.position)
        seconds = planner.seconds(origin, destination)
        if destination.point is None or seconds == math.inf:
            return None
        hoped = max(stop.release, time + seconds)
        point, halting = destination.point, halting_time(planner)
        stay = stop.stay + halting
        ready = planner.opening(self._table, self._robot, point, hoped, stay)
        if ready == math.inf:
            self._legs_left = 0
            return None
        slack = ready - time - seconds
        if may_rest and (
            rest := holding_point_for(planner, origin, destination, slack, self._home)
        ):
            leaving = ready - rest.lead
            leg = yield from self._leg(planner, origin, time, rest.destination, leaving, halting)
            if leg:
                start = max(leg.arrival, leaving)
                if parts := (yield from self._onward(leg.end, start, stops, may_rest=False)):
                    return [_Part(leg, None, leaving), parts[0]._replace(time=hoped), *parts[1:]]
        after = -math.inf
        while leg := (
            yield from self._leg(planner, origin, time, destination, stop.release, stay, after)
        ):
            done = max(leg.arrival, stop.release) + stay
            if parts := (yield from self._onward(leg.end, done, stops[1:])):
                return [_Part(leg, stop, hoped), *parts]
            after = leg.closes
        return None

    def _last_part(self, origin: Stance, time: float) -> Resumable[list[_Part] | None]:
        destination = self._aside or self._planner.to_point(self._home)
        self._ending = "anywhere" if self._aside else "reserve" if self._is_reserve else "home"
        if not self._aside and self._planner.seconds(origin, destination) == math.inf:
            destination, self._ending = refuge(self._planner, origin, self._home), "refuge"
        hoped = time + self._planner.seconds(origin, destination)
        leg = yield from self._leg(self._planner, origin, time, destination, is_last=True)
        return [_Part(leg, None, hoped)] if leg else None

    def _leg(
        self,
        planner: PathPlanner,
        origin: Stance,
        time: float,
        stop: Destination,
        *stay: float,
        is_last: bool = False,
    ) -> Resumable[Leg | None]:
        if self._legs_left <= 0:
            return None
        self._legs_left -= 1
        work = planner.search.work
        reservations = self._schedule.reservations if is_last else self._table
        is_rough = is_last and self._ending == "reserve"
        leg = yield from planner.leg(
            reservations, self._robot, origin, time, stop, *stay, is_rough=is_rough
        )
        if leg is None and planner.search.work > work and planner.search.could_wait:
            self._legs_left = 0  # it could have waited for ever, so coming later is no help
        return leg
