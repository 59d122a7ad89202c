"""A parking place for each robot, a bay for each charger's slot, and a level for each UAV type."""

import math
from dataclasses import dataclass

from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from fleet_design.model import Mission, Plan, Point, RobotPlan, RobotType
from fleet_design.traffic.parking_area import ParkingArea
from fleet_design.traffic.spacing import reach


@dataclass(frozen=True)
class ParkingSpot:
    """Where one robot parks before and after its tour, and how high it flies."""

    start: Point
    end: Point
    altitude: float = 0.0  # 0 for a ground robot
    heading: float = 0.0


def assign_parking(mission: Mission, plan: Plan) -> dict[str, ParkingSpot]:
    """Each robot's spot, by name. The same mission and plan always give the same spots."""
    return _lay_out(mission, plan)[0]


def charging_bays(mission: Mission, plan: Plan) -> dict[str, tuple[Point, ...]]:
    """By charger, a place for each slot that the plan needs. The first is the charger's own."""
    if all(count <= 1 for count in plan.chargers.values()):
        return {charger.id: (charger.position,) for charger in mission.chargers}
    return _lay_out(mission, plan)[1]


def _lay_out(
    mission: Mission, plan: Plan
) -> tuple[dict[str, ParkingSpot], dict[str, tuple[Point, ...]]]:
    kinds = {robot.name: mission.robot_type(robot.type) for robot in plan.robots}
    parking_area = ParkingArea(mission, plan)
    bays = {}
    for charger in mission.chargers:
        bays[charger.id] = [charger.position]
        if users := [kind for kind in kinds.values() if charger.takes(kind)]:
            bays[charger.id] += [
                parking_area.take(
                    max(users, key=reach), charger.position, f"a robot at {charger.id}"
                )
                for _ in range(plan.chargers.get(charger.id, 1) - 1)
            ]
    spots, fleet = {}, list(kinds.values())
    for kind in sorted(dict.fromkeys(fleet), key=reach, reverse=True):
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
    return {name: spots[name] for name in kinds}, {name: tuple(b) for name, b in bays.items()}


def _first_aim(robot: RobotPlan, depot: Point) -> Point:
    """The first corner of its tour."""
    return next((point.position for point in robot.waypoints if point.position != depot), depot)


def _altitude(kind: RobotType, fleet: list[RobotType]) -> float:
    """A type's own altitude, or as little above it as clears whatever stands on the ground."""
    return max(kind.altitude, reach(kind) + max(map(reach, fleet)) + 0.1) if kind.is_aerial else 0.0
