"""Each robot type's roadmap of a mission's site."""

import math
from collections import Counter
from functools import lru_cache

import numpy as np

from fleet_design.model import Mission, Point, RobotType
from fleet_design.traffic.roads.clearance import Clearance
from fleet_design.traffic.roads.lanes import LaneMap
from fleet_design.traffic.roads.lattice import Box, Lattice
from fleet_design.traffic.roads.roadmap import Roadmap
from fleet_design.traffic.spacing import reach
from fleet_design.travel.lanes import lane_slowness

_LEAST_PITCH = 0.35  # metres
_SURROUNDINGS = 16.0  # metres beyond the outermost place, on a site without a map
_PARKING, _FORECOURT = 42, 8  # pitches round a depot and a station, where robots crowd
_MOST_PATCHES = 100

lattice = lru_cache(8)(Lattice)
_lane_map = lru_cache(8)(LaneMap)


def roadmap_for(mission: Mission, kind: RobotType, height: float) -> Roadmap:
    """Types that cross the same ground at the same speed share theirs."""
    clearance = Clearance.of(mission, kind)
    if mission.graph is not None and kind.is_bound_by_site:
        nodes, slowness = mission.graph.nodes, lane_slowness(mission.graph, kind)
        lanes = tuple(
            (tuple(nodes[lane.start]), tuple(nodes[lane.end]), kind.speed / factor)
            for lane, factor in zip(mission.graph.lanes, slowness, strict=True)
            if factor < math.inf
        )
        return _lane_map(clearance, height, lanes)
    depots = [mission.start_of(kind), mission.end_of(kind)]
    busy = [(x, y, _PARKING) for x, y in dict.fromkeys(depots)]
    busy += [(x, y, _FORECOURT) for x, y in stations(mission)[:_MOST_PATCHES]]
    box = clearance.map.extent if clearance.map else _box(mission, clearance, depots)
    return lattice(clearance, height, box, pitch(kind), tuple(busy))


def pitch(kind: RobotType) -> float:
    """Metres between the nodes of a lattice: a fraction of the room that a robot takes."""
    return max(_LEAST_PITCH, 0.6 * reach(kind))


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
