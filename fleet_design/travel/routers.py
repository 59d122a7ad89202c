"""Which router a robot type gets, and what types share."""

from functools import partial

from fleet_design.model import Mission, RobotType, SiteGraph
from fleet_design.travel.cache import Cache
from fleet_design.travel.layout.circuit import Circuit
from fleet_design.travel.layout.hops import Hops
from fleet_design.travel.layout.lanes import Lanes, lane_slowness
from fleet_design.travel.layout.router import LaneRouter
from fleet_design.travel.maps.free_space import FreeSpace
from fleet_design.travel.maps.ground import Ground
from fleet_design.travel.maps.raster import Raster
from fleet_design.travel.maps.visibility import VisibilityGraph
from fleet_design.travel.plane import OpenPlane
from fleet_design.travel.router import Router

_OPEN_PLANE = OpenPlane()
_CACHE = Cache(capacity=40_000_000)  # raster cells, of about 6 bytes each
_CIRCUITS = Cache(capacity=40_000_000)  # apart, as robots under way each bring a depot of their own
_LEAST_WEIGHT = 1_000_000  # even a tiny site remembers the points that it was asked about
_CELLS_PER_LANE = 100


def router_for(mission: Mission, robot_type: RobotType) -> Router:
    """The type's router. Types that cross the same ground get the same object, call after call."""
    ground = Ground.of(mission, robot_type)
    if mission.graph and robot_type.is_bound_by_site:
        circuit = circuit_for(mission, mission.graph, robot_type)
        return _CACHE.get(circuit, lambda: LaneRouter(circuit), _weight(ground, mission.graph))
    return _roadmap(ground) if ground.grids else _OPEN_PLANE


def free_space_for(mission: Mission, robot_type: RobotType) -> FreeSpace:
    """Where the type fits, given the map and its keepout mask. Lanes play no part in it."""
    return _space(Ground.of(mission, robot_type))


def _space(ground: Ground) -> FreeSpace:
    return _CACHE.get((FreeSpace, ground), lambda: FreeSpace(ground), _weight(ground))


def _roadmap(ground: Ground) -> VisibilityGraph:
    return _CACHE.get(
        (VisibilityGraph, ground), lambda: VisibilityGraph(_space(ground)), _weight(ground)
    )


def circuit_for(mission: Mission, graph: SiteGraph, robot_type: RobotType) -> Circuit:
    """The lanes that the type can use."""
    ground = Ground.of(mission, robot_type)
    nodes = tuple((name, *position) for name, position in graph.nodes.items())
    slowness = lane_slowness(graph, robot_type)

    def find_hops() -> Hops:
        space = _space(ground)
        return Hops(Lanes(graph, slowness, space), space, partial(_roadmap, ground))

    weight = _weight(ground, graph)
    hops = _CACHE.get((Hops, ground, nodes, graph.lanes, slowness), find_hops, weight)
    depots = mission.start_of(robot_type), mission.end_of(robot_type)
    return _CIRCUITS.get((hops, depots), lambda: Circuit(hops, *depots), weight)


def _weight(ground: Ground, graph: SiteGraph | None = None) -> int:
    lanes = len(graph.lanes) if graph else 0
    return max(Raster.over(ground).size, _LEAST_WEIGHT) + _CELLS_PER_LANE * lanes
