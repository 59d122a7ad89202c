"""One robot type's legs: from a point to a goal, around what others hold."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from fleet_design.traffic.routing.effort import FIELD_PER_EDGE, LEG, Resumable
from fleet_design.traffic.routing.intervals import Intervals
from fleet_design.traffic.routing.legs import Leg, sampled, straightened
from fleet_design.traffic.routing.sipp import Sipp
from fleet_design.traffic.timing.reservation_table import ReservationTable
from fleet_design.traffic.timing.schedule import MARGIN
from fleet_design.travel.links import Links
from fleet_design.travel.maps.clearance import Bools
from fleet_design.travel.network import Network
from fleet_design.travel.polyline import Floats, Point3, nearest_on_lines
from fleet_design.travel.roadmap import Roadmap
from fleet_design.travel.spacing import STEP
from fleet_design.vehicle import Vehicle

_SPARE = 64  # nodes after the roadmap's: the origin and its hop, then the goal's hop and the goal
_INTERVALS = 200_000  # beyond one for each node: a search that needs more is given up
_REMEMBERED = 6_000_000  # numbers, in the fields of recent goals
_ACCESSES = 512  # that are remembered
_STATES = 1000  # between two points at which a search may be put down
_SAME_PLACE = 0.1  # metres

Link = tuple[int, int, float]  # tail, head and seconds


class Destination(NamedTuple):
    """A point, or else some nodes, and the seconds to there from every node."""

    field: Floats
    nodes: Bools
    point: Point3 | None = None


class PathPlanner:
    """It knows the robots that have broken down, as obstacles."""

    def __init__(
        self, vehicle: Vehicle, roadmap: Roadmap, height: float, sidings: Bools, is_free: Bools
    ) -> None:
        """Others can pass a robot in a siding. Those that nobody needs are its holding points."""
        self.vehicle, self.roadmap, self.height = vehicle, roadmap, height
        self.radius = vehicle.footprint.reach
        self._sidings, self.holding_points = sidings, sidings & is_free
        self._size = size = len(roadmap.points)
        self._points = np.full((size + _SPARE, 3), float(height))
        self.points, self._points[:size, :2] = self._points[:size], roadmap.points
        self._free = Intervals(self._points, self.radius, MARGIN, size + _INTERVALS)
        self.search = Sipp(self._free, STEP)
        self._only_the_goal = np.arange(size + _SPARE) == size + _SPARE - 1
        self._seconds = roadmap.metres / roadmap.speeds + 1e-6
        self._network = Network(size, roadmap.tails, roadmap.heads, self._seconds)
        self.access = lru_cache(_ACCESSES)(roadmap.access)
        self._effort = 0.0  # that no search has yielded yet
        self.avoid(np.empty((0, 4)))

    def avoid(self, obstacles: Floats) -> None:
        """Take these balls as the obstacles, in place of any before."""
        self._obstacles, roads, seconds = obstacles, self.roadmap, self._seconds.copy()
        if len(obstacles):
            near = np.flatnonzero(self._room(self.points)[roads.tails] < roads.metres)
            ends = self.points[roads.tails[near]], self.points[roads.heads[near]]
            seconds[near[~self._is_open(*ends)]] = math.inf
        self._network.set_lengths(seconds)
        self._exits = lru_cache(_ACCESSES)(lambda p: self._links(p, self.access(p[:2]).exits))
        self._entries = lru_cache(_ACCESSES)(lambda p: self._links(p, self.access(p[:2]).entries))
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

    def hop(self, point: Point3) -> list[Point3]:
        """From the point to where it joins the roadmap. An aircraft first climbs."""
        way = [(x, y, self.height) for x, y in self.access(point[:2]).hop]
        return way if way[0] == point else [point, *way]

    def is_in_a_siding(self, point: Point3) -> bool:
        return bool(self._sidings[self.access(point[:2]).exits.nodes].any())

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
        field, nodes, point = destination
        self._free.reset(reservations, robot)
        ready = -math.inf
        if point:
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
            kept = straightened(
                self.roadmap.clearance,
                self.height,
                reservations,
                robot,
                self.radius,
                points,
                path[:, 1:],
            )
        samples = sampled(points, departures, arrivals, kept, self.radius)
        return Leg(samples, closes).with_speeds(
            origin, self.roadmap, self.vehicle.motion.climb_speed
        )

    def _spread(self, field: Floats) -> None:
        self._network.reversed().spread(field)
        self._effort += FIELD_PER_EDGE * len(self._seconds)

    def _to_point(self, point: Point3) -> Destination:
        point = *self.roadmap.standing_place(point[:2]), point[2]
        field = np.full(len(self._points), math.inf)
        for node, seconds in self._entries(point):
            field[node] = min(field[node], seconds + sum(self._hop_seconds(self.hop(point))))
        self._spread(field)
        return Destination(field, self._only_the_goal, point)

    def _join(self, origin: Point3, destination: Destination) -> list[Link]:
        """Put the spare nodes in place, and give them their edges and their seconds to go."""
        field, _, end = destination
        first, goal, out = self._size, len(field) - 1, self.hop(origin)[: _SPARE // 2]
        way_on = first + len(out) - 1
        self._points[first : way_on + 1] = out
        links = [(n, n + 1, seconds) for n, seconds in enumerate(self._hop_seconds(out), first)]
        links += [(way_on, *link) for link in self._exits(origin)]
        field[first:] = math.inf
        if end:
            back = self.hop(end)[: _SPARE // 2][::-1]
            way_off, field[goal] = goal + 1 - len(back), 0.0
            self._points[way_off:] = back
            speed = self.roadmap.direct_speed(self.access(origin[:2]), self.access(end[:2]))
            if math.dist(origin[:2], end[:2]) < _SAME_PLACE:
                links.append((first, goal, self._hop_seconds([origin, end])[0]))
            elif speed and self._is_open_along([out[-1], back[0]]):
                links.append((way_on, way_off, math.dist(out[-1], back[0]) / speed))
            links += [(node, way_off, time) for node, time in self._entries(end)]
            links += [(n, n + 1, time) for n, time in enumerate(self._hop_seconds(back), way_off)]
        for tail, head, seconds in reversed(links):
            if tail >= first:
                field[tail] = min(field[tail], seconds + field[head])
        return links

    def _links(self, point: Point3, links: Links) -> list[tuple[int, float]]:
        """Those that no disabled robot is on, with their seconds."""
        hop, seconds = self.hop(point), links.lengths / self.vehicle.motion.speed
        if len(hop) > _SPARE // 2 or not self._is_open_along(hop):
            return []
        is_open = self._is_open(np.array(hop[-1]), self._points[links.nodes])
        return list(zip(links.nodes[is_open].tolist(), seconds[is_open].tolist(), strict=True))

    def _hop_seconds(self, hop: Sequence[Point3]) -> list[float]:
        speed, climb = self.vehicle.motion.speed, self.vehicle.motion.climb_speed
        return [
            max(math.dist(a[:2], b[:2]) / speed, abs(b[2] - a[2]) / climb) for a, b in pairwise(hop)
        ]

    def _is_open_along(self, line: Sequence[Point3]) -> bool:
        if not len(self._obstacles):
            return True
        return bool(self._is_open(np.array(line[:-1] or line), np.array(line[1:] or line)).all())

    def _is_open(self, starts: Floats, ends: Floats) -> Bools:
        centres, radii = self._obstacles[:, None, :3], self._obstacles[:, 3:]
        gaps = np.linalg.norm(nearest_on_lines(centres, starts, ends) - centres, axis=2)
        return np.asarray((gaps >= radii + self.radius).all(axis=0))

    def _room(self, points: Floats) -> Floats:
        """How far the robot could move from each point before it met an obstacle."""
        gaps = cdist(self._obstacles[:, :3], points) - self._obstacles[:, 3:]
        return np.asarray(gaps.min(axis=0) - self.radius)
