"""A site graph's lanes as one robot type finds them."""

import logging
import math
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from fleet_design.model import Point, RobotType, SiteGraph
from fleet_design.travel.free_space import FreeSpace
from fleet_design.travel.lattice import Bools, Indices
from fleet_design.travel.router import Floats

logger = logging.getLogger(__name__)

_TIE = 1e-6  # metres


class Feet(NamedTuple):
    """For some lanes, the point of each that is nearest to a given point."""

    lanes: Indices
    points: Floats
    shares: Floats  # of each lane, behind its foot
    gaps: Floats


def lane_slowness(graph: SiteGraph, robot_type: RobotType) -> tuple[float, ...]:
    """What a metre of each lane counts for; infinite where it is closed to the type."""
    names, speed = {robot_type.name, robot_type.kind}, robot_type.speed
    return tuple(
        max(1.0, 1 / lane.speed_share, speed / (lane.speed_limit or math.inf))
        if names.isdisjoint(lane.closed_to)
        else math.inf
        for lane in graph.lanes
    )


class Lanes:
    """The graph's lanes, and after them each node as a lane of no length."""

    def __init__(self, graph: SiteGraph, slowness: tuple[float, ...], space: FreeSpace) -> None:
        numbers = {node: number for number, node in enumerate(graph.nodes)}
        pairs = [(numbers[lane.start], numbers[lane.end]) for lane in graph.lanes]
        pairs += [(number, number) for number in numbers.values()]
        self.nodes = np.array(list(graph.nodes.values()), dtype=float)
        self.tails, self.heads = np.array(pairs).T
        self.starts, self.ends = self.nodes[self.tails], self.nodes[self.heads]
        self.slowness = np.append(slowness, np.ones(len(numbers)))
        if space.ground.map or space.ground.keepout:
            self._close_obstructed(graph, space)
        self.is_open = np.isfinite(self.slowness)

        # Marks at even steps along every lane find the lanes near a point.
        spans = self.ends - self.starts
        distances = np.hypot(*spans.T)
        self._step = float(distances.mean()) or 1.0
        counts = (distances // self._step).astype(np.intp) + 1
        self._marked = np.repeat(np.arange(len(counts)), counts)
        places = np.arange(counts.sum()) - (counts.cumsum() - counts)[self._marked]
        shares = (places + 0.5) / counts[self._marked]
        self._marks = KDTree(self.starts[self._marked] + shares[:, None] * spans[self._marked])

    def within(self, point: Point, reach: float) -> Feet:
        """The lanes, open or closed, that pass within reach of the point."""
        marks = self._marks.query_ball_point(point, reach + self._step)
        lanes = np.unique(self._marked[marks])
        starts, spans = self.starts[lanes], self.ends[lanes] - self.starts[lanes]
        squares = np.maximum((spans**2).sum(axis=1), _TIE**2)
        shares = (((point - starts) * spans).sum(axis=1) / squares).clip(0, 1)
        points = starts + shares[:, None] * spans
        gaps = np.hypot(*(points - point).T)
        return _only(Feet(lanes, points, shares, gaps), gaps <= reach)

    def nearest(self, point: Point) -> Feet:
        """The nearest lane, open or closed, and all that are just as near."""
        feet = self.within(point, self._marks.query(point)[0] + 2 * _TIE)
        return _only(feet, feet.gaps <= feet.gaps.min() + _TIE)

    def _close_obstructed(self, graph: SiteGraph, space: FreeSpace) -> None:
        obstructed = [
            lane
            for lane in np.flatnonzero(np.isfinite(self.slowness))
            if not space.may_pass(self.starts[lane], self.ends[lane])
        ]
        self.slowness[obstructed] = math.inf
        if lanes := [graph.lanes[lane] for lane in obstructed if lane < len(graph.lanes)]:
            logger.warning(
                "the map or a keepout zone closes %d of the graph's lanes to robots of radius "
                "%g m, such as the one from %r to %r",
                *(len(lanes), space.ground.radius, lanes[0].start, lanes[0].end),
            )


def _only(feet: Feet, chosen: Bools) -> Feet:
    return Feet(feet.lanes[chosen], feet.points[chosen], feet.shares[chosen], feet.gaps[chosen])
