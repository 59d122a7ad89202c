"""A path planner for each type in a fleet, with the holding points that parking and work leave."""

import math

import numpy as np
from scipy.spatial import KDTree

from fleet_design.model import Mission, Point, RobotType
from fleet_design.traffic.routing.path_planner import PathPlanner
from fleet_design.traffic.routing.roadmap_planner import RoadmapPlanner
from fleet_design.traffic.routing.turn_planner import TurnPlanner
from fleet_design.travel import Fleet
from fleet_design.travel.layout.roadmap import piece_for
from fleet_design.travel.layout.sidings import sidings
from fleet_design.travel.maps.clearance import Clearance
from fleet_design.travel.roadmaps import roadmap_for, stations
from fleet_design.travel.routers import circuit_for, turn_graph_for
from fleet_design.vehicle import as_loaded, vehicle_of

_FORECOURT = 0.8  # metres round a station, beyond what a robot there takes, in which none waits
_SAME_NODE = 1e-3  # metres


def planners_for(mission: Mission, fleet: Fleet) -> dict[str, PathPlanner]:
    taken = stations(mission) + [bay for bays in fleet.bays.values() for bay in bays]
    taken += [place for spot in fleet.spots.values() for place in (spot.start, spot.end)]
    altitudes = {kind: fleet.spots[name].altitude for name, kind in fleet.types.items()}
    planners = {}
    for kind, altitude in altitudes.items():
        largest = max(
            vehicle_of(each).footprint.reach for each in altitudes if each.kind == kind.kind
        )
        planners[kind.name] = planner = _planner(mission, kind, altitude, largest, taken)
        if kind.loaded_speed:
            planner.loaded = _planner(mission, as_loaded(kind), altitude, largest, taken)
    return planners


def _planner(
    mission: Mission, kind: RobotType, altitude: float, largest: float, taken: list[Point]
) -> PathPlanner:
    vehicle, graph = vehicle_of(kind), mission.graph if kind.is_bound_by_site else None
    lanes = graph and circuit_for(mission, graph, kind).hops.lanes
    planner: PathPlanner
    if graph and lanes and vehicle.motion.halts_to_turn:
        piece = math.inf if kind.guided else piece_for(lanes)
        planner = TurnPlanner(vehicle, turn_graph_for(mission, graph, kind, piece))
    else:
        planner = RoadmapPlanner(vehicle, roadmap_for(mission, kind), altitude)
    points, apart = planner.points[:, :2], vehicle.footprint.reach + largest
    if lanes:
        found = sidings(lanes, vehicle.footprint, largest)
        busy = KDTree(taken)
        aside = [
            point for point, closes in found if not closes or busy.query(closes)[0].min() > apart
        ]
        planner.sidings = KDTree(np.reshape(aside, (-1, 2))).query(points)[0] < _SAME_NODE
    else:
        planner.sidings = Clearance.of(mission, kind).can_be_passed(points, apart)
    planner.holding_points = planner.sidings & (KDTree(taken).query(points)[0] > apart + _FORECOURT)
    return planner
