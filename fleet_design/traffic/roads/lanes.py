"""A roadmap of the site's own lanes, cut into pieces so that robots can wait anywhere on them."""

import math
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from fleet_design.model import Point
from fleet_design.traffic.polyline import Floats, Point3, nearest_on_lines
from fleet_design.traffic.roads.clearance import Bools, Clearance
from fleet_design.traffic.roads.roadmap import Ints, Links, Roadmap, Spur
from fleet_design.traffic.spacing import STEP

OpenLane = tuple[Point, Point, float]  # from, to, and the speed on it

_MOST_NODES = 60_000
_DOUBT = 0.05  # metres by which a lane may seem too narrow: whoever drew it knew the site
_TIE = 1e-3  # metres
_ON_A_LANE = 0.1  # metres
_CANDIDATES = 64  # edges that are looked at for the nearest


class LaneMap(Roadmap):
    """A point beside the lanes joins them by a straight hop to the nearest."""

    keeps_to_edges = True

    def __init__(self, clearance: Clearance, height: float, lanes: tuple[OpenLane, ...]) -> None:
        lanes = tuple(lane for lane in lanes if clearance.room_between(*lane[:2]) > -_DOUBT)
        piece = max(STEP, sum(math.dist(*lane[:2]) for lane in lanes) / _MOST_NODES)
        numbers: dict[Point, int] = {}
        pairs: list[tuple[int, int]] = []
        limits = []
        for start, end, speed in lanes:
            low, high = sorted([start, end])  # so that both directions get the same nodes
            cuts = np.linspace(low, high, math.ceil(math.dist(low, high) / piece) + 1).tolist()
            nodes = [numbers.setdefault((x, y), len(numbers)) for x, y in cuts]
            pairs += pairwise(nodes if start == low else nodes[::-1])
            limits += [speed] * (len(nodes) - 1)
        points = np.reshape(list(numbers), (-1, 2)).astype(float)
        edges = np.reshape(pairs, (-1, 2)).astype(np.intc)
        speeds = np.minimum(limits, clearance.speeds(points[edges[:, 0]], points[edges[:, 1]]))
        super().__init__(clearance, height, points, edges, speeds)
        self._middles = KDTree((points[self.tails] + points[self.heads]) / 2)

    def spur(self, point: Point3) -> Spur:
        edges, via = self._nearest(point)
        speeds = self.speeds[edges]
        exits, entries = Links(self.heads[edges], speeds), Links(self.tails[edges], speeds)
        return Spur(point, via, exits, entries, frozenset(edges.tolist()))

    def direct_speed(self, start: Spur, end: Spur) -> float:
        """Only forwards along an edge that both are on."""
        for edge in sorted(start.edges & end.edges):
            head = self.points[self.heads[edge]]
            if math.dist(end.via, head) <= math.dist(start.via, head) + _TIE:
                return float(self.speeds[edge])
        return 0.0

    def standing_place(self, point: Point3) -> Point3:
        x, y, _ = self._nearest(point)[1]
        return (x, y, point[2]) if math.dist((x, y), point[:2]) < _ON_A_LANE else point

    def out_of_the_way(self, apart: float) -> Bools:
        """The tips of dead ends, if they are far enough from every junction and other lane."""
        pairs = np.unique(np.sort(np.column_stack([self.tails, self.heads]), axis=1), axis=0)
        degrees = np.bincount(pairs.ravel(), minlength=len(self.points))
        is_two_way = np.isin(np.arange(len(degrees)), np.intersect1d(self.tails, self.heads))
        is_tip = (degrees == 1) & is_two_way
        for tip in np.flatnonzero(is_tip):
            is_near = np.linalg.norm(self.points - self.points[tip], axis=1) < apart
            inner_pairs = is_near[pairs].all(axis=1).sum()
            is_tip[tip] = degrees[is_near].max() <= 2 and inner_pairs == is_near.sum() - 1
        return np.asarray(is_tip)

    def feet(self, points: Floats) -> tuple[Ints, Floats]:
        """For each point, about the nearest edge, and the nearest point of that."""
        edges = self._middles.query(points[:, :2])[1]
        ends = self.points[self.tails[edges]], self.points[self.heads[edges]]
        return edges, nearest_on_lines(points[:, :2], ends[0][:, :2], ends[1][:, :2])

    def _nearest(self, point: Point3) -> tuple[Ints, Point3]:
        """The nearest edges that a hop reaches, and where it meets them."""
        flat = np.array(point[:2], float)
        edges = self._middles.query(flat, _CANDIDATES)[1]
        edges = edges[edges < len(self.tails)]
        ends = self.points[self.tails[edges], :2], self.points[self.heads[edges], :2]
        feet = nearest_on_lines(flat, *ends)
        needed = min(0.0, self.clearance.room_between(point, point)) - _DOUBT
        fits = self.clearance.room(feet, np.broadcast_to(flat, feet.shape)) > needed
        if not fits.any():
            return edges[:0], (point[0], point[1], self.height)
        gaps = np.where(fits, np.linalg.norm(feet - flat, axis=1), math.inf)
        foot = feet[gaps.argmin()]
        x, y = point[:2] if gaps.min() < _TIE else foot.tolist()
        return edges[np.linalg.norm(feet - foot, axis=1) < _TIE], (x, y, self.height)
