"""Better routes for the robots that traffic delays most, a few at a time (Li et al. 2021)."""

import math
from collections.abc import Sequence

from fleet_design.traffic.agent import Agent
from fleet_design.traffic.rerouting import rerouted
from fleet_design.traffic.routing.effort import Resumable
from fleet_design.traffic.timing.schedule import Schedule

_SLIGHT = 4.0  # seconds of delay, much of it corners, that are not worth a search
_PRESSED = 40.0  # seconds before a deadline from which a delay counts double,
_BUFFER = 6.0  # and from which it counts as lateness, since forecasts err
_LATE = 20.0  # what a second of that counts for
_HOMEWARD = 0.5  # and a second on the way home
_WORTH_IT = 1.5  # seconds that a change must gain, since it may make a robot turn round
_REST = 3.0  # seconds between two attempts for one robot, doubled after each two that fail
_MOST_DISPLACED = 3
_MOVING_OFF = 3.0  # seconds that a displaced robot is left to get out of the way


def next_attempt(schedule: Schedule, fleet: Sequence[Agent]) -> Resumable[list[Agent] | None]:
    """A delayed robot to route anew: round all others or, every other time if it is pressed,
    ahead of those in its way, who then follow it in the list."""
    if (robot := _most_delayed(schedule, fleet)) is None:
        return None
    robot.attempts += 1
    robot.review_at = schedule.now + _REST * 2 ** min(robot.attempts // 2, 4)
    stops = zip(robot.stops or (), schedule.starts(robot.number), strict=False)
    if robot.attempts % 2 and any(stop.deadline - start < _PRESSED for stop, start in stops):
        return [robot, *(yield from _rivals(schedule, robot, fleet))]
    return [robot]


def improved(
    schedule: Schedule, robots: Sequence[Agent], fleet: Sequence[Agent]
) -> Resumable[Schedule | None]:
    """With the robots routed anew in this order, if the whole fleet gains by it."""
    if any(schedule.routes[robot.number].ending == "anywhere" for robot in robots):
        return None
    draft = _without(schedule, robots[1:])
    for robot in robots:
        count = len(schedule.routes[robot.number].stops)
        if not (found := (yield from rerouted(draft, robot, count, fleet))):
            return None
        draft = found
    trial = draft.ordered()
    if _total(trial) > _total(schedule) - _WORTH_IT:
        return None
    robots[0].attempts, robots[0].review_at = 0, schedule.now + _REST
    return trial


def _most_delayed(schedule: Schedule, fleet: Sequence[Agent]) -> Agent | None:
    """The robot with the most to gain, of those that have not been tried lately."""
    worst, most = None, _SLIGHT
    for robot in fleet:
        route = schedule.routes[robot.number]
        if schedule.now < robot.review_at or route.ending == "anywhere":
            continue
        delay = 0.0
        for dwell, start in zip(route.stops, schedule.starts(robot.number), strict=True):
            if dwell.stop and dwell.sample > route.granted:
                delay += _cost(start, dwell.stop.deadline) - _cost(dwell.time, dwell.stop.deadline)
        if not route.stops and route.granted < route.last:
            delay = _HOMEWARD * (schedule.end(robot.number) - route.hoped_end)
        if delay > most:
            worst, most = robot, delay
    return worst


def _rivals(schedule: Schedule, robot: Agent, fleet: Sequence[Agent]) -> Resumable[list[Agent]]:
    """The first robots that it would meet if it had the right of way, the most pressed first."""
    routes = schedule.routes
    movable = [
        other
        for other in fleet
        if other is not robot
        and routes[other.number].ending != "anywhere"
        and routes[other.number].granted < routes[other.number].last
    ]
    draft = _without(schedule, movable)
    head = schedule.head(robot.number, routes[robot.number].granted)
    stops = (robot.stops or ())[len(head.stops) : len(routes[robot.number].stops)]
    if (ideal := (yield from robot.journey(draft).extend(head, stops))) is None:
        return []
    met = schedule.firm_reservations.clashes(
        robot.number, draft.with_route(robot.number, ideal).firm_reservations
    )
    rivals = [fleet[number] for number in met if fleet[number] in movable][:_MOST_DISPLACED]
    return sorted(rivals, key=lambda other: other.stops[0].deadline if other.stops else math.inf)


def _without(schedule: Schedule, robots: Sequence[Agent]) -> Schedule:
    """A draft in which some robots vanish soon after the end of what they are granted."""
    for robot in robots:
        head = schedule.head(robot.number, schedule.routes[robot.number].granted)
        head.vacated_at = schedule.free_at(head) + _MOVING_OFF
        schedule = schedule.with_route(robot.number, head)
    return schedule


def _total(schedule: Schedule) -> float:
    total = 0.0
    for number, route in enumerate(schedule.routes):
        stops = [dwell.stop for dwell in route.dwells if dwell.stop]
        for stop, start in zip(stops, schedule.starts(number), strict=True):
            total += _cost(start, stop.deadline)
        total += 0.0 if stops or route.is_disabled else _HOMEWARD * schedule.end(number)
    return total


def _cost(start: float, deadline: float) -> float:
    slack = deadline - start
    return start + max(0.0, _PRESSED - slack) + _LATE * max(0.0, _BUFFER - slack)
