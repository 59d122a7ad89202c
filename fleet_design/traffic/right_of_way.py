"""Who goes first where routes meet.

1. Where two lanes cross or merge, the robot that gets there first goes, and the other stops short.
2. A robot that is in another's lane already goes first.
3. Where each is in the other's lane, the one that is nearer to a lay-by waits there.
4. A robot goes round one that stands, when that is quicker than waiting.

UAVs have a level each, so they meet only in a climb or a descent, and they only ever wait.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

from fleet_design.model import Mission, RobotType
from fleet_design.traffic import polyline
from fleet_design.traffic.floor import Floor
from fleet_design.traffic.manoeuvres import go_round, step_aside
from fleet_design.traffic.polyline import Point3
from fleet_design.traffic.road_user import Mover, RoadUser
from fleet_design.traffic.spacing import GAP, LEAST_GAP
from fleet_design.traffic.watchdog import Watchdog, queue_ahead

_HELD_UP = 2.0  # seconds at rest, after which others no longer count on a robot to move on
_RETRY = 2.0  # seconds between a robot's searches for a way out


@dataclass(frozen=True)
class Advice:
    """What a robot must do to keep clear of the others."""

    clear: float = math.inf  # metres along its route within which it must be able to stop
    route: list[Point3] | None = None  # new points ahead, in place of the old, to the same stop
    waiting_for: str | None = None
    stuck: str | None = None  # why waiting will not help


class RightOfWay:
    """The rule for a fleet whose robots can all brake at `braking` m/s²."""

    def __init__(self, mission: Mission, types: Mapping[str, RobotType], braking: float) -> None:
        self._fleet = {
            name: RoadUser(
                name, Floor.of(mission, each), each.speed, braking, is_aerial=each.is_aerial
            )
            for name, each in types.items()
        }
        for robot in self._fleet.values():
            # Far enough for two robots that meet head-on both to stop.
            robot.lookahead = max(
                2 * (other.braking_distance(other.top_speed) + other.radius + GAP)
                for other in self._fleet.values()
                if other.is_aerial == robot.is_aerial
            )
        self._watchdogs = {name: Watchdog(robot) for name, robot in self._fleet.items()}
        self._robots: list[RoadUser] = []
        self._first: dict[tuple[RoadUser, RoadUser], RoadUser] = {}
        self._now = 0.0

    def update(self, now: float, movers: Mapping[str, Mover]) -> dict[str, Advice]:
        """Advice for each robot whose position is known. Call it at every control step."""
        self._now = now
        self._robots = [robot for name, robot in self._fleet.items() if name in movers]
        for robot in self._robots:
            robot.observe(now, movers[robot.name])
        for robot in self._robots:
            self._release(robot)
        self._settle()
        if any(self._unblock(robot) for robot in self._robots):  # one manoeuvre at a step
            self._settle()
        return {robot.name: self._advice(robot) for robot in self._robots}

    def _advice(self, robot: RoadUser) -> Advice:
        is_slowed = robot.clear < robot.braking_distance(robot.top_speed)
        return Advice(
            robot.clear,
            robot.route[1:] if robot.is_rerouted else None,
            robot.waiting_for.name if robot.waiting_for and is_slowed else None,
            self._watchdogs[robot.name].verdict(self._now),
        )

    def _release(self, robot: RoadUser) -> None:
        """Let a robot out of its lay-by when those that it made way for are past."""
        if robot.lay_by is None:
            return
        for name, meeting in list(robot.lay_by.passing.items()):
            other = self._fleet[name]
            gap = polyline.distance(meeting, other.course) - robot.radius - other.radius
            if gap > LEAST_GAP or len(other.course) == 1 or other not in self._robots:
                del robot.lay_by.passing[name]
        if not robot.lay_by.passing:
            robot.leave_lay_by()

    def _settle(self) -> None:
        """Work out how far each robot may go, and for whom it stops there."""
        runs: dict[RoadUser, list[tuple[float, RoadUser]]] = {robot: [] for robot in self._robots}
        firsts = {}
        for one, other in combinations(self._robots, 2):
            if (one.is_standing and other.is_standing) or not one.is_near(other):
                continue
            if _is_head_on(one, other):
                runs[one].append((0.0, other))
                runs[other].append((0.0, one))
            elif (first := self._goes_first(one, other)) is not None:
                firsts[one, other] = first
                second = other if first is one else one
                run = min(second.run_before(first, first.lane), _run_up_to(second, first))
                runs[second].append((run, first))
        self._first = firsts
        for robot, limits in runs.items():
            if robot.lay_by is not None and robot.lay_by.passing:
                passing = self._fleet[next(iter(robot.lay_by.passing))]
                limits.append((polyline.length(robot.course), passing))
            robot.clear, robot.waiting_for = min(
                [(math.inf, None), *limits], key=lambda limit: limit[0]
            )

    def _goes_first(self, one: RoadUser, other: RoadUser) -> RoadUser | None:
        """Rules 1 and 2. None if the lanes do not meet."""
        if _run_up_to(one, other) < math.inf:
            return other
        if _run_up_to(other, one) < math.inf:
            return one
        spare = one.run_before(other, other.lane) - one.braking_distance()
        other_spare = other.run_before(one, one.lane) - other.braking_distance()
        if spare == other_spare == math.inf:
            return None
        first = self._first.get((one, other))
        if first is None:
            return one if spare <= other_spare else other
        second = other if first is one else one
        return second if self._is_held_up(first) and first.waiting_for is not second else first

    def _unblock(self, robot: RoadUser) -> bool:
        """Rules 3 and 4. Whether a route has changed."""
        if robot.waiting_for is None or self._now < robot.next_search:
            return False
        for other in self._robots:
            if other is not robot and robot.is_near(other) and _is_head_on(robot, other):
                robot.next_search = other.next_search = self._now + _RETRY
                return self._make_way(robot, other)
        blocker = robot.waiting_for
        is_at_rest = blocker.is_standing or self._is_held_up(blocker)
        if not is_at_rest or _run_up_to(robot, blocker) == math.inf:
            return False
        robot.next_search = self._now + _RETRY
        queue = queue_ahead(robot)
        is_gridlock = robot in queue and all(map(self._is_held_up, queue))
        if is_gridlock and self._make_way(robot, blocker, only=blocker):
            return True
        return self._go_round(robot, blocker)

    def _make_way(self, one: RoadUser, other: RoadUser, only: RoadUser | None = None) -> bool:
        options = []
        for robot, comer in ((other, one), (one, other)):
            if robot.is_aerial or only not in (None, robot):
                continue
            # The lay-by must also suit those for whom either is making way already.
            names = {name for each in (robot, comer) if each.lay_by for name in each.lay_by.passing}
            others = [each for each in self._robots if each is not robot]
            passing = [each for each in others if each is comer or each.name in names]
            if (sidestep := step_aside(robot, passing, others)) is not None:
                options.append((robot, sidestep))
        if not options:
            return False
        # One that is backing out for another keeps going, or it would be sent to and fro.
        robot, sidestep = min(options, key=lambda pair: (bool(pair[0].lay_by), pair[1].walk))
        robot.reroute(sidestep.route, sidestep.lay_by)
        robot.next_search = self._now  # it may meet someone behind it at once
        return True

    def _go_round(self, robot: RoadUser, blocker: RoadUser) -> bool:
        if robot.is_aerial:
            return False
        if robot.lay_by is not None:  # any other lay-by will do
            passing = [self._fleet[name] for name in robot.lay_by.passing]
            others = [each for each in self._robots if each is not robot]
            if sidestep := step_aside(robot, [*passing, blocker], others):
                robot.reroute(sidestep.route, sidestep.lay_by)
            return sidestep is not None
        at_rest = [each for each in self._robots if each.is_standing or self._is_held_up(each)]
        route = go_round(robot, [each for each in at_rest if each is not robot])
        if route is None:
            return False
        delay = (polyline.length(route) - polyline.length(robot.route)) / robot.top_speed
        # With no word on how long the other stays, expect as long again as the wait so far.
        if delay > max(blocker.mover.stays, self._now - robot.still_since):
            return False
        robot.reroute(route)
        return True

    def _is_held_up(self, robot: RoadUser) -> bool:
        return robot.clear < GAP and self._now - robot.still_since > _HELD_UP


def _run_up_to(robot: RoadUser, other: RoadUser) -> float:
    """How far the robot may go before the other's body; infinite if that is not in its lane."""
    return math.inf if robot.is_standing else robot.run_before(other, [other.position])


def _is_head_on(one: RoadUser, other: RoadUser) -> bool:
    return _run_up_to(one, other) < math.inf and _run_up_to(other, one) < math.inf
