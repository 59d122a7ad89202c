"""Giving a robot the route that it lacks, and moving others where they stand in its way."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fleet_design.traffic.agent import Agent
from fleet_design.traffic.routing.effort import Resumable
from fleet_design.traffic.terms import StopRequest
from fleet_design.traffic.timing.route import Route, Stance
from fleet_design.traffic.timing.schedule import Schedule
from fleet_design.travel.polyline import Floats
from fleet_design.vehicle.shapes import gaps

_CLEAR_OF = 0.15  # metres by which a robot that stands aside clears the way


def routed(schedule: Schedule, robot: Agent, fleet: Sequence[Agent]) -> Resumable[Schedule | None]:
    """With a route through as many of the robot's stops as can be had; None if nothing is gained.

    Failing its first stop, the robot goes home: from there it can wait until all have gone by.
    """
    route, stops = schedule.routes[robot.number], robot.stops or ()
    kept = route.stops
    head = schedule.head(robot.number, kept[-1].sample if kept else route.granted)
    fewest = len(kept) + (bool(stops) and (route.ending != "anywhere" or not kept))
    for count in range(len(stops), fewest - 1, -1):
        if draft := (yield from extended(schedule, robot, head, stops[len(kept) : count], fleet)):
            return draft.ordered()
    if kept and route.ending != "anywhere":
        return None
    if cleared := (
        yield from _with_way_made(schedule, robot, fleet, head, () if kept else stops[:1])
    ):
        return cleared
    is_stranded = stops and not kept and route.ending == "anywhere"
    if is_stranded and (draft := (yield from extended(schedule, robot, head, (), fleet))):
        return draft.ordered()
    return None


def extended(
    schedule: Schedule,
    robot: Agent,
    head: Route,
    stops: Sequence[StopRequest],
    fleet: Sequence[Agent],
) -> Resumable[Schedule | None]:
    """A draft in which the robot goes on from `head` through the stops. Others' reserves make
    way for it, if they can."""
    for over_reserves in (True, False) if stops else (False,):
        found = yield from robot.journey(schedule).extend(head, stops, over_reserves=over_reserves)
        if found is None:
            return None
        draft = schedule.with_route(robot.number, found)
        for other in (
            schedule.reservations.clashes(robot.number, draft.reservations) if over_reserves else ()
        ):
            route = draft.routes[other]
            if route.ending != "reserve" or not route.dwells:
                continue  # what is granted, which a robot that stands too near may overlap
            firm = draft.head(other, route.dwells[-1].sample)
            rest = yield from fleet[other].journey(draft).extend(firm, ())
            if rest is None:
                break
            draft = draft.with_route(other, rest)
        else:
            return draft
    return None


def rerouted(
    schedule: Schedule, robot: Agent, count: int, fleet: Sequence[Agent]
) -> Resumable[Schedule | None]:
    """A draft with a new route through the robot's first stops, which keeps only its grant."""
    head = schedule.head(robot.number, schedule.routes[robot.number].granted)
    stops = (robot.stops or ())[len(head.stops) : count]
    return extended(schedule, robot, head, stops, fleet)


def with_obstacle(schedule: Schedule, number: int, standing: Route) -> Schedule:
    """A draft in which a robot stands somewhere unforeseen. Nobody is granted to go there, and
    where it is too near to another already, both may still move away."""
    draft = schedule.with_route(number, standing)
    own = standing.full_shapes()
    for other, route in enumerate(schedule.routes):
        depths = -gaps(route.full_shapes(route.at, route.granted + 1), own)
        overlaps = (depths > 0).any(axis=1)
        if other == number or not overlaps.any():
            continue
        clear = min(max(1, int(overlaps.argmax()) - 1), len(depths) - 1)  # at least its next step
        head, depths = draft.head(other, route.at + clear), depths[: clear + 1] + 1e-3
        head.shrink(depths.max(axis=1))
        standing.shrink(depths.max(axis=0))
        draft = draft.with_route(other, head)
    return draft


def untangled(
    draft: Schedule, standing: Sequence[int], fleet: Sequence[Agent]
) -> Resumable[Schedule]:
    """Routes that run into the standing robots go round them, or else end where they are granted,
    and so do those that then run into these."""
    in_the_way = set().union(
        *(draft.reservations.clashes(number, draft.reservations) for number in standing)
    )
    for number in sorted(in_the_way - draft.unordered):
        count = len(draft.routes[number].stops)
        draft = (yield from rerouted(draft, fleet[number], count, fleet)) or draft
    schedule = draft.ordered()
    working = [robot.number for robot in fleet if not robot.is_disabled]
    while stuck := [number for number in working if schedule.end(number) == math.inf]:
        for number in stuck:
            head = schedule.head(number, schedule.routes[number].granted)
            schedule = schedule.with_route(number, head)
        schedule = schedule.ordered()
    return schedule


def _with_way_made(
    schedule: Schedule,
    robot: Agent,
    fleet: Sequence[Agent],
    head: Route,
    stops: Sequence[StopRequest],
) -> Resumable[Schedule | None]:
    """Those whose routes end on the robot's quickest way go aside, the outermost first."""
    way = yield from _quickest(schedule, robot, head, stops)
    is_near = gaps(np.array([route.samples[-1] for route in schedule.routes]), way).min(axis=1) < 0
    waiting = [
        other
        for other in fleet
        if is_near[other.number] and other is not robot and not other.is_disabled
    ]
    draft, has_moved = schedule, True
    while waiting and has_moved:
        has_moved = False
        for other in list(waiting):
            if aside := (yield from _aside(draft, other, way)):
                draft, has_moved = draft.with_route(other.number, aside), True
                waiting.remove(other)
    if draft is schedule:
        return None
    found = yield from robot.journey(draft).extend(head, stops)
    return draft.with_route(robot.number, found).ordered() if found else None


def _aside(schedule: Schedule, robot: Agent, way: Floats) -> Resumable[Route | None]:
    planner, route = robot.planner, schedule.routes[robot.number]
    aside = planner.to_nodes(planner.clear_of(way, _CLEAR_OF))
    head = schedule.head(robot.number, route.stops[-1].sample if route.stops else route.granted)
    found = yield from robot.journey(schedule).extend(head, (), aside)
    return found and replace(found, hoped_end=math.inf)


def _quickest(
    schedule: Schedule, robot: Agent, head: Route, stops: Sequence[StopRequest]
) -> Resumable[Floats]:
    """The samples of its way through the stops and home, were nobody about."""
    alone = Schedule.of([head], schedule.largest, schedule.zones, schedule.now).reservations
    planner, samples = robot.planner, head.samples[-1:]
    for place in (*(stop.position for stop in stops), robot.home):
        origin, destination = Stance.at(samples[-1]), planner.to_point(place)
        if leg := (yield from planner.leg(alone, 0, origin, 0.0, destination, is_rough=True)):
            samples = np.vstack([samples, leg.samples])
    return samples
