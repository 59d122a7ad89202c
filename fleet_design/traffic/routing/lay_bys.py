"""Where a robot stands that would otherwise be in the way."""

import math
from typing import NamedTuple

import numpy as np

from fleet_design.traffic.polyline import Point3
from fleet_design.traffic.routing.navigator import Destination, Navigator

_SHORT_WAIT = 8.0  # seconds that are not worth another halt
_CHOICE = 4.0  # seconds of driving over which lay-bys count as equally near a goal
_EARLY = 4.0  # seconds, and
_SLOWER = 1.2  # a factor on the way that is left: better early at the goal than late
_REFUGES = 200  # nodes to choose from


class LayBy(NamedTuple):
    destination: Destination
    lead: float  # seconds before the goal is ready at which to leave it


def lay_by_for(
    navigator: Navigator, origin: Point3, goal: Destination, slack: float, home: Point3
) -> LayBy | None:
    """Where to spend the `slack` seconds before a goal is ready, if not at the goal itself."""
    if slack < _SHORT_WAIT or goal.spur is None:
        return None
    lay_bys = navigator.lay_bys
    if len(goal.spur.entries.nodes) and lay_bys[goal.spur.entries.nodes[0]]:
        return None
    to_go = goal.field[: len(lay_bys)]
    on_the_way = [node for node in navigator.quickest(origin, goal) if lay_bys[node]]
    nearest = to_go[on_the_way[-1]] if on_the_way else to_go[lay_bys].min(initial=math.inf)
    if on_the_way or slack > _SHORT_WAIT + 2 * nearest:
        nodes = lay_bys & (to_go >= nearest - _CHOICE / 4) & (to_go <= nearest + _CHOICE)
        # Off the way, the goal's own field would lead the search past them.
        there = (
            Destination(goal.field, np.pad(nodes, (0, len(goal.field) - len(nodes))))
            if on_the_way
            else navigator.to_nodes(nodes)
        )
        if (
            on_the_way
            or navigator.seconds(origin, there) + nearest
            < navigator.seconds(origin, goal) + slack - _SHORT_WAIT
        ):
            return LayBy(there, _SLOWER * nearest + _EARLY)
    berth, back = navigator.to_point(home), navigator.seconds(home, goal)
    detour = navigator.seconds(origin, berth) + back - navigator.seconds(origin, goal)
    return LayBy(berth, _SLOWER * back + _EARLY) if slack > _SHORT_WAIT + _SLOWER * detour else None


def refuge(navigator: Navigator, origin: Point3, home: Point3) -> Destination:
    """For a robot that is cut off from home: the lay-bys nearest to it, or else any node."""
    points = navigator.roadmap.points
    is_connected = np.isfinite(navigator.to_point(origin).field[: len(points)])
    choices = np.flatnonzero(navigator.lay_bys & is_connected)
    nearest = choices[np.linalg.norm(points[choices] - home, axis=1).argsort()[:_REFUGES]]
    destination = navigator.to_nodes(np.isin(np.arange(len(points)), nearest))
    if navigator.seconds(origin, destination) < math.inf:
        return destination
    return navigator.to_nodes(np.ones(len(points), bool))
