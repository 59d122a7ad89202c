"""A tour's legs against the site's own graph."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from fleet_design.model.mission import RobotType
from fleet_design.model.plan import Waypoint
from fleet_design.model.site import SiteGraph

_SLACK = 1e-3  # metres


def lane_speeds(
    graph: SiteGraph, robot_type: RobotType, waypoints: Sequence[Waypoint]
) -> NDArray[np.float64]:
    """Each leg's speed limit: infinite where there is none, NaN where no open lane carries it.

    A task or depot beside the lanes is joined to them by one straight hop.
    """
    ends = np.array([(graph.nodes[x.start], graph.nodes[x.end]) for x in graph.lanes], float)
    tails, heads = ends.reshape(-1, 2, 2).transpose(1, 0, 2)
    spans = heads - tails
    squares = np.maximum((spans**2).sum(axis=1), 1e-18)
    limits = np.array([lane.speed_limit or np.inf for lane in graph.lanes])
    names = {robot_type.name, robot_type.kind}
    is_open = np.array([not lane.closed_to & names for lane in graph.lanes], dtype=bool)

    def lanes_under(point: Waypoint) -> dict[int, float]:
        """The lanes that the point is on, and how far along each."""
        offsets = np.array(point.position) - tails
        shares = ((offsets * spans).sum(axis=1) / squares).clip(0, 1)
        gaps = np.hypot(*(offsets - shares[:, None] * spans).T)
        return {int(lane): float(shares[lane]) for lane in np.flatnonzero(gaps <= _SLACK)}

    under = [lanes_under(point) for point in waypoints]
    depots = {waypoints[0].position, waypoints[-1].position}
    speeds = []
    for (start, behind), (end, ahead) in pairwise(zip(waypoints, under, strict=True)):
        carrying = [x for x in behind if is_open[x] and ahead.get(x, -1.0) >= behind[x]]
        is_hop = any(
            not lanes and (point.task is not None or point.position in depots)
            for point, lanes in ((start, behind), (end, ahead))
        )
        if carrying:
            speeds.append(limits[carrying].max())
        else:
            stands_still = math.dist(start.position, end.position) <= _SLACK
            speeds.append(np.inf if is_hop or stands_still else np.nan)
    return np.array(speeds, dtype=float)
