"""A search for routes that may take several control steps, while the robots drive on."""

from collections.abc import Callable, Collection, Sequence
from copy import copy
from dataclasses import replace

import numpy as np

from fleet_design.traffic.agent import Agent
from fleet_design.traffic.routing.effort import ORDERING, Resumable
from fleet_design.traffic.timing.route import PASSING, Route
from fleet_design.traffic.timing.schedule import Schedule
from fleet_design.vehicle.footprint import POINT

Search = Callable[[Schedule], Resumable[Schedule | None]]


class RouteSearch:
    """It works on a copy of the schedule. Until it is done, the `held` are granted no more."""

    def __init__(
        self,
        search: Search,
        schedule: Schedule,
        fleet: Sequence[Agent],
        held: Collection[Agent],
        *,
        is_needed: bool = True,
    ) -> None:
        self.held, self.is_needed, self.steps, self.is_done = held, is_needed, 0, False
        self._fleet, self._stops = fleet, [robot.stops for robot in fleet]
        self._before = tuple(map(_copy_of, schedule.routes))
        self._search = search(replace(schedule, routes=self._before))
        self._found: Schedule | None = None

    def advance(self, effort: float, *, to_the_end: bool) -> float:
        """Search on with this effort or, if hurried, to the end. Returns the effort left."""
        effort -= 0 if self.steps else ORDERING
        self.steps += 1
        try:
            while effort > 0 or to_the_end:
                effort -= next(self._search)
        except StopIteration as end:
            self._found, self.is_done = end.value, True
        return effort

    def applied_to(self, live: Schedule) -> Schedule | None:
        """With the routes that were found. None if what has been granted since rules them out."""
        if self._found is None:
            return live
        routes = []
        for robot, stops, before, found, present in zip(
            self._fleet, self._stops, self._before, self._found.routes, live.routes, strict=True
        ):
            if found is before:
                routes.append(present)
            elif _catch_up(found, present, before.at):
                if robot.stops is not stops:
                    robot.keep_wanted_dwells(found)
                routes.append(found)
            else:
                return None
        merged = replace(self._found, routes=tuple(routes))
        for route, limit, before, present in zip(
            routes, merged.limits()[0], self._before, live.routes, strict=True
        ):
            if present.granted > before.granted and route.granted > limit:
                return None  # it has been sent where another was now to pass first
        return merged


def _copy_of(route: Route) -> Route:
    twin = copy(route)  # with what it has cached
    twin.dwells = list(route.dwells)
    return twin


def _catch_up(new: Route, old: Route, first: int) -> bool:
    """Carry the robot's progress over to a route that begins at the sample `first` of its old one.
    False if the new route does not keep to all that the robot has been granted."""
    granted = old.granted - first
    is_kept = np.array_equal(
        new.samples[: granted + 1, POINT], old.samples[first : old.granted + 1, POINT]
    )
    if (
        not is_kept
        or new.samples[granted, PASSING]
        or any(dwell.sample < granted for dwell in new.stops)
    ):
        return False
    new.at, new.granted, new.past = old.at - first, granted, old.past
    new.stalled_for, new.arrived_at = old.stalled_for, old.arrived_at
    return True
