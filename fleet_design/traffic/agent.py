"""One robot as traffic sees it: its stops, its place on its route, and what it is granted."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fleet_design.model import RobotType
from fleet_design.traffic.routing.journey import Journey
from fleet_design.traffic.routing.path_planner import PathPlanner
from fleet_design.traffic.terms import Grant, Handling, Observation, StopRequest, Way
from fleet_design.traffic.timing.route import REVERSE, SPEED, Route, Stance
from fleet_design.traffic.timing.schedule import Schedule
from fleet_design.travel import polyline
from fleet_design.travel.polyline import Point3

_WINDOW = 2  # stops that a route goes through before it turns for home
_REACTION = 0.7  # seconds until a robot brakes, and until the next grant
_STILL = 0.05  # m/s
_AT_REST = 0.3  # m/s: slow enough to have arrived
_SETTLING = 2.0  # seconds after which a robot at its stop has arrived, whatever its speed reads
_REVERSAL = 2.0  # radians: beyond such a corner, a position does not tell coming from going
_CORNER_CUT = 0.25  # metres off a step at which the robot is looked for on later ones
_STARTING = 4.0  # seconds that turning and setting off may take, beyond what a type says they do
_LANDED = 0.4  # metres: the ground is rarely at exactly zero
_AIRCRAFT = Handling(precision=0.25, astray=2.0)  # the best that is expected of one


class Agent:
    """The route itself is in the schedule, under `number`."""

    def __init__(
        self,
        number: int,
        name: str,
        kind: RobotType,
        planner: PathPlanner,
        home: Point3,
        handling: Handling,
    ) -> None:
        self.number, self.name, self.planner, self.home = number, name, planner, home
        self.stops: Sequence[StopRequest] | None = None  # None: it stays where it is
        self.is_disabled = False
        self.is_held = False  # granted no more, while a search counts on that
        self.cut_off = ""
        self.retry_at = self.review_at = -math.inf  # of finding a route, and of improving it
        self.lost_since = math.inf  # when it was first left without a route beside a disabled robot
        self.attempts = 0  # at improving it, that have failed in a row
        self._kind, self._handling = kind, handling
        if kind.is_aerial:
            self._handling = replace(
                handling,
                precision=max(handling.precision, _AIRCRAFT.precision),
                astray=max(handling.astray, _AIRCRAFT.astray),
            )
        self._at_rest = _STILL if planner.vehicle.motion.is_rated else _AT_REST
        self._starting = _STARTING + planner.vehicle.motion.setting_off
        self._moved_at = -math.inf
        self._rolling_at: Point3 | None = None
        self._way = Way([home], [0.0], [])
        self._way_of: tuple[Route | None, int] = None, 0

    def journey(self, schedule: Schedule) -> Journey:
        return Journey(self.planner, schedule, self.number, self.home)

    def take_stops(self, stops: Sequence[StopRequest]) -> None:
        old, self.stops, self.is_disabled = self.stops, stops[:_WINDOW], False
        if not (old and stops and old[0].is_same_stop(stops[0])) and (old or stops):
            self.cut_off, self.attempts = "", 0
            self.retry_at = self.review_at = -math.inf

    def keep_wanted_dwells(self, route: Route) -> None:
        """Those that its stops still begin with. It drives past the others."""
        stops, route.is_disabled = self.stops or (), False
        dwells, first = route.dwells, route.dwells[0].stop if route.dwells else None
        if first and dwells[0].sample == route.at and not (stops and first.is_same_stop(stops[0])):
            dwells, route.arrived_at = dwells[1:], None
        wanted, kept = list(stops), 0
        for index, dwell in enumerate(dwells):
            if dwell.stop is None:
                continue
            if not wanted or not dwell.stop.is_same_stop(wanted[0]):
                break
            if wanted[0].release < dwell.stop.release and index > kept:
                break  # it would wait too long in its holding point
            dwells[index], kept = dwell._replace(stop=wanted.pop(0)), index + 1
        if kept < len(dwells):
            route.ending = "anywhere"
        route.dwells = dwells[:kept]

    def needs_route(self, route: Route) -> bool:
        if self.stops is None or self.is_disabled:
            return False
        if not self.stops:
            return route.ending in ("anywhere", "reserve")
        return route.ending == "anywhere" or len(route.stops) < len(self.stops)

    def is_aimless(self, route: Route) -> bool:
        """Whether its route leads elsewhere than it should go next."""
        return not route.dwells and self.needs_route(route)

    def has_way(self, route: Route) -> bool:
        """Whether it could get to its first stop if only disabled robots stood about."""
        if not self.stops or route.stops:
            return True
        stop = self.planner.to_point(self.stops[0].position)
        return self.planner.seconds(Stance.at(route.samples[route.granted]), stop) < math.inf

    def position(self, observation: Observation) -> Point3:
        x, y, z = observation.position
        is_down = not self._kind.is_aerial or (z < _LANDED and observation.speed < _STILL)
        return x, y, 0.0 if is_down else z

    def may_roll(self, observation: Observation) -> bool:
        """Whether it may yet use its grant: it was moving when last heard, or holds an order."""
        return observation.position == self._rolling_at or self._handling.lead > 0

    def observe(self, now: float, observation: Observation, route: Route) -> bool:
        """Note how far along its route the robot is. False if it has left the route."""
        position, precision = self.position(observation), self._handling.precision
        points, along, at = route.points, route.along, route.at
        if observation.speed > _STILL:
            self._rolling_at = observation.position
        past = 0.0
        while at < route.granted:
            length = along[at + 1] - along[at]
            past = length * polyline.projection(position, points[at], points[at + 1])
            if past < length - precision:
                break
            at, past = at + 1, 0.0
        off = math.sqrt(max(0.0, math.dist(position, points[at]) ** 2 - max(0.0, past) ** 2))
        if off > _CORNER_CUT and at + 1 < route.granted:
            off, at = min(
                (polyline.gap(position, points[index], points[index + 1]), index)
                for index in range(at, route.granted)
            )
            past = math.dist(position, points[at])
            past = min(along[at + 1] - along[at], math.sqrt(max(0.0, past**2 - off**2)))
        if at > route.at or (at == route.granted and route.stalled_for) or self._moved_at < 0:
            self._moved_at, route.stalled_for = now, 0.0
        elif at < route.granted:
            route.stalled_for = max(0.0, now - self._moved_at - self._starting)
        route.at, route.past = at, max(0.0, past)
        return off <= self._handling.astray

    def clear(self, now: float, speed: float, route: Route, limit: int, leader: str) -> Grant:
        """Grant what the robot needs to drive on, up to the sample `limit` of the order."""
        dwells, along = route.dwells, route.along
        if (
            dwells
            and dwells[0].stop is None
            and (now >= dwells[0].time or dwells[0].sample < route.at)
        ):
            del dwells[0]
        end = next((dwell.sample for dwell in dwells if dwell.stop), route.last)
        here = along[route.at] + route.past
        was_waiting = route.at == route.granted
        awaits_route = self.is_held or (self.retry_at == -math.inf and self.is_aimless(route))
        if not (self.is_disabled or awaits_route):
            soon = min(self._kind.speed, speed + 0.5)
            wanted = (
                here
                + self.planner.vehicle.motion.stopping_distance(soon, _REACTION)
                + self._handling.lead
            )
            farthest = min(limit, dwells[0].sample if dwells else end)
            while route.granted < farthest and along[route.granted] < wanted:
                if route.granted > route.at and _turns_back(route, route.granted):
                    break
                route.granted += 1
                while route.passing[route.granted]:
                    route.granted += 1
        if was_waiting and route.granted > route.at:
            self._moved_at = now
        is_there = route.at == end and (speed < self._at_rest or now > self._moved_at + _SETTLING)
        if is_there and dwells and route.arrived_at is None:
            route.arrived_at = now
        is_parked = is_there and not self.stops and not dwells
        cut_off = self.cut_off
        if is_parked and route.ending == "refuge":
            cut_off = "there is no way to its parking place"
        arrived = route.arrived_at is not None or (is_parked and route.ending == "home")
        is_behind = limit < end and (
            (route.granted == limit and along[limit] - here < 1.0) or _is_queueing(route, now)
        )
        way = self._way_to(route, end)
        return Grant(
            way, here, along[route.granted], arrived, leader if is_behind else None, cut_off
        )

    def _way_to(self, route: Route, end: int) -> Way:
        if self._way_of == (route, end):
            return self._way
        self._way_of = route, end
        first = min(route.at, end)
        steps = first + 1 + np.flatnonzero(np.diff(route.along[first : end + 1]) > 1e-6)
        manners = route.samples[steps][:, [SPEED, REVERSE]]
        is_corner = (route.turns[steps[1:] - 1] > 1e-3) | (manners[:-1] != manners[1:]).any(axis=1)
        corners = [first, *steps[:-1][is_corner].tolist(), end]
        last_steps = route.samples[[*corners[1:-1], steps[-1] if len(steps) else end]]
        points, along = [route.points[i] for i in corners], [route.along[i] for i in corners]
        old, count = self._way, len(corners) - 1
        is_same = len(old.points) > count and old.points[-count:] == points[1:]
        if is_same and abs(old.along[-1] - along[-1]) < 1e-6:
            old.along[-1] = along[-1]
        else:
            reverses = (last_steps[:, REVERSE] > 0).tolist()
            self._way = Way(points, along, last_steps[:, SPEED].tolist(), reverses)
        return self._way


def _turns_back(route: Route, sample: int) -> bool:
    """A turn on the spot may have a sample of its own, which follows at the same place."""
    is_own = route.along[sample + 1] - route.along[sample] < 1e-6
    return bool(route.turns[sample + is_own] > _REVERSAL)


def _is_queueing(route: Route, now: float) -> bool:
    """Whether it stands in a holding point although its stop is released."""
    dwells = route.dwells
    if len(dwells) < 2 or dwells[0].stop or dwells[0].sample != route.at:
        return False
    return dwells[1].stop is not None and now > dwells[1].stop.release
