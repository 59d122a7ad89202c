"""Traffic control: routes that cannot deadlock, and how far each robot may go along its own."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from fleet_design.model import Mission, Plan
from fleet_design.traffic.berths import Berth
from fleet_design.traffic.improvement import improved, next_attempt
from fleet_design.traffic.navigators import navigators_for
from fleet_design.traffic.rerouting import routed, untangled, with_obstacle
from fleet_design.traffic.spacing import reach
from fleet_design.traffic.terms import Clearance, Goal, Handling, Motion
from fleet_design.traffic.timing.route import ARRIVE, BALL, Route
from fleet_design.traffic.timing.schedule import Schedule
from fleet_design.traffic.traveller import Traveller

_ROUTES_AT_ONCE = 1  # in one update, but for the first
_RETRY = 1.0  # seconds after a search that failed
_TRAPPED = 20.0  # seconds of failures beside a wreck: those behind it may be unable to back out
_REVIEW = 0.5  # seconds between two attempts to improve a route
_REVIEW_ALL = 5.0  # and in which a small fleet gets one for each robot


class Traffic:
    """It has no clock and no drivers: call `update` at each control step."""

    def __init__(
        self,
        mission: Mission,
        plan: Plan,
        berths: Mapping[str, Berth],
        handling: Mapping[str, Handling] | None = None,
    ) -> None:
        kinds = {robot.name: mission.robot_type(robot.type) for robot in plan.robots}
        self._largest = max(map(reach, kinds.values()), default=1.0)
        self._navigators = navigators_for(mission, plan, kinds, berths)
        self._fleet = [
            Traveller(
                number,
                name,
                kind,
                self._navigators[kind.name],
                (*berths[name].end, 0.0),
                (handling or {}).get(name, Handling()),
            )
            for number, (name, kind) in enumerate(kinds.items())
        ]
        self._by_name = {robot.name: robot for robot in self._fleet}
        self._schedule: Schedule | None = None
        self._obstacles: set[int] = set()  # the broken robots that the navigators know of
        self._attempt: list[Traveller] | None = None  # whom to route anew, in this order
        self._is_changed = False  # an itinerary, since the last forecast
        self._now = self._review_at = -math.inf

    def assign(self, name: str, goals: Sequence[Goal]) -> None:
        """Set a robot's itinerary, after which it goes home. It leaves a goal only when that is
        no longer its first."""
        robot = self._by_name[name]
        robot.take_goals(
            list(goals), self._schedule.routes[robot.number] if self._schedule else None
        )
        self._is_changed = True

    def break_down(self, name: str) -> None:
        """The robot is an obstacle until it is given an itinerary again."""
        self._by_name[name].is_broken = True

    def forecast(self, name: str) -> list[float]:
        """When the robot is expected to begin at each of its first few goals."""
        if self._schedule is None:
            return []
        if self._schedule.now < self._now or self._is_changed:
            self._schedule, self._is_changed = self._schedule.forecast(self._now), False
        return self._schedule.starts(self._by_name[name].number)

    def update(self, now: float, motions: Mapping[str, Motion]) -> dict[str, Clearance]:
        if not self._fleet:
            return {}
        self._now, is_first = now, self._schedule is None
        schedule = self._observe(self._schedule, motions)
        self._schedule = schedule = self._route(schedule, None if is_first else _ROUTES_AT_ONCE)
        fleet = self._fleet
        return {
            robot.name: robot.clear(now, motions[robot.name].speed, route, limit, fleet[first].name)
            for robot, route, limit, first in zip(
                fleet, schedule.routes, *schedule.limits(), strict=True
            )
        }

    def _observe(self, schedule: Schedule | None, motions: Mapping[str, Motion]) -> Schedule:
        """Take in where the robots are, and mend the schedule where that was not foreseen."""
        now, fleet = self._now, self._fleet
        if schedule is None:
            routes = [_standing(robot, motions[robot.name]) for robot in fleet]
            schedule, displaced = Schedule.of(routes, self._largest, now), list(fleet)
        else:
            displaced = [
                robot
                for robot, route in zip(fleet, schedule.routes, strict=True)
                if not robot.observe(now, motions[robot.name], route)
            ]
        broken = {robot.number for robot in fleet if robot.is_broken}
        halted = [fleet[number] for number in sorted(broken - self._obstacles)]
        if not displaced and broken == self._obstacles:
            return schedule
        draft = schedule.forecast(now)
        for robot in dict.fromkeys([*displaced, *halted]):
            route = _standing(robot, motions[robot.name])
            if robot not in displaced and robot.may_roll(motions[robot.name]):
                route = draft.head(robot.number, draft.routes[robot.number].granted)
                route.stops, route.arrived_at, route.is_wreck = [], None, True
                route.samples[:, ARRIVE] = math.inf
            draft = with_obstacle(draft, robot.number, route)
        if broken or self._obstacles:
            self._avoid(draft, broken)
        return untangled(draft, [robot.number for robot in (*displaced, *halted)], fleet)

    def _avoid(self, schedule: Schedule, broken: set[int]) -> None:
        balls = [np.empty((0, 4)), *(schedule.timed[number][:, BALL] for number in broken)]
        for navigator in self._navigators.values():
            navigator.avoid(np.vstack(balls))
        self._obstacles = broken
        for robot, route in zip(self._fleet, schedule.routes, strict=True):
            robot.cut_off, robot.retry_at = "", -math.inf
            if route.ending == "refuge":
                route.ending = "anywhere"

    def _route(self, schedule: Schedule, most: int | None) -> Schedule:
        """Route the robots that need it most or, if none does, improve a route."""
        now, fleet, routes = self._now, self._fleet, schedule.routes
        due = [r for r in fleet if now >= r.retry_at and r.needs_route(routes[r.number])]
        if due:
            schedule = schedule.forecast(now)
            due.sort(key=lambda robot: _urgency(robot, routes[robot.number]))
            for robot in due[:most]:
                schedule = self._routed(schedule, robot)
            for _ in fleet if most is None else ():
                if attempt := next_attempt(schedule, fleet):
                    schedule = improved(schedule, attempt, fleet) or schedule
        elif self._attempt:  # in a step of its own, to keep each short
            schedule, attempt, self._attempt = schedule.forecast(now), self._attempt, None
            schedule = improved(schedule, attempt, fleet) or schedule
        elif now >= self._review_at:
            self._review_at = now + max(_REVIEW, _REVIEW_ALL / len(fleet))
            schedule = schedule.forecast(now)
            self._attempt = next_attempt(schedule, fleet)
        return schedule

    def _routed(self, schedule: Schedule, robot: Traveller) -> Schedule:
        """With the route that the robot lacks, if there is one. Notes whether it is cut off."""
        has_way = robot.has_way(schedule.routes[robot.number])
        schedule = (has_way and routed(schedule, robot, self._fleet)) or schedule
        route = schedule.routes[robot.number]
        if robot.needs_route(route):
            robot.retry_at = self._now + _RETRY
        is_lost = robot.is_aimless(route) and bool(self._obstacles)
        robot.lost_since = min(robot.lost_since, self._now) if is_lost else math.inf
        names = " or ".join(self._fleet[number].name for number in sorted(self._obstacles))
        why = f"there is no way past {names}" if names else "there is no way from where it stands"
        robot.cut_off = "" if has_way and self._now < robot.lost_since + _TRAPPED else why
        return schedule


def _standing(robot: Traveller, motion: Motion) -> Route:
    point, roadmap = robot.position(motion), robot.navigator.roadmap
    point = roadmap.standing_place(point) if roadmap.keeps_to_edges else point
    return Route.standing(point, robot.navigator.radius)


def _urgency(robot: Traveller, route: Route) -> tuple[float, ...]:
    """First those that have nowhere to go. One that has failed lets the others try."""
    return bool(route.goals), robot.retry_at, robot.goals[0].deadline if robot.goals else math.inf
