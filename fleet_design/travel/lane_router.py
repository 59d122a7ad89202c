"""Shortest ways along the site's own lanes.

A point joins the graph where the graph is nearest, by a straight hop if it is off the lanes. Closed
lanes count as well: otherwise a task in a closed aisle would be reached by a hop from the next one.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix

from fleet_design.model import Point
from fleet_design.travel.cache import remembering
from fleet_design.travel.free_space import FreeSpace
from fleet_design.travel.lanes import Lanes
from fleet_design.travel.lattice import Bools
from fleet_design.travel.network import Links, Network, summable
from fleet_design.travel.polyline import length_across, route_through
from fleet_design.travel.router import Floats, Route


class _Join(NamedTuple):
    """Where a point joins one open lane, and the lengths that follow from it."""

    lane: int
    foot: Floats
    hop: float
    behind: float  # from the lane's start to the foot
    ahead: float  # from the foot to the lane's end


class LaneRouter:
    """The router of a type that a site graph confines."""

    def __init__(self, lanes: Lanes, space: FreeSpace) -> None:
        self.lanes, self.space = lanes, space
        self._lane_lengths = summable(
            [
                self._length_to(lane, end) if lanes.is_open[lane] else math.inf
                for lane, end in enumerate(lanes.ends)
            ]
        )
        # Of parallel lanes, the quickest is written last.
        self._quickest = {
            (int(lanes.tails[lane]), int(lanes.heads[lane])): int(lane)
            for lane in np.argsort(-self._lane_lengths, kind="stable")
            if lanes.is_open[lane]
        }
        used = list(self._quickest.values())
        edges = self._lane_lengths[used], (lanes.tails[used], lanes.heads[used])
        self._network = Network(csr_matrix(edges, shape=(len(lanes.nodes),) * 2))
        self._joins = remembering(self._find_joins)

    def serving_points(self, positions: Floats, tolerances: Floats, depot: Point) -> Floats:
        """Where its tolerance reaches the lanes, a task is served without leaving them."""
        reached = self._network.reaches(self._exits(self._joins(*depot)))
        usable = self.lanes.is_open & reached[self.lanes.tails]
        points = np.full(positions.shape, np.nan)
        choices = [
            self._places_to_stand(position, tolerance, usable)
            for position, tolerance in zip(positions, tolerances, strict=True)
        ]
        for places in np.array(choices).reshape(-1, 3, 2).swapaxes(0, 1):
            tasks = np.flatnonzero(np.isnan(points[:, 0]))
            found = tasks[np.isfinite(self.lengths(np.array([depot], float), places[tasks])[0])]
            points[found] = places[found]
        return points

    def lengths(self, origins: Floats, destinations: Floats) -> Floats:
        starts = [self._joins(x, y) for x, y in origins.tolist()]
        ends = [self._joins(x, y) for x, y in destinations.tolist()]
        matrix = np.full((len(starts), len(ends)), np.inf)
        ends_on = _by_lane(ends)
        for lane, (rows, hops, behinds) in _by_lane(starts).items():
            if lane in ends_on:
                columns, end_hops, end_behinds = ends_on[lane]
                along = end_behinds - behinds[:, None]
                along = np.where(along >= 0, hops[:, None] + along + end_hops, np.inf)
                block = np.ix_(rows.astype(np.intp), columns.astype(np.intp))
                matrix[block] = np.minimum(matrix[block], along)
        matrix[((origins @ (1, 1j))[:, None] == destinations @ (1, 1j)) & (matrix < np.inf)] = 0
        self._network.shorten(matrix, [*map(self._exits, starts)], [*map(self._entries, ends)])
        return matrix

    def route(self, origin: Point, destination: Point) -> Route:
        if tuple(origin) == tuple(destination):
            return Route(np.array([origin, destination], dtype=float), np.zeros(2))
        starts, ends, lanes = self._joins(*origin), self._joins(*destination), self.lanes
        nodes, lengths = self._network.way(self._exits(starts), self._entries(ends))
        total, best = lengths[-1], None
        if nodes:
            leaving = (join for join in starts if lanes.heads[join.lane] == nodes[0])
            arriving = (join for join in ends if lanes.tails[join.lane] == nodes[-1])
            best = (
                min(leaving, key=lambda join: join.hop + join.ahead),
                min(arriving, key=lambda join: join.hop + join.behind),
            )
        for start, end in product(starts, ends):
            along = start.hop + (end.behind - start.behind) + end.hop
            if start.lane == end.lane and start.behind <= end.behind and along <= total:
                nodes, total, best = [], along, (start, end)
        if best is None:
            raise ValueError(f"there is no way from {origin} to {destination}")
        start, end = best
        driven = [start.lane, *(self._quickest[pair] for pair in pairwise(nodes))]
        driven += [end.lane] if nodes else []
        return route_through(
            self.space,
            np.vstack([origin, start.foot, lanes.nodes[nodes], end.foot, destination]),
            np.hstack([0, start.hop, lengths[: len(nodes)], total - end.hop, total]),
            np.hstack([1, lanes.slowness[driven], 1]),
        )

    def obstruction(self, point: Point) -> str | None:
        if cause := self.space.obstruction(point):
            return cause
        feet = self.lanes.nearest(point)
        if not self.lanes.is_open[feet.lanes].any():
            return "on or beside a closed lane"
        return None if self._joins(*point) else "cut off from the nearest lane"

    def _places_to_stand(self, position: Floats, tolerance: float, usable: Bools) -> Floats:
        """In order of preference: on a lane, at the task, or as far towards the lanes as may be."""
        places = np.array([(np.nan, np.nan), position, (np.nan, np.nan)])
        if tolerance > 0:
            point = position[0], position[1]
            feet, nearest = self.lanes.within(point, tolerance), self.lanes.nearest(point)
            if (gaps := np.where(usable[feet.lanes], feet.gaps, np.inf)).min(
                initial=np.inf
            ) < np.inf:
                places[0] = feet.points[gaps.argmin()]
            share = tolerance / max(nearest.gaps[0], tolerance)
            places[2] = position + share * (nearest.points[0] - position)
        return places

    def _length_to(self, lane: int, point: Floats) -> float:
        return length_across(self.space, self.lanes.starts[lane], point, self.lanes.slowness[lane])

    def _find_joins(self, x: float, y: float) -> list[_Join]:
        point, joins = np.array([x, y]), []
        if np.isfinite(point).all():
            feet = self.lanes.nearest((x, y))
            for lane, foot in zip(feet.lanes.tolist(), feet.points, strict=True):
                if self.lanes.is_open[lane] and self.space.may_pass(point, foot):
                    whole = self._lane_lengths[lane]
                    hop = float(summable(length_across(self.space, point, foot)))
                    behind = min(float(summable(self._length_to(lane, foot))), whole)
                    joins.append(_Join(lane, foot, hop, behind, whole - behind))
        return joins

    def _exits(self, joins: list[_Join]) -> Links:
        return _shortest((self.lanes.heads[join.lane], join.hop + join.ahead) for join in joins)

    def _entries(self, joins: list[_Join]) -> Links:
        return _shortest((self.lanes.tails[join.lane], join.hop + join.behind) for join in joins)


def _shortest(links: Iterable[tuple[int, float]]) -> Links:
    """Of several links to one node, only the shortest."""
    lengths = dict(sorted(links, reverse=True))
    return Links(np.fromiter(lengths, np.intc), np.fromiter(lengths.values(), float))


def _by_lane(points: list[list[_Join]]) -> dict[int, Floats]:
    """For each lane, three rows: the indices of the points that join it, `hop` and `behind`."""
    joined = defaultdict(list)
    for index, joins in enumerate(points):
        for join in joins:
            joined[join.lane].append((index, join.hop, join.behind))
    return {lane: np.array(rows).T for lane, rows in joined.items()}
