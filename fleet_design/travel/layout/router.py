"""Shortest ways along the site's own lanes, between points that hop on and off them."""

import math
from collections import defaultdict
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from fleet_design.model import Point
from fleet_design.travel.cache import remembering
from fleet_design.travel.layout.circuit import Circuit
from fleet_design.travel.layout.hops import Hop
from fleet_design.travel.links import Links, Tree, summable, trees_to_keep
from fleet_design.travel.maps.raster import Bools
from fleet_design.travel.network import Network
from fleet_design.travel.router import Floats, Route
from fleet_design.travel.routes import length_across, route_through


class _Join(NamedTuple):
    """Where a point joins one open lane, and the lengths that follow from it."""

    lane: int
    way: Hop
    hop: float  # the length of that way
    behind: float  # from the lane's start to the foot
    ahead: float  # from the foot to the lane's end


class LaneRouter:
    """The router of a type that a site graph confines."""

    def __init__(self, circuit: Circuit) -> None:
        self._circuit, self.space = circuit, circuit.hops.space
        self.lanes = lanes = circuit.hops.lanes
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
        ends = lanes.tails[used], lanes.heads[used]
        self._network = Network(len(lanes.nodes), *ends, self._lane_lengths[used])
        self._joins = remembering(self._find_joins)
        self._tree = remembering(self._find_tree, trees_to_keep(len(lanes.nodes)))

    def serving_points(self, positions: Floats, tolerances: Floats, depot: Point) -> Floats:
        """Where its tolerance reaches the lanes, a task is served without leaving them."""
        reached = np.isfinite(self._tree(*depot).distances[self.lanes.tails])
        usable = self._circuit.is_usable & reached
        points = np.full(positions.shape, np.nan)
        choices = [
            self._places_to_stand(position, tolerance, usable)
            for position, tolerance in zip(positions, tolerances, strict=True)
        ]
        while len(tasks := [i for i in np.flatnonzero(np.isnan(points[:, 0])) if choices[i]]):
            places = np.array([choices[task].pop(0) for task in tasks])
            found = np.isfinite(self.lengths(np.array([depot], float), places)[0])
            points[np.array(tasks)[found]] = places[found]
        if self._joins(*depot):  # which may be at a wall
            points[(positions == depot).all(axis=1) & np.isnan(points[:, 0])] = depot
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
        nodes, lengths = self._tree(*origin).way(self._entries(ends))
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
        out, back = start.way, end.way
        return route_through(
            self.space,
            np.vstack([out.points, lanes.nodes[nodes], back.points[::-1]]),
            np.hstack([out.lengths, lengths[: len(nodes)], total - back.lengths[::-1]]),
            np.hstack(
                [
                    [out.slowness] * (len(out.points) - 1),
                    lanes.slowness[driven],
                    [back.slowness] * (len(back.points) - 1),
                ]
            ),
        )

    def obstruction(self, point: Point) -> str | None:
        if cause := self.space.obstruction(point):
            return cause
        if not (joined := [hop.lane for hop in self._circuit.join(np.array(point, float))]):
            return "cut off from the lanes"
        return None if self.lanes.is_open[joined].any() else "on or beside a closed lane"

    def _places_to_stand(self, position: Floats, tolerance: float, usable: Bools) -> list[Floats]:
        """In order of preference: on a lane, at the task, as far towards the lanes as may be, and
        wherever the robot fits."""
        lanes, places = self.lanes, [position]
        if tolerance > 0:
            feet = lanes.within(position, tolerance)
            if len((feet := feet.only(usable[feet.lanes])).lanes):
                return [feet.points[feet.gaps.argmin()]]
            nearest = lanes.nearest(position, np.ones_like(usable))
            share = tolerance / max(nearest.gaps[0], tolerance)
            places.append(position + share * (nearest.points[0] - position))
            free = self.space.nearest_free((position[0], position[1]))
            if free and 0 < math.dist(free, position) <= tolerance:
                places.append(np.array(free))
        return [place for place in places if not self.space.obstruction((place[0], place[1]))]

    def _length_to(self, lane: int, point: Floats) -> float:
        return length_across(self.space, self.lanes.starts[lane], point, self.lanes.slowness[lane])

    def _find_joins(self, x: float, y: float) -> list[_Join]:
        joins = []
        for hop in self._circuit.join(np.array([x, y], float)):
            if self.lanes.is_open[hop.lane]:
                whole = self._lane_lengths[hop.lane]
                behind = min(float(summable(self._length_to(hop.lane, hop.points[-1]))), whole)
                joins.append(_Join(hop.lane, hop, float(hop.lengths[-1]), behind, whole - behind))
        return joins

    def _find_tree(self, x: float, y: float) -> Tree:
        return self._network.tree(self._exits(self._joins(x, y)))

    def _exits(self, joins: list[_Join]) -> Links:
        return Links.of((self.lanes.heads[join.lane], join.hop + join.ahead) for join in joins)

    def _entries(self, joins: list[_Join]) -> Links:
        return Links.of((self.lanes.tails[join.lane], join.hop + join.behind) for join in joins)


def _by_lane(points: list[list[_Join]]) -> dict[int, Floats]:
    """For each lane, three rows: the indices of the points that join it, `hop` and `behind`."""
    joined = defaultdict(list)
    for index, joins in enumerate(points):
        for join in joins:
            joined[join.lane].append((index, join.hop, join.behind))
    return {lane: np.array(rows).T for lane, rows in joined.items()}
