"""A roadmap of free space: a square lattice that is bent round the obstacles."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from fleet_design.model import Point
from fleet_design.travel.links import Links
from fleet_design.travel.maps.clearance import Clearance
from fleet_design.travel.polyline import Floats
from fleet_design.travel.roadmap import Access, Ints, Roadmap
from fleet_design.travel.spacing import CREEP, LEAST_ROOM, TIGHT

Patch = tuple[float, float, int]  # a place, and the pitches round it in which the lattice is fine
Box = tuple[float, float, float, float]  # left, right, bottom, top

_NEIGHBOURS = 1.5  # in pitches: takes in the diagonals
_EVEN_NODES = 20_000  # a site that needs more gets a coarse lattice in its open parts
_MOST_NODES = 150_000  # and beyond this the pitch grows, to keep searches short
_SHORT_OF_A_STOP = 0.25  # metres: half of the tolerance of an arrival
_LINKS = 12


class Lattice(Roadmap):
    """It has a node at its first busy place, unless that is too near an obstacle."""

    keeps_to_edges = False

    def __init__(
        self, clearance: Clearance, box: Box, pitch: float, busy: tuple[Patch, ...]
    ) -> None:
        points, edges = _lay_out(clearance, box, pitch, np.array(busy))
        edges = edges[clearance.room(points[edges[:, 0]], points[edges[:, 1]], TIGHT) >= LEAST_ROOM]
        super().__init__(clearance, points, np.vstack([edges, edges[:, ::-1]]), np.array(np.inf))
        self._tree = KDTree(points)

    def access(self, point: Point) -> Access:
        # A robot that is too near an obstacle already may leave by any way that is no worse.
        needed = min(LEAST_ROOM, self.clearance.room_between(point, point) - 0.005)
        for count in (_LINKS, 8 * _LINKS):
            nodes = self._tree.query(point, count)[1]
            nodes = nodes[nodes < len(self.points)]
            here = np.broadcast_to(np.array(point, float), (len(nodes), 2))
            nodes = nodes[self.clearance.room(here, self.points[nodes], TIGHT) >= needed][:_LINKS]
            if len(nodes):
                break
        speeds = self.clearance.speeds(here[: len(nodes)], self.points[nodes])
        links = self.links(point, nodes, speeds)
        return Access((point,), links, links if needed > 0 else Links.of([]))

    def direct_speed(self, start: Access, end: Access) -> float:
        room = self.clearance.room_between(*start.hop, *end.hop)
        if math.dist(*start.hop, *end.hop) < 1.0 and room >= LEAST_ROOM:
            return min(CREEP, self.clearance.speed)
        return self.clearance.speed if room >= TIGHT and not self.clearance.speed_mask else 0.0

    def standing_place(self, point: Point) -> Point:
        """A dock may be so near a wall that a robot does not fit there at all."""
        (room,) = self.clearance.room(place := np.array([point], float))
        farthest = _SHORT_OF_A_STOP + 1.5 * max(0.0, -room)
        x, y = self.clearance.eased(place, farthest)[0].tolist()
        return x, y


def _lay_out(clearance: Clearance, box: Box, pitch: float, busy: Floats) -> tuple[Floats, Ints]:
    """Nodes, and the pairs of them that are neighbours."""
    origin, corners = busy[0, :2], np.reshape(box, (2, 2)).T
    stride = math.ceil(math.sqrt(np.prod(corners[1] - corners[0]) / pitch**2 / _EVEN_NODES))
    low, high = np.round((corners - origin) / (pitch * stride)).astype(int)
    coarse = fine = stride * _square(low, high)
    if stride > 1:
        cell = stride * pitch
        by_a_wall = coarse[clearance.room(origin + coarse * pitch, ample=cell) < 0.71 * cell]
        if (excess := len(by_a_wall) * stride**2 / _MOST_NODES) > 1:
            return _lay_out(clearance, box, 1.1 * pitch * math.sqrt(excess), busy)
        block = _square((0, 0), (stride - 1, stride - 1)) - stride // 2
        centres = np.round((busy[:, :2] - origin) / pitch).astype(int)
        sizes = busy[:, 2].astype(int)
        patches = (_square(at - size, at + size) for at, size in zip(centres, sizes, strict=True))
        parts = coarse, by_a_wall[:, None] + block, *patches
        fine = _distinct(np.vstack([part.reshape(-1, 2) for part in parts]), 1)
    fine = fine[clearance.room(origin + fine * pitch) > -pitch / 2]
    eased = clearance.eased(origin + fine * pitch, pitch)
    points = np.vstack([eased, _distinct(clearance.middles(), pitch / 2)])
    fits = clearance.room(points) >= LEAST_ROOM
    steps = fine[fits[: len(fine)]]
    points = points[fits]
    pairs = [KDTree(points).query_pairs(_NEIGHBOURS * pitch, output_type="ndarray")]
    if stride > 1 and len(hubs := np.flatnonzero((steps % stride == 0).all(axis=1))) >= 4:
        tree = KDTree(points[hubs])
        pairs.append(hubs[tree.query_pairs(_NEIGHBOURS * cell, output_type="ndarray")])
        ramps = np.setdiff1d(np.flatnonzero((steps % 4 == 0).all(axis=1)), hubs)
        nearest = hubs[tree.query(points[ramps], 4)[1]]
        pairs.append(np.column_stack([ramps.repeat(4), nearest.ravel()]))
    return points, np.vstack(pairs).astype(np.intc)


def _square(low: Sequence[int], high: Sequence[int]) -> np.ndarray:
    return np.asarray(np.mgrid[low[0] : high[0] + 1, low[1] : high[1] + 1].reshape(2, -1).T)


def _distinct(points: np.ndarray, mesh: float) -> np.ndarray:
    """One point from each square of a mesh."""
    squares = (points // mesh).astype(np.int64) @ (1, 1 << 32)
    return np.asarray(points[np.unique(squares, return_index=True)[1]])
