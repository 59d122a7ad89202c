"""A tour's legs against the site's own graph."""

import math
from collections.abc import Callable, Sequence
from functools import cache, cached_property
from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from fleet_design.model.checker.motion import Posture
from fleet_design.model.mission import RobotType
from fleet_design.model.plan import Waypoint
from fleet_design.model.site import Point, SiteGraph

_SLACK = 1e-3  # metres


class _Fix(NamedTuple):
    """Where a waypoint lies in relation to the graph."""

    position: Point
    gap: float  # to the nearest lane or node
    nearest: dict[int, Point]  # the lanes at that gap, with the nearest point of each
    lanes: dict[int, float]  # those that it is on, and the share of each that is behind it


class LaneRules(NamedTuple):
    """For each leg of a tour."""

    speeds: NDArray[np.float64]  # infinite where there is no limit; NaN where no open lane is
    postures: list[frozenset[Posture]]  # none off the lanes


def lane_rules(
    graph: SiteGraph,
    robot_type: RobotType,
    waypoints: Sequence[Waypoint],
    is_tight: Callable[[Point, Point], bool] | None,
) -> LaneRules:
    """`is_tight` tells whether obstacles may be in the way of a line. Without any, it is None."""
    lanes = _Lanes(graph, robot_type, is_tight)
    speeds_of = cache(lanes.speeds)  # a shift repeats its ways thousands of times
    stops = [i for i, each in enumerate(waypoints) if (each.task, each.stop) != (None, None)]
    speeds: list[float] = []
    for first, last in pairwise([0, *stops, len(waypoints) - 1]):
        speeds += speeds_of(tuple(point.position for point in waypoints[first : last + 1]))
    postures = cache(lanes.postures)
    legs = pairwise(point.position for point in waypoints)
    return LaneRules(np.array(speeds, dtype=float), [postures(*leg) for leg in legs])


class _Lanes:
    """The lanes, and after them each node as a lane of no length, since a node may have none."""

    def __init__(
        self,
        graph: SiteGraph,
        robot_type: RobotType,
        is_tight: Callable[[Point, Point], bool] | None,
    ) -> None:
        numbers = {node: number for number, node in enumerate(graph.nodes)}
        ends = [(numbers[lane.start], numbers[lane.end]) for lane in graph.lanes]
        self._ends = np.array(ends + [(number, number) for number in numbers.values()])
        self._nodes = np.array(list(graph.nodes.values()), dtype=float)
        self._tails, heads = self._nodes[self._ends.T]
        self._spans = heads - self._tails
        self._limits = {
            index: min(robot_type.speed * lane.speed_share, lane.speed_limit or math.inf)
            for index, lane in enumerate(graph.lanes)
            if not lane.closed_to & {robot_type.name, robot_type.kind}
        }
        self._closed = set(range(len(graph.lanes))) - self._limits.keys()
        self._is_tight, self._lanes, self._is_guided = is_tight, graph.lanes, robot_type.guided
        # A vehicle backs along a lane with no orientation only where it could not turn.
        has_bans = not all(lane.turns_at_start and lane.turns_at_end for lane in graph.lanes)
        self._gears = (False, True) if has_bans or (is_tight and robot_type.length) else (False,)
        self._fixes: dict[Point, _Fix] = {}

    def speeds(self, way: tuple[Point, ...]) -> list[float]:
        """From one stop to the next. A hop may lead from the one, and another to the other."""
        fixes = [self._fix(point) for point in way]
        speeds = [self._speed(*leg) for leg in pairwise(fixes)]
        if any(map(math.isnan, speeds)) and not self._is_guided:
            leaving = self._hop_legs(fixes, speeds)
            arriving = self._hop_legs(fixes[::-1], speeds[::-1])
            for leg in [*range(leaving), *range(len(speeds) - arriving, len(speeds))]:
                speeds[leg] = math.inf if math.isnan(speeds[leg]) else speeds[leg]
        return speeds

    def postures(self, start: Point, end: Point) -> frozenset[Posture]:
        first, last, found = self._fix(start), self._fix(end), set()
        for number in self._carrying(first, last):
            lane = self._lanes[number]
            at_start = lane.turns_at_start or math.dist(start, self._tails[number]) > _SLACK
            at_end = (
                lane.turns_at_end or math.dist(end, self._nodes[self._ends[number, 1]]) > _SLACK
            )
            gears = self._gears if lane.reverse is None else (lane.reverse,)
            found |= {Posture(gear, at_start, at_end) for gear in gears}
        return frozenset(found)

    def _speed(self, start: _Fix, end: _Fix) -> float:
        if math.dist(start.position, end.position) <= _SLACK:
            return math.inf
        return max((self._limits[lane] for lane in self._carrying(start, end)), default=math.nan)

    def _carrying(self, start: _Fix, end: _Fix) -> list[int]:
        return [
            lane
            for lane, share in start.lanes.items()
            if lane in self._limits and end.lanes.get(lane, -1.0) >= share
        ]

    def _hop_legs(self, fixes: list[_Fix], speeds: list[float]) -> int:
        """How many legs from the first fix, a stop, may be its hop.

        It goes straight to the nearest lane, unless obstacles interfere or that lane leads nowhere.
        """
        stop = fixes[0]
        direct = sum(1 for _ in takewhile(lambda fix: _is_on_hop(fix, stop), fixes[1:]))
        if is_tight := self._is_tight:
            in_view = [n for n, foot in stop.nearest.items() if not is_tight(stop.position, foot)]
            if in_view and self._closed.issuperset(stop.nearest):
                return direct
            if any(n in self._limits and not self._is_obstructed(n) for n in stop.lanes):
                return direct
            for leg, speed in enumerate(speeds):
                if speed < math.inf and not any(map(self._is_obstructed, fixes[leg].lanes)):
                    return max(leg, direct)
            return len(speeds)
        foot = next((index for index, fix in enumerate(fixes) if fix.lanes), 0)
        if not foot or self._closed.issuperset(stop.nearest):
            return direct
        passed = [
            {*self._networks[self._ends[lane]]} for lane in stop.nearest.keys() - self._closed
        ]
        joined = {*self._networks[self._ends[list(fixes[foot].lanes)]].flat}
        return direct if len(joined) == 1 and joined in passed else foot

    def _is_obstructed(self, lane: int) -> bool:
        tail, head = self._nodes[self._ends[lane]].tolist()
        return self._is_tight is not None and self._is_tight(tuple(tail), tuple(head))

    @cached_property
    def _networks(self) -> NDArray[np.intp]:
        """Nodes have the same number if open lanes lead from each to the other."""
        tails, heads = self._ends[list(self._limits)].T
        edges = coo_matrix((np.ones(len(tails)), (tails, heads)), shape=(len(self._nodes),) * 2)
        return np.asarray(connected_components(edges, connection="strong")[1])

    def _fix(self, point: Point) -> _Fix:
        if point not in self._fixes:
            offsets, spans = np.array(point) - self._tails, self._spans
            squares = np.maximum(np.einsum("ij,ij->i", spans, spans), 1e-18)
            shares = (np.einsum("ij,ij->i", offsets, spans) / squares).clip(0, 1)
            misses = offsets - shares[:, None] * spans
            gaps = np.hypot(*misses.T)
            near = np.flatnonzero(gaps <= gaps.min() + _SLACK).tolist()
            nearest = {n: (point[0] - misses[n, 0], point[1] - misses[n, 1]) for n in near}
            lanes = {lane: float(shares[lane]) for lane in near if gaps[lane] <= _SLACK}
            self._fixes[point] = _Fix(point, float(gaps.min()), nearest, lanes)
        return self._fixes[point]


def _is_on_hop(point: _Fix, stop: _Fix) -> bool:
    """Whether the point is on a shortest straight line from the stop to the graph."""
    return math.dist(stop.position, point.position) + point.gap <= stop.gap + _SLACK
