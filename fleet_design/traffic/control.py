"""Traffic control: routes that cannot deadlock, and how far each robot may go along its own."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from fleet_design.model import Mission
from fleet_design.traffic.agent import Agent
from fleet_design.traffic.planners import planners_for
from fleet_design.traffic.rerouting import with_obstacle
from fleet_design.traffic.searches import Searches
from fleet_design.traffic.terms import Grant, Handling, Observation, StopRequest
from fleet_design.traffic.timing.route import ARRIVE, SHAPE, Route, Stance
from fleet_design.traffic.timing.schedule import Schedule
from fleet_design.traffic.zones import zone_map
from fleet_design.travel import Fleet
from fleet_design.vehicle import vehicle_of
from fleet_design.vehicle.footprint import SHAPE_COLUMNS


class Traffic:
    """It has no clock and no drivers: call `update` at each control step."""

    def __init__(
        self,
        mission: Mission,
        fleet: Fleet,
        handling: Mapping[str, Handling] | None = None,
    ) -> None:
        kinds, spots = fleet.types, fleet.spots
        self._largest = max(
            (vehicle_of(each).footprint.reach for each in kinds.values()), default=1.0
        )
        self._planners, self._zones = planners_for(mission, fleet), zone_map(mission, fleet)
        self._fleet = [
            Agent(
                number,
                name,
                kind,
                self._planners[kind.name],
                (*spots[name].end, 0.0),
                (handling or {}).get(name, Handling()),
            )
            for number, (name, kind) in enumerate(kinds.items())
        ]
        self._by_name = {robot.name: robot for robot in self._fleet}
        self._schedule: Schedule | None = None
        self._obstacles: set[int] = set()  # the broken robots that the planners know of
        self._searches = Searches(self._fleet)

    def assign(self, name: str, stops: Sequence[StopRequest]) -> None:
        """Set a robot's itinerary, after which it goes home. It leaves a stop only when that is
        no longer its first."""
        robot = self._by_name[name]
        robot.take_stops(list(stops))
        if self._schedule:
            robot.keep_wanted_dwells(self._schedule.routes[robot.number])

    def disable(self, name: str) -> None:
        """The robot is an obstacle until it is given an itinerary again."""
        self._by_name[name].is_disabled = True

    def update(self, now: float, observations: Mapping[str, Observation]) -> dict[str, Grant]:
        if not self._fleet:
            return {}
        self._schedule = schedule = self._searches.step(self._observe(now, observations), now)
        fleet, held = self._fleet, set(self._searches.held)
        for robot in fleet:
            robot.is_held = robot in held
        return {
            robot.name: robot.clear(
                now, observations[robot.name].speed, route, limit, fleet[first].name
            )
            for robot, route, limit, first in zip(
                fleet, schedule.routes, *schedule.limits(), strict=True
            )
        }

    def _observe(self, now: float, observations: Mapping[str, Observation]) -> Schedule:
        """Take in where the robots are, and mend the schedule where that was not foreseen."""
        schedule, fleet = self._schedule, self._fleet
        if schedule is None:
            routes = [_standing(robot, observations[robot.name]) for robot in fleet]
            schedule, displaced = Schedule.of(routes, self._largest, self._zones, now), list(fleet)
        else:
            displaced = [
                robot
                for robot, route in zip(fleet, schedule.routes, strict=True)
                if not robot.observe(now, observations[robot.name], route)
            ]
        broken = {robot.number for robot in fleet if robot.is_disabled}
        halted = [fleet[number] for number in sorted(broken - self._obstacles)]
        if not displaced and broken == self._obstacles:
            return schedule
        draft = schedule.forecast(now)
        for robot in dict.fromkeys([*displaced, *halted]):
            route = _standing(robot, observations[robot.name])
            if robot not in displaced and robot.may_roll(observations[robot.name]):
                route = draft.head(robot.number, draft.routes[robot.number].granted)
                route.dwells, route.arrived_at, route.is_disabled = [], None, True
                route.samples[:, ARRIVE] = math.inf
            draft = with_obstacle(draft, robot.number, route)
        if broken or self._obstacles:
            self._avoid(draft, broken)
        if self._schedule is None:
            return self._searches.first_routes(draft.ordered())
        self._searches.go_round(draft, [robot.number for robot in (*displaced, *halted)])
        return draft.ordered()

    def _avoid(self, schedule: Schedule, broken: set[int]) -> None:
        shapes = [np.empty((0, SHAPE_COLUMNS)), *(schedule.timed[n][:, SHAPE] for n in broken)]
        for planner in self._planners.values():
            for each in {planner, planner.loaded}:
                each.avoid(np.vstack(shapes))
        self._obstacles = broken
        for robot, route in zip(self._fleet, schedule.routes, strict=True):
            robot.cut_off, robot.retry_at = "", -math.inf
            if route.ending == "refuge":
                route.ending = "anywhere"


def _standing(robot: Agent, observation: Observation) -> Route:
    return robot.planner.standing(Stance(robot.position(observation), observation.yaw))
