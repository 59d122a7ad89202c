"""Legs along a roadmap, for a robot that takes the same room whichever way it faces."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
from scipy.spatial.distance import cdist

from fleet_design.traffic.routing.path_planner import (
    REMEMBERED_ENDS,
    SPARE,
    Destination,
    Link,
    PathPlanner,
)
from fleet_design.traffic.routing.straight_lines import sampled, set_speeds, straightened
from fleet_design.traffic.timing.reservation_table import ReservationTable
from fleet_design.traffic.timing.route import Route, Stance
from fleet_design.travel.links import Links
from fleet_design.travel.maps.clearance import Bools
from fleet_design.travel.network import Network
from fleet_design.travel.polyline import Floats, Point3, nearest_on_lines
from fleet_design.travel.roadmap import Roadmap
from fleet_design.travel.spacing import STEP
from fleet_design.vehicle import Vehicle
from fleet_design.vehicle.footprint import HALVES, POINT, RADIUS
from fleet_design.vehicle.shapes import gaps

_SAME_PLACE = 0.1  # metres


class RoadmapPlanner(PathPlanner):
    """Its spare nodes are the origin and its hop, and then the goal's hop and the goal."""

    def __init__(self, vehicle: Vehicle, roadmap: Roadmap, height: float) -> None:
        self._roadmap, self._height, size = roadmap, float(height), len(roadmap.points)
        self.keeps_to_edges, self.is_aerial = roadmap.keeps_to_edges, height > 0
        self._only_the_goal = np.arange(size + SPARE) == size + SPARE - 1
        self._seconds = roadmap.metres / roadmap.speeds + 1e-6
        self._access = lru_cache(REMEMBERED_ENDS)(roadmap.access)
        super().__init__(
            vehicle,
            np.column_stack([roadmap.points, np.full(size, self._height)]),
            Network(size, roadmap.tails, roadmap.heads, self._seconds),
            vehicle.footprint.shapes(math.nan),
        )

    def avoid(self, obstacles: Floats) -> None:
        super().avoid(obstacles)
        remembered, access = lru_cache(REMEMBERED_ENDS), self._access
        self._leaving = remembered(lambda point: self._links(point, access(point[:2]).exits))
        self._entries = remembered(lambda point: self._links(point, access(point[:2]).entries))

    def standing(self, stance: Stance) -> Route:
        point = stance.point
        if self.keeps_to_edges:
            point = *self._roadmap.standing_place(point[:2]), point[2]
        return Route.standing(Stance(point), self.vehicle.footprint)

    def nodes_at(self, point: Point3) -> Sequence[int]:
        return list(self._access(point[:2]).exits.nodes)

    def _edge_seconds(self) -> Floats:
        roads, seconds, obstacles = self._roadmap, self._seconds.copy(), self._obstacles
        if len(obstacles):
            rooms = (cdist(obstacles[:, POINT], self.points) - obstacles[:, [RADIUS]]).min(axis=0)
            near = np.flatnonzero(rooms[roads.tails] - self.radius < roads.metres)
            ends = self.points[roads.tails[near]], self.points[roads.heads[near]]
            seconds[near[~self._is_open(*ends)]] = math.inf
        return seconds

    def _to_point(self, point: Point3) -> Destination:
        point = *self._roadmap.standing_place(point[:2]), point[2]
        field = np.full(len(self._points), math.inf)
        for node, seconds in self._entries(point):
            field[node] = min(field[node], seconds + sum(self._hop_seconds(self._hop(point))))
        self._spread(field)
        return Destination(field, self._only_the_goal, point)

    def _exits(self, origin: Stance) -> list[tuple[int, float]]:
        return self._leaving(origin.point)

    def _goals(self, point: Point3) -> Sequence[int]:
        self._points[-1] = point
        return [len(self._points) - 1]

    def _join(self, origin: Stance, destination: Destination) -> list[Link]:
        start, end = origin.point, destination.point
        first, goal, out = self._size, len(self._points) - 1, self._hop(start)[: SPARE // 2]
        way_on = first + len(out) - 1
        self._points[first : way_on + 1] = out
        links = [(n, n + 1, seconds) for n, seconds in enumerate(self._hop_seconds(out), first)]
        links += [(way_on, *link) for link in self._exits(origin)]
        if end:
            back = self._hop(end)[: SPARE // 2][::-1]
            way_off = goal + 1 - len(back)
            self._points[way_off:] = back
            speed = self._roadmap.direct_speed(self._access(start[:2]), self._access(end[:2]))
            if math.dist(start[:2], end[:2]) < _SAME_PLACE:
                links.append((first, goal, self._hop_seconds([start, end])[0]))
            elif speed and self._is_open_along([out[-1], back[0]]):
                links.append((way_on, way_off, math.dist(out[-1], back[0]) / speed))
            links += [(node, way_off, time) for node, time in self._entries(end)]
            links += [(n, n + 1, time) for n, time in enumerate(self._hop_seconds(back), way_off)]
        return links

    def _samples(self, path: Floats, reservations: ReservationTable | None, robot: int) -> Floats:
        points, times, kept = self._points[path[:, 0].astype(int)], path[:, 2:], None
        roadmap, ball = self._roadmap, self._shapes[0]
        if reservations and not self.keeps_to_edges:
            kept = straightened(
                roadmap.clearance, self._height, reservations, robot, ball, points, times
            )
        samples = sampled(points, times[:, 0], times[:, 1], kept, ball)
        set_speeds(samples, points[0], roadmap, self.vehicle.motion.climb_speed)
        return samples

    def _hop(self, point: Point3) -> list[Point3]:
        """From the point to where it joins the roadmap. An aircraft first climbs."""
        way = [(x, y, self._height) for x, y in self._access(point[:2]).hop]
        return way if way[0] == point else [point, *way]

    def _links(self, point: Point3, links: Links) -> list[tuple[int, float]]:
        """Those that no disabled robot is on, with their seconds."""
        hop, seconds = self._hop(point), links.lengths / self.vehicle.motion.speed
        if len(hop) > SPARE // 2 or not self._is_open_along(hop):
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
        obstacles, centres = self._obstacles, self._obstacles[:, None, POINT]
        nearest = np.linalg.norm(nearest_on_lines(centres, starts, ends) - centres, axis=2)
        is_clear = nearest >= obstacles[:, [RADIUS]] + self.radius
        starts = np.broadcast_to(starts, ends.shape)
        is_a_box = np.isfinite(obstacles[:, HALVES]).all(axis=1, keepdims=True)
        for row, line in np.argwhere(~is_clear & is_a_box):
            count = math.ceil(4 * math.dist(starts[line], ends[line]) / STEP) + 1
            balls = self._shapes.repeat(count, axis=0)
            balls[:, POINT] = np.linspace(starts[line], ends[line], count)
            is_clear[row, line] = gaps(obstacles[[row]], balls).min() >= 0
        return np.asarray(is_clear.all(axis=0))
