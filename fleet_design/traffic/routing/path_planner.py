"""One robot type's legs: from a point to a goal, around what others hold."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from fleet_design.model import RobotType
from fleet_design.traffic.polyline import Floats, Point3, nearest_on_lines
from fleet_design.traffic.roads.clearance import Bools
from fleet_design.traffic.roads.roadmap import Links, Roadmap, Spur
from fleet_design.traffic.routing.effort import FIELD_PER_EDGE, LEG, Resumable
from fleet_design.traffic.routing.intervals import Intervals
from fleet_design.traffic.routing.legs import Leg, sampled, straightened
from fleet_design.traffic.routing.network import Network
from fleet_design.traffic.routing.sipp import Sipp
from fleet_design.traffic.spacing import STEP, reach
from fleet_design.traffic.timing.reservation_table import ReservationTable
from fleet_design.traffic.timing.schedule import MARGIN

_SPARE = 4  # nodes after the roadmap's: a leg's origin, its `via`, the goal's `via`, and the goal
_INTERVALS = 200_000  # beyond one for each node: a search that needs more is given up
_REMEMBERED = 6_000_000  # numbers, in the fields of recent goals
_SPURS = 512  # that are remembered
_STATES = 1000  # between two points at which a search may be put down
_SAME_PLACE = 0.1  # metres

Link = tuple[int, int, float]  # tail, head and seconds


class Destination(NamedTuple):
    """A point, or else some nodes, and the seconds to there from every node."""

    field: Floats
    nodes: Bools
    spur: Spur | None = None


class PathPlanner:
    """It knows the robots that have broken down, as obstacles."""

    def __init__(self, kind: RobotType, roadmap: Roadmap, sidings: Bools, is_free: Bools) -> None:
        """Others can pass a robot in a siding. Those that nobody needs are its holding points."""
        self.roadmap, self.radius = roadmap, reach(kind)
        self._sidings, self.holding_points = sidings, sidings & is_free
        self._climb_speed = kind.climb_speed or kind.speed
        self._size = size = len(roadmap.points)
        self._points = np.vstack([roadmap.points, np.zeros((_SPARE, 3))])
        self._free = Intervals(self._points, self.radius, MARGIN, size + _INTERVALS)
        self.search = Sipp(self._free, STEP)
        self._only_the_goal = np.arange(size + _SPARE) == size + _SPARE - 1
        self._seconds = roadmap.lengths / roadmap.speeds + 1e-6
        self._network = Network(size, roadmap.tails, roadmap.heads, self._seconds)
        self._effort = 0.0  # that no search has yielded yet
        self.avoid(np.empty((0, 4)))

    def avoid(self, obstacles: Floats) -> None:
        """Take these balls as the obstacles, in place of any before."""
        self._obstacles, roads, seconds = obstacles, self.roadmap, self._seconds.copy()
        if len(obstacles):
            near = np.flatnonzero(self._room(roads.points)[roads.tails] < roads.lengths)
            ends = roads.points[roads.tails[near]], roads.points[roads.heads[near]]
            seconds[near[~self._is_open(*ends)]] = math.inf
        self._network.set_times(seconds)
        self._spur = spur = lru_cache(_SPURS)(self._find_spur)
        self._exits = lru_cache(_SPURS)(lambda p: self._links(spur(p).via, spur(p).exits))
        self._entries = lru_cache(_SPURS)(lambda p: self._links(spur(p).via, spur(p).entries))
        self.to_point = lru_cache(max(8, _REMEMBERED // (self._size + 1)))(self._to_point)

    def to_nodes(self, nodes: Bools) -> Destination:
        nodes = np.append(nodes, [False] * _SPARE)
        field = np.where(nodes, 0.0, math.inf)
        self._spread(field)
        return Destination(field, nodes)

    def seconds(self, origin: Point3, destination: Destination) -> float:
        """With nobody in the way; infinite if there is no way."""
        self._join(origin, destination)
        return float(destination.field[self._size])

    def quickest(self, origin: Point3, destination: Destination) -> list[int]:
        """The nodes on the way with nobody in it."""
        exits = self._exits(origin)
        if not exits:
            return []
        first = min(exits, key=lambda link: link[1] + destination.field[link[0]])[0]
        return list(self._network.descend(destination.field, first))

    def is_in_a_siding(self, point: Point3) -> bool:
        return bool(self._sidings[self._spur(point).exits.nodes].any())

    def opening(
        self, reservations: ReservationTable, robot: int, point: Point3, time: float, stay: float
    ) -> float:
        """The first moment, from a time on, at which the point is free for a stay."""
        self._points[-1] = point
        self._free.reset(reservations, robot)
        return float(self._free.opening(len(self._points) - 1, time, stay, -math.inf))

    def leg(
        self,
        reservations: ReservationTable,
        robot: int,
        origin: Point3,
        start: float,
        destination: Destination,
        release: float = -math.inf,
        stay: float = math.inf,
        after: float = -math.inf,
        *,
        is_rough: bool = False,
    ) -> Resumable[Leg | None]:
        """To where the robot can stay, from the release on, and until later than `after`."""
        effort, self._effort = self._effort + LEG, 0.0
        yield effort
        links = np.reshape(self._join(origin, destination), (-1, 3))
        field, nodes, spur = destination
        self._free.reset(reservations, robot)
        ready = -math.inf
        if spur:
            soonest = max(release, start + field[self._size])
            ready = self._free.opening(len(field) - 1, soonest, stay, after)
        if math.inf in (ready, field[self._size]):
            return None
        ends, seconds = links[:, :2].astype(np.intc), links[:, 2].copy()
        search = self.search
        search.begin(self._network, ends, seconds, field, start, ready)
        while True:
            work = search.work
            state = search.run(nodes.view(np.uint8), release, stay, after, _STATES)
            yield search.work - work
            if not search.is_paused:
                break
        if state < 0:
            return None
        steps, closes = search.path(state)
        path = np.array(steps)
        points, departures, arrivals = self._points[path[:, 0].astype(int)], path[:, 1], path[:, 2]
        kept = None
        if not (is_rough or self.roadmap.keeps_to_edges):
            kept = straightened(self.roadmap, reservations, robot, self.radius, points, path[:, 1:])
        samples = sampled(points, departures, arrivals, kept, self.radius)
        return Leg(samples, closes).with_speeds(origin, self.roadmap, self._climb_speed)

    def _spread(self, field: Floats) -> None:
        self._network.spread(field)
        self._effort += FIELD_PER_EDGE * len(self._seconds)

    def _to_point(self, point: Point3) -> Destination:
        spur = self._spur(self.roadmap.standing_place(point))
        field = np.full(len(self._points), math.inf)
        for node, seconds in self._entries(spur.point):
            field[node] = min(field[node], seconds + self._hop(spur.via, spur.point))
        self._spread(field)
        return Destination(field, self._only_the_goal, spur)

    def _join(self, origin: Point3, destination: Destination) -> list[Link]:
        """Put the spare nodes in place, and give them their edges and their seconds to go."""
        field, _, end = destination
        start, first, goal = self._spur(origin), self._size, self._size + _SPARE - 1
        way_on = first + (start.via != origin)
        self._points[first : first + 2] = origin, start.via
        links = [(first, way_on, self._hop(origin, start.via))] if way_on != first else []
        links += [(way_on, *link) for link in self._exits(origin)]
        field[first:] = math.inf
        if end:
            way_off, field[goal] = goal - (end.via != end.point), 0.0
            self._points[goal - 1 :] = end.via, end.point
            if math.dist(origin[:2], end.point[:2]) < _SAME_PLACE:
                links.append((first, goal, self._hop(origin, end.point)))
            elif (speed := self.roadmap.direct_speed(start, end)) and self._is_open_between(
                start.via, end.via
            ):
                links.append((way_on, way_off, math.dist(start.via, end.via) / speed))
            links += [(node, way_off, time) for node, time in self._entries(end.point)]
            links += [(way_off, goal, self._hop(end.via, end.point))] if way_off != goal else []
        for tail, head, seconds in reversed(links):
            if tail >= first:
                field[tail] = min(field[tail], seconds + field[head])
        return links

    def _find_spur(self, point: Point3) -> Spur:
        spur = self.roadmap.spur(point)
        if not len(self._obstacles):
            return spur
        sides = []
        for nodes, speeds in (spur.exits, spur.entries):
            is_open = self._is_open(np.array(spur.via), self._points[nodes])
            is_open &= self._is_open_between(point, spur.via)
            sides.append(Links(nodes[is_open], speeds[is_open]))
        return spur._replace(exits=sides[0], entries=sides[1])

    def _links(self, point: Point3, links: Links) -> list[tuple[int, float]]:
        seconds = np.linalg.norm(self._points[links.nodes] - point, axis=1) / links.speeds
        return list(zip(links.nodes.tolist(), seconds.tolist(), strict=True))

    def _hop(self, start: Point3, end: Point3) -> float:
        level = math.dist(start[:2], end[:2]) / self.roadmap.clearance.speed
        return max(level, abs(end[2] - start[2]) / self._climb_speed)

    def _is_open_between(self, start: Sequence[float], end: Sequence[float]) -> bool:
        return not len(self._obstacles) or bool(self._is_open(np.array(start), np.array([end]))[0])

    def _is_open(self, starts: Floats, ends: Floats) -> Bools:
        centres, radii = self._obstacles[:, None, :3], self._obstacles[:, 3:]
        gaps = np.linalg.norm(nearest_on_lines(centres, starts, ends) - centres, axis=2)
        return np.asarray((gaps >= radii + self.radius).all(axis=0))

    def _room(self, points: Floats) -> Floats:
        """How far the robot could move from each point before it met an obstacle."""
        gaps = cdist(self._obstacles[:, :3], points) - self._obstacles[:, 3:]
        return np.asarray(gaps.min(axis=0) - self.radius)
