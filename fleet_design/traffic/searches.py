"""Whose route is searched for next, and how much searching one control step does."""

import math
from collections.abc import Collection, Sequence
from functools import partial

from fleet_design.traffic.agent import Agent
from fleet_design.traffic.improvement import improved, next_attempt
from fleet_design.traffic.rerouting import routed, untangled
from fleet_design.traffic.route_search import RouteSearch
from fleet_design.traffic.routing.effort import Resumable, finished
from fleet_design.traffic.timing.route import Route
from fleet_design.traffic.timing.schedule import Schedule

_EFFORT = 5000  # in one step
# Robots wait for a search. So after this many steps, or this many searches in a row that events
# overtook, one that is needed is finished at once, and any other is given up.
_PATIENCE, _MOST_OVERTAKEN = 16, 3
_RETRY = 1.0  # seconds after a search that failed
_TRAPPED = (
    20.0  # seconds of failures beside a disabled robot: those behind it may be unable to back out
)
_REVIEW = 0.5  # seconds between two attempts to improve a route
_REVIEW_ALL = 5.0  # and in which a small fleet gets one for each robot


class Searches:
    """One at a time: ways round a new obstacle, then routes that are lacking, then better ones."""

    def __init__(self, fleet: Sequence[Agent]) -> None:
        self._fleet = fleet
        self._job: RouteSearch | None = None
        self._standing: list[int] = []  # robots that the others have yet to be routed round
        self._attempt: list[Agent] | None = None  # whom to route anew, in this order
        self._review_at = -math.inf
        self._overtaken = 0

    @property
    def held(self) -> Collection[Agent]:
        """The robots that may be granted no more for now."""
        return self._fleet if self._standing else self._job.held if self._job else ()

    def first_routes(self, schedule: Schedule) -> Schedule:
        """For all robots at once, as none drives yet."""
        fleet = self._fleet
        for robot in self._due(schedule, schedule.now):
            schedule = finished(self._routed(schedule, robot)) or schedule
        for _ in fleet:
            if attempt := finished(next_attempt(schedule, fleet)):
                schedule = finished(improved(schedule, attempt, fleet)) or schedule
        return schedule

    def go_round(self, draft: Schedule, standing: Sequence[int]) -> None:
        """Some robots stand where the draft's other routes did not expect them."""
        self._overtaken += self._job is not None
        self._standing = sorted({*self._standing, *standing})
        self._job = self._untangling(draft) if self._standing else None

    def step(self, schedule: Schedule, now: float) -> Schedule:
        effort = float(_EFFORT)
        while effort > _EFFORT / 2 and (job := self._job or self._next_job(schedule, now)):
            to_the_end = job.steps >= _PATIENCE or self._overtaken >= _MOST_OVERTAKEN
            if to_the_end and not job.is_needed:
                self._job, self._overtaken = None, 0
                continue
            self._job, effort = job, job.advance(effort, to_the_end=to_the_end)
            if not job.is_done:
                break
            self._job = None
            if (changed := job.applied_to(schedule)) is None:
                self._overtaken += 1
            elif self._standing:
                schedule, self._standing = changed, []
            else:
                schedule, self._overtaken = changed, 0
        return schedule

    def _next_job(self, schedule: Schedule, now: float) -> RouteSearch | None:
        fleet = self._fleet
        if self._standing:
            return self._untangling(schedule.forecast(now))
        if due := self._due(schedule, now)[:1]:
            return RouteSearch(
                partial(self._routed, robot=due[0]), schedule.forecast(now), fleet, due
            )
        if attempt := self._attempt:
            self._attempt, search = None, partial(improved, robots=attempt, fleet=fleet)
            return RouteSearch(search, schedule.forecast(now), fleet, attempt, is_needed=False)
        if now >= self._review_at:
            self._review_at = now + max(_REVIEW, _REVIEW_ALL / len(fleet))
            return RouteSearch(self._review, schedule.forecast(now), fleet, (), is_needed=False)
        return None

    def _untangling(self, draft: Schedule) -> RouteSearch:
        search = partial(untangled, standing=self._standing, fleet=self._fleet)
        return RouteSearch(search, draft, self._fleet, self._fleet)

    def _due(self, schedule: Schedule, now: float) -> list[Agent]:
        routes = schedule.routes
        due = [r for r in self._fleet if now >= r.retry_at and r.needs_route(routes[r.number])]
        return sorted(due, key=lambda robot: _urgency(robot, routes[robot.number]))

    def _review(self, schedule: Schedule) -> Resumable[None]:
        self._attempt = yield from next_attempt(schedule, self._fleet)

    def _routed(self, schedule: Schedule, robot: Agent) -> Resumable[Schedule | None]:
        """With the route that the robot lacks, if there is one. Notes whether it is cut off."""
        now, stops = schedule.now, robot.stops
        has_way = robot.has_way(schedule.routes[robot.number])
        found = (yield from routed(schedule, robot, self._fleet)) if has_way else None
        if robot.stops is not stops:
            return found  # a failure says nothing of its new stops
        route = (found or schedule).routes[robot.number]
        if robot.needs_route(route):
            robot.retry_at = now + _RETRY
        disabled = " or ".join(other.name for other in self._fleet if other.is_disabled)
        is_lost = robot.is_aimless(route) and bool(disabled)
        robot.lost_since = min(robot.lost_since, now) if is_lost else math.inf
        why = (
            f"there is no way past {disabled}"
            if disabled
            else "there is no way from where it stands"
        )
        robot.cut_off = "" if has_way and now < robot.lost_since + _TRAPPED else why
        return found


def _urgency(robot: Agent, route: Route) -> tuple[float, ...]:
    """First those that have nowhere to go. One that has failed lets the others try."""
    return bool(route.stops), robot.retry_at, robot.stops[0].deadline if robot.stops else math.inf
