"""How one robot would fare if it went out for one task alone."""

import math
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import csgraph_from_dense, floyd_warshall

from fleet_design.solvers.problem import NOWHERE, SHIFT_SLACK, Floats, Problem

_Visit = tuple[int, float]  # a place, and the seconds of service there


class Solo(NamedTuple):
    """The best case. Where the robot has to charge, the times are lower bounds."""

    pickup_start: float
    start: float
    home: float  # infinite where there is no way
    energy: float  # battery seconds for the trip without a charge
    energy_if_late: float  # the same, were it free to leave when it likes
    lasts: bool  # whether the battery does, with the help of any chargers
    running_cost: float  # of its time, its distance, and the cheapest slot if it needs one


class Solos:
    """The solo trips of one vehicle."""

    def __init__(self, problem: Problem, kind: int) -> None:
        self._problem, self._vehicle = problem, problem.vehicles[kind]
        self._chargers = problem.charger_place[self._vehicle.chargers].tolist()
        # A flow's transports differ only in their times, so they share these.
        self._leg = cache(self._leg_time)
        self._chain = cache(self._seconds_by_chargers)

    def __call__(self, task: int) -> Solo:
        problem, vehicle = self._problem, self._vehicle
        ends = [end for end in (problem.pickups, problem.drops) if end.place[task] != NOWHERE]
        visits = tuple((int(end.place[task]), float(end.service_time[task])) for end in ends)
        places = [vehicle.start, *(place for place, _ in visits), vehicle.end]
        legs = list(map(self._leg, places, places[1:]))
        if not math.isfinite(sum(legs)):
            return Solo(math.inf, math.inf, math.inf, math.inf, math.inf, False, 0.0)

        starts, clock, unavoidable, room = [], 0.0, 0.0, math.inf
        for end, (_, service), leg in zip(ends, visits, legs, strict=False):
            wait = max(0.0, float(end.release[task]) - clock - leg)
            starts.append(clock + leg + wait)
            # Leaving later shortens this wait, as far as the earlier deadline allows.
            unavoidable += max(0.0, wait - room)
            clock, room = starts[-1] + service, max(0.0, float(end.deadline[task]) - starts[-1])
        home, driving, serving = clock + legs[-1], sum(legs), sum(time for _, time in visits)
        least_standing = serving + unavoidable
        standing = least_standing if vehicle.may_leave_later else home - driving
        energy = driving + vehicle.idle_drain * standing
        lasts = energy <= vehicle.battery + SHIFT_SLACK
        slot_cost = 0.0
        if not lasts and math.isfinite((chained := self._chain(visits))[-1]):
            slot_cost = float(problem.charger_cost[vehicle.chargers].min())
            short = max(0.0, driving + vehicle.idle_drain * serving - vehicle.battery)
            short_at_task = max(0.0, short - legs[-1])
            starts[-1] = max(starts[-1], chained[-2] + vehicle.charge_pace * short_at_task)
            home, lasts = max(home, chained[-1] + vehicle.charge_pace * short), True
        metres = float(vehicle.metres[places[:-1], places[1:]].sum())
        return Solo(
            pickup_start=starts[0] if len(starts) > 1 else 0.0,
            start=starts[-1],
            home=home,
            energy=energy,
            energy_if_late=driving + vehicle.idle_drain * least_standing,
            lasts=lasts,
            running_cost=vehicle.operating_cost * (driving + standing)
            + vehicle.distance_cost * metres
            + slot_cost,
        )

    def _leg_time(self, origin: int, destination: int) -> float:
        problem, vehicle = self._problem, self._vehicle
        seconds = problem.travel_time if destination == vehicle.end else problem.time_to_stop
        return seconds(vehicle, origin, destination)

    @cached_property
    def _between_chargers(self) -> Floats:
        """The least seconds from each charger to each, docking at all but the first."""
        hops = np.array([[self._leg(a, b) for b in self._chargers] for a in self._chargers])
        hops = np.where(hops <= self._vehicle.battery, hops + self._vehicle.dock_time, np.inf)
        seconds: Floats = floyd_warshall(csgraph_from_dense(hops, null_value=np.inf))
        return seconds

    def _seconds_by_chargers(self, visits: tuple[_Visit, ...]) -> list[float]:
        """When it can be at each visit, and home after some charge, if that took only docking."""
        vehicle, chargers = self._vehicle, self._chargers
        if not chargers:
            return [math.inf]
        limit = vehicle.battery + SHIFT_SLACK
        here, seconds, used, arrivals = vehicle.start, np.zeros(1), np.zeros(1), []
        for number, (there, service) in enumerate([*visits, (vehicle.end, 0.0)]):
            # Each label is one way to be here: straight from the last stop, or from some charger.
            out = np.array([self._leg(here, charger) for charger in chargers])
            ways_out = np.where(used[:, None] + out <= limit, seconds[:, None] + out, np.inf)
            docked = ways_out.min(axis=0) + vehicle.dock_time
            charged = (docked[:, None] + self._between_chargers).min(axis=0)
            origins = [here] * len(used) + chargers
            last_leg = np.array([self._leg(origin, there) for origin in origins])
            used = (
                np.append(used, np.zeros(len(chargers))) + last_leg + vehicle.idle_drain * service
            )
            seconds = np.where(used <= limit, np.append(seconds, charged) + last_leg, np.inf)
            # The first label has not charged. It seems to last only because waits are left out.
            arrivals.append(float(seconds[1 if number == len(visits) else 0 :].min()))
            here, seconds = there, seconds + service
        return arrivals
