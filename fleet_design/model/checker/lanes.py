"""A tour's legs against the site's own graph."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fleet_design.model.mission import RobotType
from fleet_design.model.plan import Waypoint
from fleet_design.model.site import Point, SiteGraph

_SLACK = 1e-3  # metres


class _Fix(NamedTuple):
    """Where a waypoint lies in relation to the graph."""

    position: Point
    gap: float  # to the nearest lane or node
    lanes: dict[int, float]  # those that it is on, and the share of each that is behind it


def lane_speeds(
    graph: SiteGraph, robot_type: RobotType, waypoints: Sequence[Waypoint]
) -> NDArray[np.float64]:
    """Each leg's speed limit: infinite where there is none, NaN where no open lane carries it.

    A task or depot beside the lanes is joined to the nearest of them by a straight hop.
    """
    limits = {
        index: min(robot_type.speed * lane.speed_share, lane.speed_limit or math.inf)
        for index, lane in enumerate(graph.lanes)
        if not lane.closed_to & {robot_type.name, robot_type.kind}
    }
    fixes = _locate(graph, waypoints)
    tasks = [index for index, point in enumerate(waypoints) if point.task is not None]
    speeds = []
    for first, last in pairwise([0, *tasks, len(waypoints) - 1]):
        for start, end in pairwise(fixes[first : last + 1]):
            carrying = [
                limits[lane]
                for lane, share in start.lanes.items()
                if lane in limits and end.lanes.get(lane, -1.0) >= share
            ]
            is_off_lanes = math.dist(start.position, end.position) <= _SLACK or any(
                _is_on_hop(start, stop) and _is_on_hop(end, stop)
                for stop in (fixes[first], fixes[last])
            )
            speeds.append(math.inf if is_off_lanes else max(carrying, default=math.nan))
    return np.array(speeds, dtype=float)


def _locate(graph: SiteGraph, waypoints: Sequence[Waypoint]) -> list[_Fix]:
    segments = [(graph.nodes[lane.start], graph.nodes[lane.end]) for lane in graph.lanes]
    segments += [(node, node) for node in graph.nodes.values()]  # a node may have no lane
    tails, heads = np.array(segments, dtype=float).reshape(-1, 2, 2).transpose(1, 0, 2)
    spans = heads - tails
    squares = np.maximum((spans**2).sum(axis=1), 1e-18)
    fixes = []
    for point in waypoints:
        offsets = np.array(point.position) - tails
        shares = ((offsets * spans).sum(axis=1) / squares).clip(0, 1)
        gaps = np.hypot(*(offsets - shares[:, None] * spans).T)
        lanes = {int(lane): float(shares[lane]) for lane in np.flatnonzero(gaps <= _SLACK)}
        fixes.append(_Fix(point.position, float(gaps.min(initial=math.inf)), lanes))
    return fixes


def _is_on_hop(point: _Fix, stop: _Fix) -> bool:
    """Whether the point is on a shortest straight line from the stop to the graph."""
    return math.dist(stop.position, point.position) + point.gap <= stop.gap + _SLACK
