"""A plan's promises and tours, as the fleet manager keeps them."""

import math
from collections.abc import Iterator
from dataclasses import replace

from fleet_design.execution.ledger import Ledger
from fleet_design.execution.legs import Legs
from fleet_design.execution.stops import PendingStop, charge_stop, reload_stop, work_stop
from fleet_design.model import Mission, Plan, RobotPlan
from fleet_design.planning.usage import usage_of


def promise(ledger: Ledger, mission: Mission, plan: Plan) -> None:
    stops = {(s.kind, s.task): (robot.name, s.start) for robot in plan.robots for s in robot.stops}
    for task in mission.all_tasks:
        if ("task", task.id) in stops:
            robot, start = stops["task", task.id]
            _, pickup = stops.get(("pickup", task.id), ("", None))
            ledger.enter(
                task, robot=robot, planned_robot=robot, planned_start=start, planned_pickup=pickup
            )


def planned_stops(mission: Mission, tour: RobotPlan, legs: Legs) -> Iterator[PendingStop]:
    chargers = {charger.id: charger for charger in mission.chargers}
    places = [each.position for each in tour.waypoints if each.task or each.stop is not None]
    charges = (span for span in usage_of(mission, tour).spans if span.activity == "charging")
    for stop, place in zip(tour.stops, places, strict=True):
        if stop.charger is not None:
            _, start, end, share, _ = next(charges)
            charge = charge_stop(legs.type, chargers[stop.charger])
            yield replace(charge, release=start, end=end, level=share * legs.battery.full)
        elif stop.kind == "reload":
            yield reload_stop(legs.type, legs.spot.start)
        else:
            yield work_stop(stop.kind, mission.task(stop.task), (*place, legs.spot.altitude))


def departure(mission: Mission, tour: RobotPlan, legs: Legs) -> float:
    """From its parking spot: the plan has it leave from the depot itself."""
    depot, parking = mission.start_of(legs.type), legs.spot.start
    if not (mission.is_version_3 and tour.stops):
        return tour.departure - math.dist(parking, depot) / legs.type.speed
    first = next(planned_stops(mission, tour, legs)).position
    further = legs.seconds((*parking, 0.0), first) - legs.seconds((*depot, 0.0), first)
    return tour.departure - (further if math.isfinite(further) else 0.0)
