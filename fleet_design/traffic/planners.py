"""A path planner for each type in a fleet, with the holding points that parking and work leave."""

from scipy.spatial import KDTree

from fleet_design.model import Mission
from fleet_design.traffic.routing.path_planner import PathPlanner
from fleet_design.travel import Fleet
from fleet_design.travel.roadmaps import roadmap_for, stations
from fleet_design.vehicle import vehicle_of

_FORECOURT = 0.8  # metres round a station, beyond what a robot there takes, in which none waits


def planners_for(mission: Mission, fleet: Fleet) -> dict[str, PathPlanner]:
    taken = stations(mission) + [bay for bays in fleet.bays.values() for bay in bays]
    taken += [place for spot in fleet.spots.values() for place in (spot.start, spot.end)]
    altitudes = {kind: fleet.spots[name].altitude for name, kind in fleet.types.items()}
    planners = {}
    for kind, altitude in altitudes.items():
        peers = [
            vehicle_of(other).footprint.reach for other in altitudes if other.kind == kind.kind
        ]
        vehicle, roadmap = vehicle_of(kind), roadmap_for(mission, kind)
        apart = vehicle.footprint.reach + max(peers)
        is_apart = KDTree(taken).query(roadmap.points)[0] > apart + _FORECOURT
        sidings = roadmap.out_of_the_way(apart)
        planners[kind.name] = PathPlanner(vehicle, roadmap, altitude, sidings, is_apart)
    return planners
