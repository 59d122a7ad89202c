"""A parking place for each robot, a bay for each charger's slot, and a level for each UAV type."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import takewhile

from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from fleet_design.model import InputError, Mission, Plan, Point, RobotPlan, RobotType
from fleet_design.model.mission import marked_parking
from fleet_design.model.validation.flaws import shown
from fleet_design.travel.layout.circuit import Circuit
from fleet_design.travel.parking.area import ParkingArea
from fleet_design.travel.parking.places import ParkingPlaces
from fleet_design.travel.roadmaps import places
from fleet_design.travel.routers import circuit_for
from fleet_design.travel.spacing import BESIDE_A_LANE
from fleet_design.vehicle import vehicle_of


@dataclass(frozen=True)
class ParkingSpot:
    """Where one robot parks before and after its tour, and how high it flies."""

    start: Point
    end: Point
    altitude: float = 0.0  # 0 for a ground robot
    heading: float = 0.0


@dataclass(frozen=True)
class Fleet:
    """Robots on their site. Both mappings of robots are by name, and in one order."""

    types: Mapping[str, RobotType]
    spots: Mapping[str, ParkingSpot]
    bays: Mapping[str, tuple[Point, ...]]  # by charger: where each of its slots is, its own first


def deploy(mission: Mission, plan: Plan) -> Fleet:
    """The plan's fleet, with its slots and one of each free charger. It is always the same.

    Raises:
        InputError: There is nowhere to park a robot.
    """
    kinds = {robot.name: mission.robot_type(robot.type) for robot in plan.robots}
    fleet = list(kinds.values())
    largest = max(map(_reach, fleet), default=0.0)
    area, bays = ParkingArea(mission, plan, largest), {}
    for charger in mission.chargers:
        if not (plan.chargers.get(charger.id) or (charger.cost == 0 and charger.slots != 0)):
            continue
        bays[charger.id] = [charger.position]
        if users := [kind for kind in fleet if charger.takes(kind)]:
            bays[charger.id] += [
                area.take(max(users, key=_reach), charger.position, f"a robot at {charger.id}")
                for _ in range(plan.chargers.get(charger.id, 1) - 1)
            ]
    stops = [w.position for robot in plan.robots for w in robot.waypoints if w.task]
    busy = [*places(mission), *stops, *(bay for each in bays.values() for bay in each)]
    given, spots = ParkingPlaces(mission, largest, busy, is_alone=len(fleet) == 1), {}

    is_drawn = bool(marked_parking(mission))

    def park(kind: RobotType, depot: Point, who: str, aim: Point | None = None) -> Point | None:
        if len(fleet) == 1 and not is_drawn and kind.guided:  # alone, it hinders nobody
            return depot
        if (is_drawn or len(fleet) > 1) and (place := given.take(kind, depot)):
            area.occupy(kind, place)
            return place
        return None if mission.parking or kind.guided else area.take(kind, depot, who, aim)

    for kind in sorted(dict.fromkeys(fleet), key=lambda k: (k.guided, _reach(k)), reverse=True):
        robots = [robot for robot in plan.robots if robot.type == kind.name]
        depot, end_depot = mission.start_of(kind), mission.end_of(kind)
        aims = [_first_aim(robot, depot) for robot in robots]
        found = (park(kind, depot, r.name, aim) for r, aim in zip(robots, aims, strict=True))
        if len(starts := list(filter(None, found))) < len(robots):
            raise _too_few_places(mission, kind, len(robots), len(starts))
        # With the least sum of squares, the robots' ways out do not cross (Turpin et al. 2014).
        order = linear_sum_assignment(cdist(aims, starts, "sqeuclidean"))[1]
        for robot, (x, y), index in zip(robots, aims, order, strict=True):
            start = end = starts[index]
            if (heading := given.heading(kind, start)) is None:
                heading = math.atan2(y - start[1], x - start[0])
            is_spare = len(mission.parking_places) not in range(1, 2 * len(fleet))
            if end_depot != depot and is_spare:
                end = park(kind, end_depot, robot.name) or start
            spots[robot.name] = ParkingSpot(start, end, _altitude(kind, fleet), heading)
    return Fleet(
        kinds, {name: spots[name] for name in kinds}, {name: tuple(b) for name, b in bays.items()}
    )


def room_for(mission: Mission, kind: RobotType, most: int) -> int:
    """How many robots of a guided type could park, up to `most`, if it were the only one."""
    given = ParkingPlaces(mission, _reach(kind), places(mission))
    found = (given.take(kind, mission.start_of(kind)) for _ in range(most))
    return max(1, len(list(takewhile(bool, found))))


def parking_warnings(mission: Mission, plan: Plan) -> Iterator[str]:
    """Of robots that park off the lanes.

    Raises:
        InputError: There is nowhere to park a guided robot, or no place of `parking` suits one.
    """
    kinds = {mission.robot_type(robot.type) for robot in plan.robots}
    if not mission.parking and not (mission.graph and any(k.is_bound_by_site for k in kinds)):
        return
    try:
        fleet = deploy(mission, plan)
    except InputError as error:
        if mission.is_version_3:
            raise
        yield str(error)  # such a plan was always given, since only running it needs the room
        return
    off = [
        name
        for name, kind in fleet.types.items()
        if mission.graph
        and kind.is_bound_by_site
        and not mission.parking
        and _is_off_the_lanes(circuit_for(mission, mission.graph, kind), fleet.spots[name])
    ]
    if off:
        yield (
            f"the layout has too few parking places, dead ends and sidings, so {len(off)} of "
            f"{len(fleet.types)} robots, such as {off[0]}, park off the lanes; name places in "
            "'parking', or make the type 'guided' if it cannot go there"
        )


def _is_off_the_lanes(circuit: Circuit, spot: ParkingSpot) -> bool:
    lanes = circuit.hops.lanes
    return any(not len(lanes.within(each, BESIDE_A_LANE).lanes) for each in (spot.start, spot.end))


def _too_few_places(mission: Mission, kind: RobotType, needed: int, found: int) -> InputError:
    where = "places in 'parking'" if mission.parking else "parking places, dead ends and sidings"
    return InputError.at(
        f"robot type {shown(kind.name)}",
        f"its fleet of {needed} can reach and fit into only {found} {where}; list more nodes in "
        f"'parking', add spurs to the layout, or set its max_count to {found}",
    )


def _reach(kind: RobotType) -> float:
    return vehicle_of(kind).footprint.reach


def _first_aim(robot: RobotPlan, depot: Point) -> Point:
    """The first corner of its tour."""
    return next((point.position for point in robot.waypoints if point.position != depot), depot)


def _altitude(kind: RobotType, fleet: list[RobotType]) -> float:
    """A type's own altitude, or as little above it as clears whatever stands on the ground."""
    clear = _reach(kind) + max(map(_reach, fleet)) + 0.1
    return max(kind.altitude, clear) if kind.is_aerial else 0.0
