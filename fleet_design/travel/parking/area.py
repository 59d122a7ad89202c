"""Places to stand near a point that many robots share, such that each can come and go."""

import math
from collections import Counter
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from fleet_design.model import InputError, Mission, Plan, Point, RobotType
from fleet_design.travel.layout.roadmap import LaneRoadmap
from fleet_design.travel.maps.clearance import Bools, Clearance
from fleet_design.travel.parking.places import NEAR
from fleet_design.travel.polyline import Floats, nearest_on_lines
from fleet_design.travel.roadmaps import lattice, pitch, places, roadmap_for
from fleet_design.travel.spacing import TIGHT
from fleet_design.vehicle import vehicle_of

_FEW = 12  # robots at a depot that each get room all round; more park in double rows

# Metres that a robot would rather drive than park:
_CRAMPED = 30.0  # where it may box another in
_OFF_THE_LANES = 10.0  # beside a lane, if it is alone and may stay on its depot
_IN_THE_WAY = 100.0  # in a passage, on a lane, or where a task is served
_CANDIDATES = 64  # places that are tested for being in a passage


class _Choices(NamedTuple):
    points: Floats  # where a type can stand
    costs: Floats  # while nobody is parked
    feet: Floats  # on the lanes, if there are any


class ParkingArea:
    """Hands out places one by one: free on the map, apart, and out of others' way."""

    def __init__(self, mission: Mission, plan: Plan, largest: float) -> None:
        self._mission = mission
        kinds = [mission.robot_type(robot.type) for robot in plan.robots]
        self._crowds = Counter(
            depot for kind in kinds for depot in {mission.start_of(kind), mission.end_of(kind)}
        )
        self._largest = largest
        self._lane_users = list(filter(self._is_on_lanes, dict.fromkeys(kinds)))
        self._taken = np.empty((0, 3))  # x, y and radius
        self._feet: list[Floats] = []  # where each joins the lanes
        # Tasks that the plan leaves out count too: a new plan may take them in.
        served = [w.position for robot in plan.robots for w in robot.waypoints if w.task]
        self._stops = KDTree(np.reshape([*served, *places(mission)], (-1, 2)))
        self._choices = cache(self._find_choices)

    def take(self, kind: RobotType, centre: Point, who: str, towards: Point | None = None) -> Point:
        points, costs, feet = self._choices(kind, tuple(centre))
        radius, taken = vehicle_of(kind).footprint.reach, self._taken
        gaps = (np.linalg.norm(points[:, None] - taken[:, :2], axis=2) - taken[:, 2]).min(
            axis=1, initial=math.inf
        )
        costs = np.where(gaps > radius + 0.01, costs, math.inf)
        on_lanes = self._is_on_lanes(kind)
        if self._lane_users:
            costs += _IN_THE_WAY * self._crosses_a_hop(points, feet, radius)
        if not on_lanes and self._crowds[centre] <= _FEW:
            costs += _CRAMPED * (gaps < radius + 2 * self._largest + 1.5 * pitch(kind))
        if towards:  # of places equally near, the best is on the side where the robot leaves
            costs += 0.3 * np.linalg.norm(points - towards, axis=1)
        best = np.argsort(costs.round(3), kind="stable")[:_CANDIDATES]
        if not len(best) or costs[best[0]] == math.inf:
            raise InputError.at(
                f"depot ({centre[0]:g}, {centre[1]:g})",
                f"no room to park {who} within {NEAR:g} m; move the depot",
            )
        if not on_lanes and not kind.is_aerial:
            clearance, apart = Clearance.of(self._mission, kind), radius + self._largest
            costs[best] += _IN_THE_WAY * ~clearance.can_be_passed(points[best], apart, taken)
        chosen = best[costs[best].round(3).argmin()]
        x, y = points[chosen].tolist()
        self.occupy(kind, (x, y), feet[chosen])
        return x, y

    def occupy(self, kind: RobotType, place: Point, foot: Floats | None = None) -> None:
        """Note that a robot parks there, and joins the lanes at the `foot`."""
        self._feet.append(np.array(place) if foot is None else foot)
        self._taken = np.vstack([self._taken, (*place, vehicle_of(kind).footprint.reach)])

    def _crosses_a_hop(self, points: Floats, feet: Floats, radius: float) -> Bools:
        """Whether a robot at each point would cut a parked one off from the lanes, or it that."""
        crosses = np.zeros(len(points), bool)
        for (*place, other), foot in zip(self._taken, self._feet, strict=True):
            parked = np.array(place)
            for point, hop in (points, (parked, foot)), (parked, (points, feet)):
                gaps = np.linalg.norm(nearest_on_lines(point, *hop) - point, axis=1)
                crosses |= gaps < radius + other
        return crosses

    def _is_on_lanes(self, kind: RobotType) -> bool:
        return self._mission.graph is not None and kind.is_bound_by_site

    def _find_choices(self, kind: RobotType, centre: Point) -> _Choices:
        clearance = Clearance.of(self._mission, kind)
        apart = vehicle_of(kind).footprint.reach + self._largest
        (x, y), near = centre, max(NEAR, 1.2 * apart * math.sqrt(self._crowds[centre]), 5 * apart)
        box = x - near, x + near, y - near, y + near
        around = lattice(clearance, box, max(pitch(kind), near / 70), ((x, y, 0),))
        points, walks = around.points, around.distances(around.access((x, y)).exits)
        costs = np.where(np.linalg.norm(points - centre, axis=1) <= near, walks, math.inf)
        feet = points
        if self._is_on_lanes(kind):
            points, costs, feet = self._by_the_lanes(kind, centre, points, costs)
        elif self._crowds[centre] > _FEW:
            costs += _CRAMPED * ~self._is_in_a_row(points - centre, centre, pitch(kind))
        for user in self._lane_users:  # their lanes need not all be this type's
            lanes = roadmap_for(self._mission, user)
            if user != kind and len(lanes.points):
                gaps = KDTree(lanes.points).query(points)[0]
                is_own_tip = (points == feet).all(axis=1) & self._is_on_lanes(kind)
                costs += _IN_THE_WAY * ((gaps < apart + 0.05) & ~is_own_tip)
        # A UAV may fly over obstacles, but it cannot land on them.
        ground = Clearance(
            vehicle_of(kind).footprint.radius, self._mission.map, may_leave_map=kind.is_aerial
        )
        costs += _IN_THE_WAY * (self._stops.query(points)[0] < apart + 0.05)
        is_choice = np.isfinite(costs) & (ground.room(points) >= TIGHT)
        return _Choices(points[is_choice], costs[is_choice], feet[is_choice])

    def _is_in_a_row(self, offsets: Floats, centre: Point, step: float) -> Bools:
        """Rows stand back to back, between lanes that lead towards the work."""
        stops = self._stops.data
        dx, dy = np.abs(stops.mean(axis=0) - centre) if len(stops) else (1.0, 0.0)
        along, across = (offsets if dx >= dy else offsets[:, ::-1]).T / step
        beside = math.ceil((2 * self._largest + 0.02) / step)
        period = beside + math.ceil(4 * self._largest / step + 1)
        is_node = (np.abs(along - along.round()) < 0.01) & (np.abs(across - across.round()) < 0.01)
        is_in_line = np.isin(across.round() % period, (0, beside))
        return np.asarray(is_node & is_in_line & (along.round() % beside == 0))

    def _by_the_lanes(
        self, kind: RobotType, centre: Point, points: Floats, costs: Floats
    ) -> _Choices:
        """The best places are just beside a lane that leads to the depot."""
        lanes = roadmap_for(self._mission, kind)
        apart = vehicle_of(kind).footprint.reach + self._largest
        assert isinstance(lanes, LaneRoadmap)
        if not len(lanes.tails):
            return _Choices(points, costs, points)
        to_depot = lanes.distances(lanes.access(centre).entries, towards=True)
        edges, feet = lanes.feet(points)
        hops = np.linalg.norm(points - feet, axis=1)
        costs = costs + _OFF_THE_LANES + _IN_THE_WAY * (hops < apart + 0.05)
        costs += _CRAMPED * (hops > apart + 1.5 * pitch(kind))
        costs += _CRAMPED * np.isinf(to_depot[lanes.heads[edges]])
        costs += _CRAMPED * (self._stops.query(feet)[0] < apart)
        costs[lanes.clearance.room(points, feet) < TIGHT] = math.inf
        if self._crowds.total() > 1:
            return _Choices(points, costs, feet)
        return _Choices(np.vstack([points, centre]), np.append(costs, 0), np.vstack([feet, centre]))
