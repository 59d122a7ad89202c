"""One robot as traffic sees it: its goals, its place on its route, and what it is granted."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fleet_design.model import RobotType
from fleet_design.traffic import polyline
from fleet_design.traffic.polyline import Point3
from fleet_design.traffic.routing.journey import Journey
from fleet_design.traffic.routing.navigator import Navigator
from fleet_design.traffic.terms import Clearance, Goal, Handling, Motion, Way
from fleet_design.traffic.timing.route import SPEED, Route
from fleet_design.traffic.timing.schedule import Schedule

_WINDOW = 2  # goals that a route goes through before it turns for home
_BRAKING = 1.0  # m/s², as followers plan with
_REACTION = 0.7  # seconds until a robot brakes, and until the next grant
_STILL = 0.05  # m/s
_AT_REST = 0.3  # m/s: slow enough to have arrived
_SETTLING = 2.0  # seconds after which a robot at its goal has arrived, whatever its speed reads
_REVERSAL = 2.0  # radians: beyond such a corner, a position does not tell coming from going
_CORNER_CUT = 0.25  # metres off a step at which the robot is looked for on later ones
_STARTING = 4.0  # seconds that turning and setting off may take
_LANDED = 0.4  # metres: the ground is rarely at exactly zero
_AIRCRAFT = Handling(precision=0.25, astray=2.0)  # the best that is expected of one


class Traveller:
    """The route itself is in the schedule, under `number`."""

    def __init__(
        self,
        number: int,
        name: str,
        kind: RobotType,
        navigator: Navigator,
        home: Point3,
        handling: Handling,
    ) -> None:
        self.number, self.name, self.navigator, self.home = number, name, navigator, home
        self.goals: Sequence[Goal] | None = None  # None: it stays where it is
        self.is_broken = False
        self.is_held = False  # granted no more, while a search counts on that
        self.cut_off = ""
        self.retry_at = self.review_at = -math.inf  # of finding a route, and of improving it
        self.lost_since = math.inf  # when it was first left without a route beside a wreck
        self.attempts = 0  # at improving it, that have failed in a row
        self._kind, self._handling = kind, handling
        if kind.is_aerial:
            self._handling = replace(
                handling,
                precision=max(handling.precision, _AIRCRAFT.precision),
                astray=max(handling.astray, _AIRCRAFT.astray),
            )
        self._moved_at = -math.inf
        self._rolling_at: Point3 | None = None
        self._way = Way([home], [0.0], [])
        self._way_of: tuple[Route | None, int] = None, 0

    def journey(self, schedule: Schedule) -> Journey:
        return Journey(self.navigator, schedule, self.number, self.home)

    def take_goals(self, goals: Sequence[Goal]) -> None:
        old, self.goals, self.is_broken = self.goals, goals[:_WINDOW], False
        if not (old and goals and old[0].is_same_stop(goals[0])) and (old or goals):
            self.cut_off, self.attempts = "", 0
            self.retry_at = self.review_at = -math.inf

    def keep_wanted_stops(self, route: Route) -> None:
        """Those that its goals still begin with. It drives past the others."""
        goals, route.is_wreck = self.goals or (), False
        stops, first = route.stops, route.stops[0].goal if route.stops else None
        if first and stops[0].sample == route.at and not (goals and first.is_same_stop(goals[0])):
            stops, route.arrived_at = stops[1:], None
        wanted, kept = list(goals), 0
        for index, stop in enumerate(stops):
            if stop.goal is None:
                continue
            if not wanted or not stop.goal.is_same_stop(wanted[0]):
                break
            if wanted[0].release < stop.goal.release and index > kept:
                break  # it would wait too long in its lay-by
            stops[index], kept = stop._replace(goal=wanted.pop(0)), index + 1
        if kept < len(stops):
            route.ending = "anywhere"
        route.stops = stops[:kept]

    def needs_route(self, route: Route) -> bool:
        if self.goals is None or self.is_broken:
            return False
        if not self.goals:
            return route.ending in ("anywhere", "reserve")
        return route.ending == "anywhere" or len(route.goals) < len(self.goals)

    def is_aimless(self, route: Route) -> bool:
        """Whether its route leads elsewhere than it should go next."""
        return not route.stops and self.needs_route(route)

    def has_way(self, route: Route) -> bool:
        """Whether it could get to its first goal if only wrecks stood about."""
        if not self.goals or route.goals:
            return True
        goal = self.navigator.to_point(self.goals[0].position)
        return self.navigator.seconds(route.points[route.granted], goal) < math.inf

    def position(self, motion: Motion) -> Point3:
        x, y, z = motion.position
        is_down = not self._kind.is_aerial or (z < _LANDED and motion.speed < _STILL)
        return x, y, 0.0 if is_down else z

    def may_roll(self, motion: Motion) -> bool:
        """Whether it may yet use its grant: it was moving when last heard, or holds an order."""
        return motion.position == self._rolling_at or self._handling.lead > 0

    def observe(self, now: float, motion: Motion, route: Route) -> bool:
        """Note how far along its route the robot is. False if it has left the route."""
        position, precision = self.position(motion), self._handling.precision
        points, along, at = route.points, route.along, route.at
        if motion.speed > _STILL:
            self._rolling_at = motion.position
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
            route.stalled_for = max(0.0, now - self._moved_at - _STARTING)
        route.at, route.past = at, max(0.0, past)
        return off <= self._handling.astray

    def clear(self, now: float, speed: float, route: Route, limit: int, leader: str) -> Clearance:
        """Grant what the robot needs to drive on, up to the sample `limit` of the order."""
        stops, along = route.stops, route.along
        if stops and stops[0].goal is None and (now >= stops[0].time or stops[0].sample < route.at):
            del stops[0]
        end = next((stop.sample for stop in stops if stop.goal), route.last)
        here = along[route.at] + route.past
        was_waiting = route.at == route.granted
        awaits_route = self.is_held or (self.retry_at == -math.inf and self.is_aimless(route))
        if not (self.is_broken or awaits_route):
            soon = min(self._kind.speed, speed + 0.5)
            wanted = here + soon * (soon / (2 * _BRAKING) + _REACTION) + self._handling.lead
            farthest = min(limit, stops[0].sample if stops else end)
            while route.granted < farthest and along[route.granted] < wanted:
                if route.granted > route.at and route.turns[route.granted] > _REVERSAL:
                    break
                route.granted += 1
        if was_waiting and route.granted > route.at:
            self._moved_at = now
        is_there = route.at == end and (speed < _AT_REST or now > self._moved_at + _SETTLING)
        if is_there and stops and route.arrived_at is None:
            route.arrived_at = now
        is_parked = is_there and not self.goals and not stops
        cut_off = self.cut_off
        if is_parked and route.ending == "refuge":
            cut_off = "there is no way to its parking place"
        arrived = route.arrived_at is not None or (is_parked and route.ending == "home")
        is_behind = limit < end and (
            (route.granted == limit and along[limit] - here < 1.0) or _is_queueing(route, now)
        )
        way = self._way_to(route, end)
        return Clearance(
            way, here, along[route.granted], arrived, leader if is_behind else None, cut_off
        )

    def _way_to(self, route: Route, end: int) -> Way:
        if self._way_of == (route, end):
            return self._way
        self._way_of = route, end
        speeds, first = route.samples[:, SPEED], min(route.at, end)
        is_corner = (route.turns[:-1] > 1e-3) | (speeds[:-1] != speeds[1:])
        inner = first + 1 + np.flatnonzero(is_corner[first + 1 : end])
        corners = [first, *inner.tolist(), end]
        points, along = [route.points[i] for i in corners], [route.along[i] for i in corners]
        old, count = self._way, len(corners) - 1
        is_same = len(old.points) > count and old.points[-count:] == points[1:]
        if is_same and abs(old.along[-1] - along[-1]) < 1e-6:
            old.along[-1] = along[-1]
        else:
            self._way = Way(points, along, speeds[corners[1:]].tolist())
        return self._way


def _is_queueing(route: Route, now: float) -> bool:
    """Whether it stands in a lay-by although its goal is released."""
    stops = route.stops
    if len(stops) < 2 or stops[0].goal or stops[0].sample != route.at:
        return False
    return stops[1].goal is not None and now > stops[1].goal.release
