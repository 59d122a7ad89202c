"""Each robot type's roadmap of a mission's site."""

from collections import Counter
from functools import lru_cache

import numpy as np

from fleet_design.model import Mission, Point, RobotType
from fleet_design.travel.layout.roadmap import LaneRoadmap
from fleet_design.travel.maps.clearance import Clearance
from fleet_design.travel.maps.lattice import Box, Lattice
from fleet_design.travel.roadmap import Roadmap
from fleet_design.travel.routers import circuit_for
from fleet_design.vehicle import vehicle_of

_LEAST_PITCH = 0.35  # metres
_SURROUNDINGS = 16.0  # metres beyond the outermost place, on a site without a map
_PARKING, _FORECOURT = 42, 8  # pitches round a depot and a station, where robots crowd
_MOST_PATCHES = 100

lattice = lru_cache(8)(Lattice)
_lane_roadmap = lru_cache(8)(LaneRoadmap)


def roadmap_for(mission: Mission, kind: RobotType) -> Roadmap:
    """Types that cross the same ground at the same speed share theirs."""
    clearance = Clearance.of(mission, kind)
    if mission.graph is not None and kind.is_bound_by_site:
        return _lane_roadmap(circuit_for(mission, mission.graph, kind), clearance)
    depots = [mission.start_of(kind), mission.end_of(kind)]
    busy = [(x, y, _PARKING) for x, y in dict.fromkeys(depots)]
    busy += [(x, y, _FORECOURT) for x, y in stations(mission)[:_MOST_PATCHES]]
    box = clearance.map.extent if clearance.map else _box(mission, clearance, depots)
    return lattice(clearance, box, pitch(kind), tuple(busy))


def pitch(kind: RobotType) -> float:
    """Metres between the nodes of a lattice: a fraction of the room that a robot takes."""
    return max(_LEAST_PITCH, 0.6 * vehicle_of(kind).footprint.reach)


def places(mission: Mission) -> list[Point]:
    """Where robots stop for work, once for each time."""
    points = [each.position for task in mission.all_tasks for each in (task, task.pickup) if each]
    return [(x, y) for x, y in (*points, *(charger.position for charger in mission.chargers))]


def stations(mission: Mission) -> list[Point]:
    """The chargers, and the places with more than one visit, the busiest first."""
    counts = Counter(places(mission)) + Counter(tuple(each.position) for each in mission.chargers)
    return [(x, y) for (x, y), count in counts.most_common() if count > 1]


def _box(mission: Mission, clearance: Clearance, depots: list[Point]) -> Box:
    points = [*depots, *places(mission)]
    if clearance.keepout:  # the way may lead round it
        left, right, bottom, top = clearance.keepout.extent
        points += [(left, bottom), (right, top)]
    (left, bottom), (right, top) = np.min(points, axis=0), np.max(points, axis=0)
    rim = _SURROUNDINGS
    return left - rim, right + rim, bottom - rim, top + rim
