"""The lanes that tours between two depots can use, and where a point joins them.

A point joins the nearest lane on which a robot can both come and go, so it passes over an island or
a one-way dead end. It does not pass over a closed lane, or one behind a closed lane: otherwise a
task in a closed aisle would be reached by a hop from the next one.
"""

from itertools import product

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components, dijkstra

from fleet_design.model import Point
from fleet_design.model.site import ON_A_LANE
from fleet_design.travel.layout.hops import LONGEST_DETOUR, Hop, Hops
from fleet_design.travel.layout.lanes import TIE, Lanes
from fleet_design.travel.maps.raster import Bools, Indices
from fleet_design.travel.router import Floats

_MINOR_SHARE = 0.25  # a depot passes over a network that is this small beside another near it
_NETWORKS_TRIED = 6


class Circuit:
    """Types whose depots give them the same lanes have equal circuits."""

    def __init__(self, hops: Hops, start: Point, end: Point) -> None:
        self.hops, self._lanes = hops, hops.lanes
        self._is_round_trip = tuple(start) == tuple(end)
        lanes = self._lanes
        self.is_usable, self._is_barred = lanes.is_open, lanes.is_closed
        depots = self._depot_hops(np.array(start, float), np.array(end, float))
        if depots and self._metres(*depots):  # or there is no circuit to prefer
            self.is_usable = self._between(*depots, lanes.is_open)
            but_for_closures = self._between(*depots, lanes.is_open | lanes.is_closed)
            self._is_barred = lanes.is_closed | (but_for_closures & ~self.is_usable)
        self._content = hops, self.is_usable.tobytes(), self._is_barred.tobytes()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Circuit) and self._content == other._content

    def __hash__(self) -> int:
        return hash(self._content)

    def join(self, point: Floats) -> list[Hop]:
        """The hops to the lanes that the point joins, which may be closed ones."""
        nearest = self.hops.shortest(point, self._lanes.is_open | self._lanes.is_closed)
        if not nearest or nearest[0].metres <= ON_A_LANE:
            return nearest
        if any(self.is_usable[hop.lane] for hop in nearest):
            return nearest
        further = self.hops.shortest(point, self.is_usable | self._is_barred)
        if further and further[0].metres <= nearest[0].metres + LONGEST_DETOUR:
            return further
        return nearest

    def _depot_hops(self, start: Floats, end: Floats) -> tuple[list[Hop], list[Hop]] | None:
        """To the nearest lanes, unless those lead nowhere and others nearby do."""
        lanes = self._lanes
        starts = self._choices(start, 1)
        ends = starts if self._is_round_trip else self._choices(end, 1)
        if not starts or not ends:
            return None
        if self._metres(starts[0], ends[0]) >= _MINOR_SHARE * lanes.metres[lanes.is_open].sum():
            return starts[0], ends[0]
        starts = self._choices(start, _NETWORKS_TRIED)
        pairs = [(hops, hops) for hops in starts]
        if not self._is_round_trip:
            pairs = list(product(starts, self._choices(end, _NETWORKS_TRIED)))
        pairs.sort(key=lambda pair: pair[0][0].metres + pair[1][0].metres)
        metres = np.array([self._metres(*pair) for pair in pairs])
        return pairs[int((metres >= _MINOR_SHARE * metres.max()).argmax())]

    def _choices(self, depot: Floats, most: int) -> list[list[Hop]]:
        """Its hops to one network after another, the nearest first."""
        lanes = self._lanes
        among = lanes.is_open | lanes.is_closed
        networks = connected_components(_graph(lanes, lanes.is_open), connection="strong")[1]
        choices: list[list[Hop]] = []
        while len(choices) < most:
            hops = [hop for hop in self.hops.shortest(depot, among) if lanes.is_open[hop.lane]]
            if not hops or hops[0].metres > (choices or [hops])[0][0].metres + LONGEST_DETOUR:
                break
            choices.append(hops)
            if hops[0].metres <= ON_A_LANE:
                break
            tried = [hop.lane for hop in hops]
            is_tried = np.isin(networks, networks[[*lanes.tails[tried], *lanes.heads[tried]]])
            among = among & ~(is_tried[lanes.tails] & is_tried[lanes.heads] & lanes.is_open)
        return choices

    def _metres(self, starts: list[Hop], ends: list[Hop]) -> float:
        return float(self._lanes.metres[self._between(starts, ends, self._lanes.is_open)].sum())

    def _between(self, starts: list[Hop], ends: list[Hop], among: Bools) -> Bools:
        """Those of these lanes that lie on some way from the start to the end."""
        lanes, graph = self._lanes, _graph(self._lanes, among)
        first, last = self._joined(starts), self._joined(ends)
        entered = _reached(graph, lanes.heads[first])[lanes.tails]
        left = _reached(graph.T, lanes.tails[last])[lanes.heads]
        if not self._is_round_trip:
            entered[first] = left[last] = True
        return np.asarray(among & entered & left)

    def _joined(self, hops: list[Hop]) -> Indices:
        """A foot at a node joins that node, and not each dead end that meets it."""
        lanes = self._lanes
        joined = np.array([hop.lane for hop in hops])
        at_nodes = joined[lanes.metres[joined] <= TIE]
        return at_nodes if len(at_nodes) else joined


def _graph(lanes: Lanes, among: Bools) -> csr_matrix:
    edges = np.ones(among.sum()), (lanes.tails[among], lanes.heads[among])
    return csr_matrix(edges, shape=(len(lanes.nodes),) * 2)


def _reached(graph: csr_matrix, sources: Indices) -> Bools:
    return np.asarray(np.isfinite(dijkstra(graph, indices=np.unique(sources), min_only=True)))
