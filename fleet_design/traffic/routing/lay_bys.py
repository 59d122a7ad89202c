"""Where a robot stands that would otherwise be in the way."""

import math
from typing import NamedTuple

import numpy as np

from fleet_design.traffic.polyline import Point3
from fleet_design.traffic.roads.floor import Bools
from fleet_design.traffic.routing.navigator import Destination, Navigator

_SHORT_WAIT = 8.0  # seconds that are not worth another halt
_CHOICE = 4.0  # seconds of driving over which lay-bys count as equally near a goal
_EARLY = 4.0  # seconds, and
_SLOWER = 1.15  # a factor on the way that is left: better early at the goal than late
_REFUGES = 200  # nodes to choose from


class LayBy(NamedTuple):
    destination: Destination
    lead: float  # seconds before the goal is ready at which to leave it


def lay_by_for(
    navigator: Navigator, origin: Point3, goal: Destination, slack: float, home: Point3
) -> LayBy | None:
    """Where to spend the `slack` seconds before a goal is ready, if not at the goal itself:
    in a lay-by near the goal, or else at home, or where the robot is if that stops nobody."""
    if slack < _SHORT_WAIT or goal.spur is None:
        return None
    lay_bys, at_goal = navigator.lay_bys, goal.spur.entries.nodes
    if len(at_goal) and lay_bys[at_goal[0]]:
        return None
    to_go, way = goal.field[: len(lay_bys)], navigator.quickest(origin, goal)

    def as_near_as(seconds: float) -> Bools:
        return lay_bys & (to_go >= seconds - _CHOICE / 4) & (to_go <= seconds + _CHOICE)

    if on_the_way := [node for node in way if lay_bys[node]]:
        left = to_go[on_the_way[-1]]  # the goal's own field leads there, and costs nothing
        nodes = np.pad(as_near_as(left), (0, len(goal.field) - len(lay_bys)))
        return LayBy(Destination(goal.field, nodes), _lead(left))
    direct = navigator.seconds(origin, goal)

    def if_in_time(there: Destination, left: float) -> LayBy | None:
        detour = navigator.seconds(origin, there) + left - direct
        return LayBy(there, _lead(left)) if slack > _SHORT_WAIT + _SLOWER * detour else None

    nearest = to_go[lay_bys].min(initial=math.inf)
    if nearest < direct + slack and (
        found := if_in_time(navigator.to_nodes(as_near_as(nearest)), nearest)
    ):
        return found
    if found := if_in_time(navigator.to_point(home), navigator.seconds(home, goal)):
        return found
    is_in_a_siding = direct > _CHOICE and navigator.is_in_a_siding(origin)
    return if_in_time(navigator.to_point(origin), direct) if is_in_a_siding else None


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


def _lead(seconds: float) -> float:
    return _SLOWER * seconds + _EARLY
