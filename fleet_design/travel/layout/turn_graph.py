"""The lanes for a vehicle whose heading matters, since turning takes it time or room.

This is an edge-based graph (Caldwell 1961). A state is the end of an arc, so it has a heading. A
move turns onto a further arc and drives it. Planning and traffic search the same states and moves.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components

from fleet_design.model import Point
from fleet_design.model.site import ON_A_LANE
from fleet_design.travel.cache import remembering
from fleet_design.travel.layout import lines as ln
from fleet_design.travel.layout.arcs import arcs_of, lines_along
from fleet_design.travel.layout.circuit import Circuit
from fleet_design.travel.maps.raster import Indices
from fleet_design.travel.polyline import nearest_on_lines
from fleet_design.travel.router import Floats
from fleet_design.travel.spacing import BESIDE_A_LANE
from fleet_design.vehicle import Motion
from fleet_design.vehicle.profile import GENTLE

_TIE = 1e-4  # metres


class Spot(NamedTuple):
    """A place on an arc, and the vehicle's heading there."""

    arc: int
    along: float
    heading: float
    can_turn: bool


class Join(NamedTuple):
    """How a point joins the arcs. It has neither arrivals nor departures if it does not."""

    foot: Point
    hop: Floats  # the lines from the point to the foot; none for a point just beside it
    passing: list[Spot]  # every way to come to the foot
    arrivals: list[Spot]  # those for a stop: from each, it can take the same departures
    departures: list[Spot]

    def departures_from(self, heading: float) -> list[Spot]:
        """For a vehicle that stands at the point, facing this way."""
        alike = [each for each in self.passing if _is_gentle(each.heading, heading)]
        if len(self.hop) or not alike:
            return self.departures
        can_turn = all(each.can_turn for each in alike)
        return [
            each
            for each in self.departures
            if (can_turn and each.can_turn) or _is_gentle(heading, each.heading)
        ]

    @property
    def headings(self) -> list[float]:
        """That a vehicle may have after a stop at the point."""
        if len(self.hop):
            return [self.hop[0, ln.HEADING] + math.pi]
        return [each.heading for each in self.arrivals]


class TurnGraph:
    """Its moves, from `tails` to `heads`, are in the order of their tails."""

    def __init__(
        self, circuit: Circuit, speed: float, piece: float, cramped: tuple[Point, ...]
    ) -> None:
        self.circuit, self._speed = circuit, speed
        self.arcs = arcs = arcs_of(circuit.hops, speed, piece, cramped)
        self.size = len(arcs.tails)
        by_tail = np.argsort(arcs.tails, kind="stable")
        nodes = np.arange(max(arcs.tails.max(initial=0), arcs.heads.max(initial=0)) + 2)
        rows, index = ln.spans(np.searchsorted(arcs.tails[by_tail], nodes), arcs.heads)
        tails, heads = np.arange(self.size).repeat(np.diff(index)), by_tail[rows]
        angles = ln.turn(arcs.last_lines[tails, ln.HEADING], arcs.first_lines[heads, ln.HEADING])
        can_turn = arcs.turns_at_end[tails] & arcs.turns_at_start[heads]
        is_allowed = can_turn | (np.abs(angles) <= GENTLE)
        self.tails, self.heads = tails[is_allowed], heads[is_allowed]
        self._reach = self._component_weights()
        self.join = remembering(self._find_join)

    def move_lines(self) -> tuple[Floats, Floats, Indices]:
        """The lines of all moves, the line before each, and each move's first line."""
        rows, firsts = ln.spans(self.arcs.firsts, self.heads)
        before = rows - 1
        before[firsts[:-1]] = self.arcs.firsts[self.tails + 1] - 1
        return self.arcs.lines[rows], self.arcs.lines[before], firsts

    def move_seconds(self, motion: Motion) -> Floats:
        lines, before, firsts = self.move_lines()
        return np.diff(np.append(0, np.cumsum(np.add(*ln.seconds(motion, before, lines))))[firsts])

    def way_out(self, start: Join, spot: Spot) -> Floats:
        """The lines from a point to the end of the arc of one of its departures."""
        return np.vstack([start.hop, ln.part(self.arcs.lines_of(spot.arc), spot.along, math.inf)])

    def ways_in(self, end: Join) -> list[tuple[int, Floats]]:
        """Each state that a way to a point begins at, with its lines."""
        ways = []
        for spot in end.arrivals:
            on_the_arc = ln.part(self.arcs.lines_of(spot.arc), 0.0, spot.along)
            lines = np.vstack([on_the_arc, ln.the_other_way(end.hop)])
            ways += [(state, lines) for state in self.tails[self.heads == spot.arc].tolist()]
        return ways

    def direct_ways(self, start: Join, departures: list[Spot], end: Join) -> list[Floats]:
        """Those between two points that pass the end of no arc."""
        between = [
            ln.part(self.arcs.lines_of(first.arc), first.along, last.along)
            for first in departures
            for last in end.arrivals
            if first.arc == last.arc and first.along < last.along
        ]
        if (start.passing or start.departures) and math.dist(start.foot, end.foot) < _TIE:
            between = [ln.NO_LINES]
        return [np.vstack([start.hop, each, ln.the_other_way(end.hop)]) for each in between]

    def standing_place(self, point: Point) -> Point:
        """A point just beside a lane is taken to be on it, and one just beside a node on that."""
        join = self.join(*point)
        if len(join.hop):
            return point
        arcs = [self.arcs.lines_of(spot.arc) for spot in (*join.passing, *join.departures)]
        nodes = [(x, y) for arc in arcs for x, y in (arc[0, ln.START], arc[-1, ln.END])]
        x, y = min(nodes, key=lambda node: math.dist(node, point), default=point)
        return (float(x), float(y)) if math.dist((x, y), point) <= ON_A_LANE else join.foot

    def _component_weights(self) -> Floats:
        """For each state, how much of the layout a vehicle can drive from it and come back."""
        moves = csr_matrix((np.ones(len(self.tails)), (self.tails, self.heads)), (self.size,) * 2)
        labels = connected_components(moves, connection="strong")[1] if self.size else self.tails
        weights = np.bincount(labels, 1 - 0.01 * self.arcs.first_lines[:, ln.REVERSE])
        return np.asarray(weights[labels] - 1e-9 * labels * (weights[labels] > 1))

    def _find_join(self, x: float, y: float) -> Join:
        arcs, finder = self.arcs, self.circuit.hops
        hops = [
            hop for hop in self.circuit.join(np.array([x, y])) if finder.lanes.is_open[hop.lane]
        ]
        if not hops:
            return Join((x, y), ln.NO_LINES, [], [], [])
        foot, passing, departures = hops[0].points[-1], [], []
        rows = np.flatnonzero(np.isin(arcs.lanes, [hop.lane for hop in hops]))
        feet = nearest_on_lines(foot, arcs.lines[rows, ln.START], arcs.lines[rows, ln.END])
        for row in rows[np.hypot(*(feet - foot).T) < _TIE].tolist():
            arc, line = int(np.searchsorted(arcs.firsts, row, "right")) - 1, arcs.lines[row]
            behind = math.dist(line[ln.START], foot)
            along = arcs.lines[arcs.firsts[arc] : row, ln.METRES].sum() + behind
            at_start, at_end = along < _TIE, along > arcs.lines_of(arc)[:, ln.METRES].sum() - _TIE
            can_turn = (at_end or arcs.turns_at_start[arc]) and (at_start or arcs.turns_at_end[arc])
            spot = Spot(arc, along, line[ln.HEADING], can_turn and finder.has_room_to_turn(foot))
            passing += [spot] * (behind >= _TIE)
            departures += [spot] * bool(behind <= line[ln.METRES] - _TIE)
        hop = ln.NO_LINES
        if hops[0].metres > BESIDE_A_LANE:
            hop = lines_along(finder.space, hops[0].points, hops[0].slowness, self._speed)
        join = Join((float(foot[0]), float(foot[1])), hop, passing, passing, departures)
        return join._replace(arrivals=self._arrivals(join))

    def _arrivals(self, join: Join) -> list[Spot]:
        """Where a vehicle cannot turn, a stop has one heading: that from which most is in reach."""
        options = {spot: set(join.departures_from(spot.heading)) for spot in join.passing}

        def merit(spot: Spot) -> tuple[float, ...]:
            is_backing = self.arcs.lines_of(spot.arc)[0, ln.REVERSE]
            return self._reach[spot.arc], len(options[spot]), -is_backing

        best = max(options, key=merit, default=None)
        return [spot for spot in options if best and options[spot] >= options[best]]


def _is_gentle(before: float, after: float) -> bool:
    return abs(math.remainder(after - before, math.tau)) <= GENTLE
