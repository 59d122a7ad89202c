"""A roadmap of the site's own lanes, cut into pieces so that robots can wait anywhere on them."""

import math
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from fleet_design.model import Point
from fleet_design.travel.layout.circuit import Circuit
from fleet_design.travel.layout.hops import Hop
from fleet_design.travel.layout.lanes import Lanes
from fleet_design.travel.maps.clearance import Clearance
from fleet_design.travel.polyline import Floats, nearest_on_lines
from fleet_design.travel.roadmap import Access, Ints, Roadmap
from fleet_design.travel.spacing import BESIDE_A_LANE, STEP, WALL_GAP

_MOST_NODES = 60_000
_TIE = 1e-3  # metres


def piece_for(lanes: Lanes) -> float:
    """The metres between the places on a lane at which a robot that is not guided can wait."""
    return max(STEP, float(lanes.metres[lanes.is_open].sum()) / _MOST_NODES)


class LaneRoadmap(Roadmap):
    """It has the lanes that the planner has, and a point joins them by the planner's hop."""

    keeps_to_edges = True

    def __init__(self, circuit: Circuit, clearance: Clearance) -> None:
        self._circuit, lanes = circuit, circuit.hops.lanes
        used = np.flatnonzero(lanes.is_open & (lanes.tails != lanes.heads)).tolist()
        piece = piece_for(lanes)
        numbers: dict[Point, int] = {}
        pairs: list[tuple[int, int]] = []
        self._pieces: dict[int, range] = {}  # each lane's edges
        for lane in used:
            start, end = lanes.starts[lane].tolist(), lanes.ends[lane].tolist()
            low, high = sorted([start, end])  # so that both directions get the same nodes
            cuts = np.linspace(low, high, math.ceil(lanes.metres[lane] / piece) + 1).tolist()
            nodes = [numbers.setdefault((x, y), len(numbers)) for x, y in cuts]
            self._pieces[lane] = range(len(pairs), len(pairs) + len(nodes) - 1)
            pairs += pairwise(nodes if start == low else nodes[::-1])
        points = np.reshape(list(numbers), (-1, 2)).astype(float)
        slowness = lanes.slowness[used].repeat([len(each) for each in self._pieces.values()])
        super().__init__(clearance, points, np.reshape(pairs, (-1, 2)), clearance.speed / slowness)
        self._middles = KDTree((points[self.tails] + points[self.heads]) / 2)

    def access(self, point: Point) -> Access:
        hops = [
            hop for hop in self._circuit.join(np.array(point, float)) if self._pieces.get(hop.lane)
        ]
        way = hops[0].points if hops and hops[0].metres > _TIE else np.array([point], float)
        way = np.vstack([way[:1], self.clearance.eased(way[1:-1], WALL_GAP), way[1:][-1:]])
        hop = tuple((x, y) for x, y in way.tolist())
        on_the_way = (each for each in hops if math.dist(each.points[-1], hop[-1]) < 2 * _TIE)
        edges = np.array([self._edge_under(each) for each in on_the_way], np.intc)
        exits, entries = (
            self.links(hop[-1], e[edges], self.speeds[edges]) for e in (self.heads, self.tails)
        )
        return Access(hop, exits, entries, frozenset(edges.tolist()))

    def direct_speed(self, start: Access, end: Access) -> float:
        """Only forwards along an edge that both are on."""
        for edge in sorted(start.edges & end.edges):
            head = self.points[self.heads[edge]]
            if math.dist(end.hop[-1], head) <= math.dist(start.hop[-1], head) + _TIE:
                return float(self.speeds[edge])
        return 0.0

    def standing_place(self, point: Point) -> Point:
        foot = self.access(point).hop[-1]
        return foot if math.dist(foot, point) < BESIDE_A_LANE else point

    def feet(self, points: Floats) -> tuple[Ints, Floats]:
        """For each point, about the nearest edge, and the nearest point of that."""
        edges = self._middles.query(points)[1]
        ends = self.points[self.tails[edges]], self.points[self.heads[edges]]
        return edges, nearest_on_lines(points, ends[0], ends[1])

    def _edge_under(self, hop: Hop) -> int:
        lanes, pieces = self._circuit.hops.lanes, self._pieces[hop.lane]
        share = math.dist(lanes.starts[hop.lane], hop.points[-1]) / lanes.metres[hop.lane]
        return pieces[min(int(share * len(pieces)), len(pieces) - 1)]
