"""A planner for each type in a fleet, with the holding points that its spots and stations leave."""

from collections.abc import Mapping

from scipy.spatial import KDTree

from fleet_design.model import Mission, Plan, RobotType
from fleet_design.traffic.parking import ParkingSpot, charging_bays
from fleet_design.traffic.roads.site import roadmap_for, stations
from fleet_design.traffic.routing.path_planner import PathPlanner
from fleet_design.traffic.spacing import reach

_FORECOURT = 0.8  # metres round a station, beyond what a robot there takes, in which none waits


def planners_for(
    mission: Mission, plan: Plan, kinds: Mapping[str, RobotType], spots: Mapping[str, ParkingSpot]
) -> dict[str, PathPlanner]:
    taken = stations(mission)
    taken += [bay for bays in charging_bays(mission, plan).values() for bay in bays]
    taken += [place for spot in spots.values() for place in (spot.start, spot.end)]
    planners = {}
    for kind, altitude in {kind: spots[name].altitude for name, kind in kinds.items()}.items():
        peers = [reach(other) for other in kinds.values() if other.kind == kind.kind]
        roadmap, apart = roadmap_for(mission, kind, altitude), reach(kind) + max(peers)
        is_apart = KDTree(taken).query(roadmap.points[:, :2])[0] > apart + _FORECOURT
        planners[kind.name] = PathPlanner(kind, roadmap, roadmap.out_of_the_way(apart), is_apart)
    return planners
