"""A parking place for each robot, a bay for each charger's slot, and a level for each UAV type."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from fleet_design.model import Mission, Plan, Point, RobotPlan, RobotType
from fleet_design.travel.parking.area import ParkingArea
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
    """The plan's fleet, with its slots and one of each free charger. It is always the same."""
    kinds = {robot.name: mission.robot_type(robot.type) for robot in plan.robots}
    parking_area = ParkingArea(mission, plan)
    bays = {}
    for charger in mission.chargers:
        if not (plan.chargers.get(charger.id) or (charger.cost == 0 and charger.slots != 0)):
            continue
        bays[charger.id] = [charger.position]
        if users := [kind for kind in kinds.values() if charger.takes(kind)]:
            bays[charger.id] += [
                parking_area.take(
                    max(users, key=lambda each: vehicle_of(each).footprint.reach),
                    charger.position,
                    f"a robot at {charger.id}",
                )
                for _ in range(plan.chargers.get(charger.id, 1) - 1)
            ]
    spots, fleet = {}, list(kinds.values())
    for kind in sorted(
        dict.fromkeys(fleet), key=lambda each: vehicle_of(each).footprint.reach, reverse=True
    ):
        robots = [robot for robot in plan.robots if robot.type == kind.name]
        depot, end_depot = mission.start_of(kind), mission.end_of(kind)
        aims = [_first_aim(robot, depot) for robot in robots]
        starts = [
            parking_area.take(kind, depot, robot.name, aim)
            for robot, aim in zip(robots, aims, strict=True)
        ]
        # With the least sum of squares, the robots' ways out do not cross (Turpin et al. 2014).
        places = linear_sum_assignment(cdist(aims, starts, "sqeuclidean"))[1]
        for robot, (x, y), place in zip(robots, aims, places, strict=True):
            start = starts[place]
            end = start if end_depot == depot else parking_area.take(kind, end_depot, robot.name)
            heading = math.atan2(y - start[1], x - start[0])
            spots[robot.name] = ParkingSpot(start, end, _altitude(kind, fleet), heading)
    return Fleet(
        kinds, {name: spots[name] for name in kinds}, {name: tuple(b) for name, b in bays.items()}
    )


def _first_aim(robot: RobotPlan, depot: Point) -> Point:
    """The first corner of its tour."""
    return next((point.position for point in robot.waypoints if point.position != depot), depot)


def _altitude(kind: RobotType, fleet: list[RobotType]) -> float:
    """A type's own altitude, or as little above it as clears whatever stands on the ground."""
    return (
        max(
            kind.altitude,
            vehicle_of(kind).footprint.reach
            + max(vehicle_of(each).footprint.reach for each in fleet)
            + 0.1,
        )
        if kind.is_aerial
        else 0.0
    )
