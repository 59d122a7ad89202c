"""The roadmap of a map and its masks.

It is a PRM whose samples are not left to chance: they are the corners of the grown obstacles, and
points around the slow zones. Edges join the samples that see each other. So no gap is missed, and a
shortest path through the roadmap is already pulled taut.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fleet_design.model import Point
from fleet_design.travel.cache import remembering
from fleet_design.travel.links import Links, Tree, summable, trees_to_keep
from fleet_design.travel.maps.free_space import FreeSpace
from fleet_design.travel.maps.inflation import OPEN
from fleet_design.travel.maps.outline import NUDGE, Outline
from fleet_design.travel.maps.raster import Bools
from fleet_design.travel.maps.speed_zones import spread_out
from fleet_design.travel.maps.tiles import connect
from fleet_design.travel.router import Floats, Route
from fleet_design.travel.routes import length_across, route_through

_MOST_NODES_SEARCHED_WHOLE = 20_000  # for one route; with more, the surroundings are tried first
_USUAL_DETOUR = 1.5
_DIAGONALS = NUDGE * np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)])


class _Access(NamedTuple):
    """How a point joins the roadmap. Next to a wall, it first takes a step away from it."""

    step: Floats  # in cells, from the point to where its lines of sight begin
    lengths: Floats  # from the point to each point of the step
    links: Links  # their lengths include the step


class VisibilityGraph:
    """The router of a type that a map, a keepout mask or a speed mask applies to."""

    def __init__(self, space: FreeSpace) -> None:
        self.space = space
        is_open = space.inflated == OPEN
        self._outline = Outline(is_open, space.sight)
        samples = np.vstack([self._outline.corners, self._zone_samples()])
        self._nodes, self.network = connect(samples, is_open, self._outline, space.sight)
        self._access = remembering(self._find_access)
        self._tree = remembering(self._find_tree, trees_to_keep(len(self._nodes)))

    def serving_points(self, positions: Floats, tolerances: Floats, depot: Point) -> Floats:
        space, raster = self.space, self.space.raster
        points = np.full(positions.shape, np.nan)
        if (start := space.undocked(depot)) is None:
            return points
        region = int(space.region_of(raster.to_cells(start)))
        cells = raster.to_cells(positions)
        inside = space.region_of(cells) == region
        points[inside] = positions[inside]
        movable = np.flatnonzero((tolerances > 0) & (~inside | self._is_tight(cells)))
        if len(outside := movable[~inside[movable]]):
            cells[outside] = space.nearest_in(region, cells[outside])
        for task in movable:
            # Stand clear of the wall, as far as the tolerance allows.
            for point in raster.to_metres(np.array(space.way_out(cells[task]))):
                if np.hypot(*(point - positions[task])) <= tolerances[task]:
                    points[task] = point
        points[(positions == depot).all(axis=1) & np.isnan(points[:, 0])] = depot  # at a wall
        return points

    def lengths(self, origins: Floats, destinations: Floats) -> Floats:
        starts, ends = self._accesses(origins), self._accesses(destinations)
        matrix = np.empty((len(starts), len(ends)))
        mirrored = np.array_equal(origins, destinations, equal_nan=True)
        self.space.sight.fill(_step_ends(starts), _step_ends(ends), matrix, mirrored)
        end_steps = np.array([end.lengths[-1] for end in ends])
        places = destinations @ (1, 1j)
        for row, start, place in zip(matrix, starts, origins @ (1, 1j), strict=True):
            row[:] = summable(row) + start.lengths[-1] + end_steps
            row[(places == place) & (row < np.inf)] = 0
        self.network.shorten(matrix, [a.links for a in starts], [a.links for a in ends])
        return matrix

    def route(self, origin: Point, destination: Point) -> Route:
        if tuple(origin) == tuple(destination):
            return Route(np.array([origin, destination], dtype=float), np.zeros(2))
        start, end = self._access(*origin), self._access(*destination)
        straight = summable(self.space.sight.length(*start.step[-1], *end.step[-1]))
        nodes: list[int] = []
        lengths = np.array([start.lengths[-1] + straight + end.lengths[-1]])
        if self.space.zones.exist or straight == np.inf:
            around, lengths_around = self._way(origin, destination)
            if lengths_around[-1] < lengths[-1]:
                nodes, lengths = around, lengths_around
        if lengths[-1] == np.inf:
            raise ValueError(f"there is no way from {origin} to {destination}")
        cells = np.vstack([start.step[1:], self._nodes[nodes, :2], end.step[:0:-1]])
        return route_through(
            self.space,
            np.vstack([origin, self.space.raster.to_metres(cells), destination]),
            np.hstack([start.lengths, lengths[:-1], lengths[-1] - end.lengths[::-1]]),
            np.ones(len(cells) + 1),
        )

    def obstruction(self, point: Point) -> str | None:
        return self.space.obstruction(point)

    def _way(self, origin: Point, destination: Point) -> tuple[list[int], Floats]:
        entries = self._access(*destination).links
        if self.network.size > _MOST_NODES_SEARCHED_WHOLE:
            horizon = _USUAL_DETOUR * math.dist(origin, destination)
            nearby = self.network.tree(self._access(*origin).links, horizon)
            if (way := nearby.way(entries))[1][-1] <= horizon:
                return way
        return self._tree(*origin).way(entries)

    def _zone_samples(self) -> Floats:
        if not self.space.zones.exist:
            return np.empty((0, 6))
        index, inflated = self.space.raster.index, self.space.inflated
        points = [spread_out(p[inflated[index(p)] == OPEN]) for p in self.space.zones.samples()]
        return np.pad(np.vstack(points), ((0, 0), (0, 4)))

    def _is_tight(self, cells: Floats) -> Bools:
        return np.asarray(self.space.inflated[self.space.raster.index(cells)] < OPEN)

    def _is_pinched(self, cells: Floats) -> bool:
        """Whether two obstacles meet diagonally at the point, so that it could see between them."""
        around = self.space.inflated[self.space.raster.index(cells + _DIAGONALS)] == OPEN
        return bool(around[0] == around[2] != around[1] == around[3])

    def _look(self, cells: Floats, head_start: float) -> Links:
        lengths = np.full((1, len(self._nodes)), np.inf)
        self.space.sight.look(np.append(cells, np.zeros(4))[None], self._nodes, lengths, False)
        seen = np.flatnonzero(lengths < np.inf).astype(np.intc)
        return Links(seen, summable(lengths[0, seen]) + head_start)

    def _find_tree(self, x: float, y: float) -> Tree:
        return self.network.tree(self._access(x, y).links)

    def _accesses(self, points: Floats) -> list[_Access]:
        return [self._access(x, y) for x, y in points.tolist()]

    def _find_access(self, x: float, y: float) -> _Access:
        space = self.space
        if (clear := space.undocked((x, y))) is None:
            nowhere = Links(np.empty(0, np.intc), np.empty(0))
            return _Access(np.full((1, 2), np.nan), np.array([np.inf]), nowhere)
        cells = space.raster.to_cells(clear)
        step = space.way_out(cells)
        if len(step) == 1 and self._is_pinched(cells):
            step.append(np.floor(cells) + 0.5)
        if (top := self._outline.above_lids(step[-1])) is not step[-1]:
            step.append(top)
        if len(step) > 2 and space.is_passable_between(cells, top):
            step = [cells, top]
        if tuple(clear) != (x, y):
            step.insert(0, space.raster.to_cells((x, y)))
        metres = space.raster.to_metres(np.array(step))
        lengths = np.cumsum(
            summable([0, *(length_across(space, *leg) for leg in pairwise(metres))])
        )
        links = self._look(top, lengths[-1])
        return _Access(np.array(step), lengths, links)


def _step_ends(accesses: list[_Access]) -> Floats:
    return np.array([access.step[-1] for access in accesses]).reshape(-1, 2)
