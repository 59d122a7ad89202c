"""The two ways out of a conflict: round a robot that stands, or aside for one that comes."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from fleet_design.traffic import polyline
from fleet_design.traffic.floor import Floor
from fleet_design.traffic.polyline import Point3
from fleet_design.traffic.road_user import LayBy, RoadUser
from fleet_design.traffic.spacing import GAP, LEAST_GAP, WALL_GAP
from fleet_design.traffic.surroundings import Surroundings

_STEP = 0.1  # metres between the points at which a route is tested
_TIGHT_SPOT = 3.0  # metres that a robot would rather drive than rejoin its route against a wall


class Sidestep(NamedTuple):
    """A route by way of a lay-by that is `walk` metres away."""

    walk: float
    route: list[Point3]
    lay_by: LayBy


def go_round(robot: RoadUser, standing: Sequence[RoadUser]) -> list[Point3] | None:
    """A route that rejoins the robot's own beyond the first of the standing robots on it."""
    braking, onward = polyline.split(robot.route, min(robot.braking_distance(), robot.clear))
    points, along = polyline.sample(onward, _STEP)
    is_blocked = np.zeros(len(points), dtype=bool)
    for other in standing:
        gaps = polyline.distances(points, [other.position]) - robot.radius - other.radius
        is_blocked |= gaps < min(LEAST_GAP, gaps[0] - 1e-3)
    beyond = np.flatnonzero(np.maximum.accumulate(is_blocked) & ~is_blocked)
    if not len(beyond):
        return None

    bodies = [(other.position, other.radius) for other in standing]
    floor = _among(robot, bodies, [onward[0]] if is_blocked[-1] else [onward[0], onward[-1]])
    rejoining = KDTree(points[beyond])
    for around in Surroundings.widening(floor, onward[0], [onward]):
        offsets, nearest = rejoining.query(around.points, distance_upper_bound=_STEP)
        gained = np.append(along[beyond], 0.0)[nearest]
        costs = around.walks + offsets - 1.01 * gained  # of equal ways, the one that rejoins last
        costs += _TIGHT_SPOT * (robot.floor.room(around.points) < WALL_GAP)
        if np.isfinite(costs.min()):
            best = int(costs.argmin())
            rest = polyline.split(onward, gained[best])[1]
            return [*braking, *floor.join([*around.way_to(best), rest[0]], rest)]
    return None


def step_aside(
    robot: RoadUser, passing: Sequence[RoadUser], others: Sequence[RoadUser]
) -> Sidestep | None:
    """A route by the nearest place that is off the courses of the passing robots.

    It avoids robots that stand, but not others under way: those will make room in their turn.
    """
    braking, onward = polyline.split(robot.route, robot.braking_distance())
    bodies = [(other.position, other.radius) for other in others if other.is_standing]
    for other in passing:
        stopping = polyline.split(other.course, other.braking_distance())[0]
        bodies += [(stopping[0], other.radius), (stopping[-1], other.radius)]
    floor = _among(robot, bodies, [onward[0]])
    guides = [onward, *(other.course for other in passing)]
    for around in Surroundings.widening(floor, onward[0], guides):
        # Of places equally near, the best is on the way.
        costs = around.walks + 0.5 * polyline.distances(around.points, onward[:2][-1:])
        for other in others:
            line = other.course if other in passing else other.lane
            gaps = polyline.distances(around.points, line) - robot.radius - other.radius
            costs[gaps < GAP] = np.inf
        if np.isfinite(costs.min()):
            best = int(costs.argmin())
            way = [*braking, *around.way_to(best)[1:]]
            back = robot.floor.join(around.way_to(best)[::-1], onward)
            lay_by = LayBy(way[-1], _last_meetings(robot, way, passing))
            return Sidestep(float(around.walks[best]), [*way, *back], lay_by)
    return None


def _among(
    robot: RoadUser, bodies: Sequence[tuple[Point3, float]], ends: Sequence[Point3]
) -> Floor:
    """The robot's floor less a circle round each body, shrunk to leave the ends outside."""
    circles = tuple(
        (centre, min(robot.radius + radius + GAP, *(math.dist(centre, end) for end in ends)))
        for centre, radius in bodies
    )
    return replace(robot.floor, circles=circles)


def _last_meetings(
    robot: RoadUser, way: Sequence[Point3], passing: Sequence[RoadUser]
) -> dict[str, Point3]:
    """For each passing robot, the last point of the way that is on its course."""
    points = polyline.sample(way, _STEP)[0]
    meetings = {}
    for other in passing:
        gaps = polyline.distances(points, other.course) - robot.radius - other.radius
        if (gaps < LEAST_GAP).any():
            x, y, z = points[gaps < LEAST_GAP][-1].tolist()
            meetings[other.name] = x, y, z
    return meetings
