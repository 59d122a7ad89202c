"""A parking place for each robot, a bay for each charger's slot, and a level for each UAV type."""

import math
from dataclasses import dataclass

from fleet_design.model import Mission, Plan, Point, RobotPlan, RobotType
from fleet_design.traffic.car_park import CarPark
from fleet_design.traffic.spacing import reach


@dataclass(frozen=True)
class Berth:
    """Where one robot parks before and after its tour, and how high it flies."""

    start: Point
    end: Point
    altitude: float = 0.0  # 0 for a ground robot
    heading: float = 0.0


def assign_berths(mission: Mission, plan: Plan) -> dict[str, Berth]:
    """Each robot's berth, by name. The same mission and plan always give the same berths."""
    return _lay_out(mission, plan)[0]


def charging_bays(mission: Mission, plan: Plan) -> dict[str, tuple[Point, ...]]:
    """By charger, a place for each slot that the plan needs. The first is the charger's own."""
    if all(count <= 1 for count in plan.chargers.values()):
        return {charger.id: (charger.position,) for charger in mission.chargers}
    return _lay_out(mission, plan)[1]


def _lay_out(mission: Mission, plan: Plan) -> tuple[dict[str, Berth], dict[str, tuple[Point, ...]]]:
    kinds = {robot.name: mission.robot_type(robot.type) for robot in plan.robots}
    car_park = CarPark(mission, plan)
    bays = {}
    for charger in mission.chargers:
        bays[charger.id] = [charger.position]
        if users := [kind for kind in kinds.values() if charger.takes(kind)]:
            bays[charger.id] += [
                car_park.take(max(users, key=reach), charger.position, f"a robot at {charger.id}")
                for _ in range(plan.chargers.get(charger.id, 1) - 1)
            ]
    berths = {}
    # The last to leave park first, and so nearest to the depot: nobody has to pass them twice.
    for robot in sorted(plan.robots, key=lambda each: -_first_start(each)):
        kind = kinds[robot.name]
        depot, end_depot = mission.start_of(kind), mission.end_of(kind)
        towards = next((w.position for w in robot.waypoints if w.position != depot), depot)
        start = car_park.take(kind, depot, robot.name, towards)
        end = start if end_depot == depot else car_park.take(kind, end_depot, robot.name)
        heading = math.atan2(towards[1] - start[1], towards[0] - start[0])
        berths[robot.name] = Berth(start, end, _altitude(kind, list(kinds.values())), heading)
    return {name: berths[name] for name in kinds}, {name: tuple(b) for name, b in bays.items()}


def _first_start(robot: RobotPlan) -> float:
    return robot.stops[0].start if robot.stops else 0.0


def _altitude(kind: RobotType, fleet: list[RobotType]) -> float:
    """A type's own altitude, or as little above it as clears whatever stands on the ground."""
    return max(kind.altitude, reach(kind) + max(map(reach, fleet)) + 0.1) if kind.is_aerial else 0.0
