"""Which router a robot type gets, and what types share."""

import math
from dataclasses import replace
from functools import partial
from itertools import compress

from scipy.spatial import KDTree

from fleet_design.model import Mission, Point, RobotType, SiteGraph
from fleet_design.model.mission import marked_parking
from fleet_design.travel.cache import Cache
from fleet_design.travel.layout.circuit import Circuit
from fleet_design.travel.layout.hops import Hops
from fleet_design.travel.layout.lanes import Lanes, lane_slowness
from fleet_design.travel.layout.router import LaneRouter
from fleet_design.travel.layout.turn_graph import TurnGraph
from fleet_design.travel.layout.turn_router import TurnRouter
from fleet_design.travel.maps.free_space import FreeSpace
from fleet_design.travel.maps.ground import Ground
from fleet_design.travel.maps.raster import Raster
from fleet_design.travel.maps.visibility import VisibilityGraph
from fleet_design.travel.paced import Paced
from fleet_design.travel.plane import OpenPlane
from fleet_design.travel.router import Router
from fleet_design.vehicle import Motion, as_loaded, vehicle_of

_OPEN_PLANE = OpenPlane()
_CACHE = Cache(capacity=40_000_000)  # raster cells, of about 6 bytes each
_CIRCUITS = Cache(capacity=40_000_000)  # apart, as robots under way each bring a depot of their own
_LEAST_WEIGHT = 1_000_000  # even a tiny site remembers the points that it was asked about
_CELLS_PER_LANE = 100


def router_for(
    mission: Mission, robot_type: RobotType, *, is_loaded: bool = False, is_optimistic: bool = False
) -> Router:
    """The type's router. Types that cross the same ground get the same object, call after call.

    Lengths are at the type's own speed, loaded or not. Where it takes time to turn, they allow for
    the worst heading at a stop or, if they are optimistic, for the best.
    """
    kind = as_loaded(robot_type) if is_loaded else robot_type
    router, motion = _plain_router(mission, kind), vehicle_of(kind).motion.as_planned()
    if mission.graph and kind.is_bound_by_site and motion.halts_to_turn:
        graph = turn_graph_for(mission, mission.graph, kind)
        options = {"is_guided": kind.guided, "is_optimistic": is_optimistic}
        build = partial(TurnRouter, graph, router, motion, **options)
        router = _CACHE.get((graph, motion, *options.values()), build, _LEAST_WEIGHT)
        motion = Motion(*motion[:3]).as_planned()
    if not motion.is_rated and kind.speed == robot_type.speed:
        return router
    paced = partial(Paced, router, motion, robot_type.speed, is_optimistic=is_optimistic)
    return _CACHE.get((*paced.args, is_optimistic), paced, 1)


def turn_graph_for(
    mission: Mission, graph: SiteGraph, kind: RobotType, piece: float = math.inf
) -> TurnGraph:
    key = (
        circuit_for(mission, graph, kind),
        float(kind.speed),
        piece,
        _cramped(mission, kind),
    )
    return _CACHE.get(key, partial(TurnGraph, *key), _LEAST_WEIGHT)


def _cramped(mission: Mission, kind: RobotType) -> tuple[Point, ...]:
    """The parking places at which a rectangle could not turn beside a parked neighbour."""
    footprint = vehicle_of(kind).footprint
    places = marked_parking(mission)
    if not footprint.length or len(places) < 2:
        return ()
    nearest = KDTree(places).query(places, k=[2])[0][:, 0]
    return tuple(compress(places, nearest < 2 * footprint.reach))


def _plain_router(mission: Mission, robot_type: RobotType) -> Router:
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
    footprint, on_lanes, overhang = vehicle_of(robot_type).footprint, ground, 0.0
    if footprint.length and ground.radius:
        on_lanes = replace(ground, radius=footprint.width / 2)
        overhang = max(footprint.length - footprint.width, 0.01) / 2
    rules = tuple((lane.reverse, lane.turns_at_start, lane.turns_at_end) for lane in graph.lanes)

    def find_hops() -> Hops:
        lanes = Lanes(graph, slowness, _space(on_lanes), overhang)
        return Hops(lanes, _space(ground), partial(_roadmap, ground))

    weight = _weight(ground, graph)
    key = Hops, ground, on_lanes.radius, nodes, graph.lanes, slowness, rules, graph.bends
    hops = _CACHE.get(key, find_hops, weight)
    depots = mission.start_of(robot_type), mission.end_of(robot_type)
    return _CIRCUITS.get((hops, depots), lambda: Circuit(hops, *depots), weight)


def _weight(ground: Ground, graph: SiteGraph | None = None) -> int:
    lanes = len(graph.lanes) if graph else 0
    return max(Raster.over(ground).size, _LEAST_WEIGHT) + _CELLS_PER_LANE * lanes
