"""Where a robot stands that would otherwise be in the way."""

import math
from typing import NamedTuple

import numpy as np

from fleet_design.traffic.routing.path_planner import Destination, PathPlanner
from fleet_design.traffic.timing.route import Stance
from fleet_design.travel.maps.clearance import Bools
from fleet_design.travel.polyline import Point3

_SHORT_WAIT = 8.0  # seconds that are not worth another halt
_CHOICE = 4.0  # seconds of driving over which holding points count as equally near a goal
_EARLY = 4.0  # seconds, and
_SLOWER = 1.15  # a factor on the way that is left: better early at the goal than late
_REFUGES = 200  # nodes to choose from


class HoldingPoint(NamedTuple):
    destination: Destination
    lead: float  # seconds before the goal is ready at which to leave it


def holding_point_for(
    planner: PathPlanner, origin: Stance, goal: Destination, slack: float, home: Point3
) -> HoldingPoint | None:
    """Where to spend the `slack` seconds before a goal is ready, if not at the goal itself:
    at a holding point near the goal, else at home, or where the robot is if others can pass."""
    if slack < _SHORT_WAIT or goal.point is None:
        return None
    holding_points, at_goal = planner.holding_points, planner.nodes_at(goal.point)
    if at_goal and holding_points[at_goal[0]]:
        return None
    to_go, way = goal.field[: len(holding_points)], planner.quickest(origin, goal)

    def as_near_as(seconds: float) -> Bools:
        return holding_points & (to_go >= seconds - _CHOICE / 4) & (to_go <= seconds + _CHOICE)

    if on_the_way := [node for node in way if holding_points[node]]:
        left = to_go[on_the_way[-1]]  # the goal's own field leads there, and costs nothing
        nodes = np.pad(as_near_as(left), (0, len(goal.field) - len(holding_points)))
        return HoldingPoint(Destination(goal.field, nodes), _lead(left))
    direct = planner.seconds(origin, goal)

    def if_in_time(there: Destination, left: float) -> HoldingPoint | None:
        detour = planner.seconds(origin, there) + left - direct
        return HoldingPoint(there, _lead(left)) if slack > _SHORT_WAIT + _SLOWER * detour else None

    nearest = to_go[holding_points].min(initial=math.inf)
    if nearest < direct + slack and (
        found := if_in_time(planner.to_nodes(as_near_as(nearest)), nearest)
    ):
        return found
    if found := if_in_time(planner.to_point(home), planner.seconds(Stance(home), goal)):
        return found
    is_in_a_siding = direct > _CHOICE and planner.sidings[planner.nodes_at(origin.point)].any()
    return if_in_time(planner.to_point(origin.point), direct) if is_in_a_siding else None


def refuge(planner: PathPlanner, origin: Stance, home: Point3) -> Destination:
    """For a robot that is cut off from home: the holding points nearest to it, or else any node."""
    points = planner.points
    is_connected = np.isfinite(planner.to_point(origin.point).field[: len(points)])
    choices = np.flatnonzero(planner.holding_points & is_connected)
    nearest = choices[np.linalg.norm(points[choices] - home, axis=1).argsort()[:_REFUGES]]
    destination = planner.to_nodes(np.isin(np.arange(len(points)), nearest))
    if planner.seconds(origin, destination) < math.inf:
        return destination
    return planner.to_nodes(np.ones(len(points), bool))


def _lead(seconds: float) -> float:
    return _SLOWER * seconds + _EARLY
