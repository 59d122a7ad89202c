"""The quickest ways along lanes for a vehicle that takes time to speed up, brake and turn.

A way is chosen by times that add up. Its length is then the time of the exact speed profile.
"""

import math
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fleet_design.model import Point
from fleet_design.model.site import ON_A_LANE
from fleet_design.travel.cache import remembering
from fleet_design.travel.layout import lines as ln
from fleet_design.travel.layout.drives import drive_times
from fleet_design.travel.layout.turn_graph import Join, Spot, TurnGraph
from fleet_design.travel.links import Links, Tree, summable, trees_to_keep
from fleet_design.travel.network import Network
from fleet_design.travel.router import Floats, Route, Router
from fleet_design.vehicle import Motion
from fleet_design.vehicle.profile import Profile


class _Link(NamedTuple):
    state: int
    lines: Floats
    seconds: float  # as the search counts them


class _Place(NamedTuple):
    join: Join
    departures: list[Spot]
    exits: list[_Link]
    entries: list[_Link]
    beside: float  # seconds to cross a gap to the lane that is too small for a hop


class TurnRouter:
    """A length does not depend on the stop before, so it counts the longest turn that the vehicle
    may need to set off. An optimistic router counts the shortest."""

    def __init__(
        self,
        graph: TurnGraph,
        plain: Router,
        motion: Motion,
        *,
        is_guided: bool,
        is_optimistic: bool,
    ) -> None:
        self._graph, self._plain, self._motion = graph, plain, motion
        self._is_guided, self._of_turns = is_guided, min if is_optimistic else max
        self._network = Network(graph.size, graph.tails, graph.heads, graph.move_seconds(motion))
        self._place = remembering(self._find_place)
        self._tree = remembering(self._find_tree, trees_to_keep(graph.size))

    def serving_points(self, positions: Floats, tolerances: Floats, depot: Point) -> Floats:
        if self._is_guided:
            tolerances = np.maximum(tolerances, ON_A_LANE)
        points = self._plain.serving_points(positions, tolerances, depot)
        for row in np.flatnonzero(~np.isnan(points[:, 0])) if self._is_guided else ():
            node = self._graph.standing_place(tuple(points[row]))
            if math.dist(node, positions[row]) <= tolerances[row]:
                points[row] = node
        points[np.isinf(self.lengths(np.array([depot], float), points)[0])] = np.nan
        return points

    def lengths(self, origins: Floats, destinations: Floats) -> Floats:
        starts = [self._place(x, y) for x, y in origins.tolist()]
        ends = [self._place(x, y) for x, y in destinations.tolist()]
        profile = Profile(self._motion)
        seconds = self._through_the_graph(profile, origins, starts, ends)
        arriving = defaultdict(set)
        for column, end in enumerate(ends):
            for spot in (*end.join.passing, *end.join.departures):
                arriving[spot.arc].add(column)
        for row, start in enumerate(starts):
            spots = *start.join.passing, *start.departures
            for column in set().union(*(arriving[spot.arc] for spot in spots)):
                for way in self._graph.direct_ways(start.join, start.departures, ends[column].join):
                    seconds[row, column] = min(
                        seconds[row, column], self._times(profile, start, way)[-1]
                    )
        seconds += np.add.outer([each.beside for each in starts], [each.beside for each in ends])
        seconds[((origins @ (1, 1j))[:, None] == destinations @ (1, 1j)) & (seconds < np.inf)] = 0
        return summable(seconds * self._motion.speed)

    def route(self, origin: Point, destination: Point) -> Route:
        if tuple(origin) == tuple(destination):
            return Route(np.array([origin, destination], dtype=float), np.zeros(2))
        start, end, profile = self._place(*origin), self._place(*destination), Profile(self._motion)
        ways = self._graph.direct_ways(start.join, start.departures, end.join)
        tree = self._tree(*origin)
        totals = [tree.distances[link.state] + link.seconds for link in end.entries]
        if min(totals, default=math.inf) < math.inf:
            last = end.entries[int(np.argmin(totals))]
            root, *states = tree.way(Links.of([(last.state, 0.0)]))[0]
            first = next(link for link in start.exits if link.state == root)
            ways.append(
                np.vstack([first.lines, *map(self._graph.arcs.lines_of, states), last.lines])
            )
        if not ways:
            raise ValueError(f"there is no way from {origin} to {destination}")
        timed = ((self._times(profile, start, way), way) for way in ways)
        times, way = min(timed, key=lambda pair: pair[0][-1])
        points = ln.vertices(way)[:, :2] if len(way) else np.array([start.join.foot])
        points = np.vstack([origin, points, destination])
        times = np.hstack([0.0, start.beside + times, start.beside + times[-1] + end.beside])
        moves = np.flatnonzero([math.dist(*pair) > 1e-8 for pair in pairwise(points)])
        kept = [0, *(moves[:-1] + 1), -1]
        return Route(points[kept], summable(times[kept] * self._motion.speed))

    def obstruction(self, point: Point) -> str | None:
        join = self._graph.join(*point)
        gap = math.dist(join.foot, point)
        if self._is_guided and gap > ON_A_LANE:
            return f"{gap:.2f} m off the lanes"
        is_on_a_lane = (join.passing or join.departures) and gap <= ON_A_LANE
        return None if is_on_a_lane else self._plain.obstruction(point)

    def _through_the_graph(
        self, profile: Profile, origins: Floats, starts: list[_Place], ends: list[_Place]
    ) -> Floats:
        arcs = self._graph.arcs
        entries = [link for end in ends for link in end.entries]
        links = entries + [link for start in starts for link in start.exits]
        lines = np.vstack([arcs.lines, *(link.lines for link in links)])
        counts = np.cumsum([len(link.lines) for link in links], dtype=int)
        firsts = np.append(arcs.firsts, len(arcs.lines) + counts).astype(np.intc)
        # Each destination's entries in a row, padded with one that is never taken.
        counts = np.array([len(end.entries) for end in ends], int)
        choices = np.full((len(ends), counts.max(initial=0) + 1), len(entries))
        choices[np.arange(choices.shape[1]) < counts[:, None]] = np.arange(len(entries))
        states = np.array([link.state for link in entries] + [0], np.intc)
        costs = np.array([link.seconds for link in entries] + [math.inf])
        seconds = np.full((len(starts), len(ends)), np.inf)
        piece, size = self._graph.size + len(entries), self._graph.size
        openings, leads = np.zeros(size, np.intc), np.zeros(size)
        for row, start in enumerate(starts):
            for link in start.exits:
                openings[link.state], leads[link.state] = piece, self._lead(start.join, link.lines)
                piece += 1
            if start.exits:
                tree = self._tree(*origins[row].tolist())
                totals = tree.distances[states] + costs
                best = choices[np.arange(len(ends)), totals[choices].argmin(axis=1)]
                reached = np.where(np.isfinite(totals[best]), states[best], -1).astype(np.intc)
                closings = (size + best).astype(np.intc)
                seconds[row] = drive_times(
                    profile, lines, firsts, tree.previous, openings, leads, reached, closings
                )
        return seconds

    def _times(self, profile: Profile, start: _Place, way: Floats) -> Floats:
        if not len(way):
            return np.zeros(1)
        return np.asarray(self._lead(start.join, way) + profile.times(ln.vertices(way)))

    def _lead(self, join: Join, way: Floats) -> float:
        """The seconds to turn onto a way from the point."""
        angles = (
            abs(math.remainder(way[0, ln.HEADING] - each, math.tau)) for each in join.headings
        )
        return self._of_turns(angles, default=0.0) / self._motion.turn_rate

    def _find_place(self, x: float, y: float) -> _Place:
        graph, motion = self._graph, self._motion
        join = graph.join(x, y)
        gap = 0.0 if len(join.hop) else math.dist(join.foot, (x, y))
        if self._is_guided and (len(join.hop) or gap > ON_A_LANE):
            join = Join((x, y), ln.NO_LINES, [], [], [])
        options = [join.departures_from(heading) for heading in join.headings]
        departures = [spot for spot in join.departures if all(spot in each for each in options)]
        exits, entries = [], []
        for spot in departures:
            lines = graph.way_out(join, spot)
            before = ln.previous_lines(lines, lines[0, ln.HEADING])
            seconds = self._lead(join, lines) + np.sum(ln.seconds(motion, before, lines))
            exits.append(_Link(spot.arc, lines, seconds))
        for state, lines in graph.ways_in(join):
            before = np.vstack([graph.arcs.lines_of(state)[-1:], lines[:-1]])
            entries.append(_Link(state, lines, np.sum(ln.seconds(motion, before, lines))))
        slowest = min((link.lines[:, ln.LIMIT].min() for link in exits + entries), default=1.0)
        beside = float(motion.rest_to_rest(gap, slowest)) if gap > 1e-8 else 0.0
        return _Place(join, departures, exits, entries, beside)

    def _find_tree(self, x: float, y: float) -> Tree:
        return self._network.tree(Links.of((e.state, e.seconds) for e in self._place(x, y).exits))
