"""A site graph's lanes as one robot type finds them."""

import logging
import math
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from fleet_design.model import Point, RobotType, SiteGraph
from fleet_design.travel.maps.free_space import FreeSpace
from fleet_design.travel.maps.raster import Bools, Indices
from fleet_design.travel.router import Floats

logger = logging.getLogger(__name__)

TIE = 1e-6  # metres


class Feet(NamedTuple):
    """For some lanes, the point of each that is nearest to a given point."""

    lanes: Indices
    points: Floats
    shares: Floats  # of each lane, behind its foot
    gaps: Floats

    def only(self, chosen: Bools) -> "Feet":
        return Feet(self.lanes[chosen], self.points[chosen], self.shares[chosen], self.gaps[chosen])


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
    """The graph's lanes, and after them each node as a lane of no length.

    A lane is *closed* by the graph's rules, *obstructed* if the robot does not fit, or else *open*.
    """

    def __init__(
        self, graph: SiteGraph, slowness: tuple[float, ...], space: FreeSpace, overhang: float = 0.0
    ) -> None:
        """A rectangle fits as a disc of its width does, that goes `overhang` beyond each end."""
        numbers = {node: number for number, node in enumerate(graph.nodes)}
        pairs = [(numbers[lane.start], numbers[lane.end]) for lane in graph.lanes]
        pairs += [(number, number) for number in numbers.values()]
        self.nodes = np.array(list(graph.nodes.values()), dtype=float)
        self.tails, self.heads = np.array(pairs).T
        self.starts, self.ends = self.nodes[self.tails], self.nodes[self.heads]
        self.metres = np.hypot(*(self.ends - self.starts).T)
        self.slowness = np.append(slowness, np.ones(len(numbers)))
        self.is_closed = np.isinf(self.slowness)
        self.is_open, self.overhang = ~self.is_closed, overhang
        self.is_bend = np.array([node in graph.bends for node in graph.nodes])
        self.gears = np.array([lane.reverse for lane in graph.lanes], float)  # NaN: either
        self.turns_at_start = np.array([lane.turns_at_start for lane in graph.lanes], bool)
        self.turns_at_end = np.array([lane.turns_at_end for lane in graph.lanes], bool)
        if space.ground.map or space.ground.keepout:
            self._find_obstructed(graph, space)

        # Marks at even steps along every lane find the lanes near a point.
        self._step = float(self.metres.mean()) or 1.0
        counts = (self.metres // self._step).astype(np.intp) + 1
        self._marked = np.repeat(np.arange(len(counts)), counts)
        places = np.arange(counts.sum()) - (counts.cumsum() - counts)[self._marked]
        self._marks = KDTree(self._at(self._marked, (places + 0.5) / counts[self._marked]))

    def points_around(self, feet: Feet, step: float, count: int) -> Floats:
        """On each foot's lane, so many points to either side, at whole steps from its start."""
        metres = np.maximum(self.metres[feet.lanes], TIE)[:, None]
        steps = np.rint(feet.shares[:, None] * metres / step) + np.arange(-count, count + 1)
        shares = (steps * step / metres).clip(0, 1)
        return self._at(np.repeat(feet.lanes, 2 * count + 1), shares.ravel())

    def within(self, point: Point | Floats, reach: float) -> Feet:
        """The lanes, open or not, that pass within reach of the point."""
        marks = self._marks.query_ball_point(point, reach + self._step)
        lanes = np.unique(self._marked[marks])
        starts, spans = self.starts[lanes], self.ends[lanes] - self.starts[lanes]
        squares = np.maximum((spans**2).sum(axis=1), TIE**2)
        shares = (((point - starts) * spans).sum(axis=1) / squares).clip(0, 1)
        points = starts + shares[:, None] * spans
        gaps = np.hypot(*(points - point).T)
        return Feet(lanes, points, shares, gaps).only(gaps <= reach)

    def nearest(self, point: Point | Floats, among: Bools) -> Feet:
        """The nearest of these lanes, and all that are just as near."""
        reach = self._marks.query(point)[0] + 2 * TIE
        while not among[(feet := self.within(point, reach)).lanes].any() and among.any():
            reach = 2 * reach + self._step
        feet = feet.only(among[feet.lanes])
        return feet.only(feet.gaps <= feet.gaps.min(initial=math.inf) + TIE)

    def _at(self, lanes: Indices, shares: Floats) -> Floats:
        return self.starts[lanes] + shares[:, None] * (self.ends[lanes] - self.starts[lanes])

    def _find_obstructed(self, graph: SiteGraph, space: FreeSpace) -> None:
        beyond = self.overhang * (self.ends - self.starts) / np.maximum(self.metres, TIE)[:, None]
        obstructed = [
            lane
            for lane in np.flatnonzero(self.is_open)
            if not space.may_pass(self.starts[lane] - beyond[lane], self.ends[lane] + beyond[lane])
        ]
        self.is_open[obstructed] = False
        if lanes := [graph.lanes[lane] for lane in obstructed if lane < len(graph.lanes)]:
            logger.warning(
                "the map or a keepout zone closes %d of the graph's lanes to robots of radius "
                "%g m, such as the one from %r to %r",
                *(len(lanes), space.ground.radius, lanes[0].start, lanes[0].end),
            )
