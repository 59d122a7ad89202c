"""Nav2's navigator, sent along one leg as far as traffic allows.

The goal is the end of what is cleared. As that moves on, a new goal preempts the last one, which
does not stop the robot. A vehicle that turns on the spot is sent to one corner at a time.
"""

import logging
import math
from collections.abc import Callable
from typing import Any

from action_msgs.msg import GoalStatus
from geometry_msgs.msg import PoseStamped
from nav2_msgs.action import NavigateThroughPoses, NavigateToPose

from fleet_design.drivers.driver import Outcome
from fleet_design.drivers.kinematics import Pose, Position
from fleet_design.ros.drivers.action import Action, Goal
from fleet_design.ros.drivers.leg import Leg
from fleet_design.ros.drivers.link import Link
from fleet_design.ros.drivers.nav2_errors import Ending, ending_of
from fleet_design.ros.robot_topics import RobotTopics

_log = logging.getLogger(__name__)

PRECISION = 0.35  # metres: Nav2's default goal tolerance of 0.25, and what localisation adds
_RETRY_DELAY = 2.0  # seconds for an obstacle to pass, or for Nav2 to come up
_STRIDE = 1.0  # metres that a goal under way is moved on at least, as each costs Nav2 a new path
_LEAST_MOVE = 0.05  # metres, likewise for one that is over
# Nav2's default tree drops a pose only if it is within 0.7 m at one of its checks, 3 s apart, and
# otherwise turns back for it. So we drop each one this many metres before it is passed.
_PASSING = 0.5
_HEADWAY = 0.5  # metres in _SLUGGISH seconds, under which Nav2's progress checker steps in
_SLUGGISH = 10.0
_QUIET = 0.5  # seconds of silence before DDS is asked for the server, as asking is slow
_RECOVERIES = 180.0  # seconds; those of Nav2's default tree end after about 140


class Navigator:
    """`stamp` gives a pose on the map as one in the robot's own frame."""

    def __init__(
        self, topics: RobotTopics, link: Link, stamp: Callable[[Pose], PoseStamped]
    ) -> None:
        self.actions = [Action(topics, NavigateToPose, "navigate_to_pose")]  # the best first
        if link.through_poses:
            self.actions.insert(0, Action(topics, NavigateThroughPoses, "navigate_through_poses"))
        self.action = self.actions[0]
        self.leg: Leg | None = None
        self.has_news = False  # set it at each feedback
        self.recovery = ""
        self._link, self._stamp = link, stamp
        self._goal: Goal | None = None
        self._places: list[float] = []  # of the last goal's poses, along the leg
        self._preempted: Goal | None = None  # by the last goal
        self._retries_left = 0
        self._send_at = self._heard_at = 0.0
        self._headway = 0.0, 0.0  # where and when it last made some

    @property
    def keeps_to_the_way(self) -> bool:
        return self.action.type is NavigateThroughPoses

    def choose_action(self) -> None:
        """Take the best that the robot has."""
        if self._goal is None and not self.action.is_stopping:
            self.action = next((each for each in self.actions if each.is_ready), self.actions[0])

    def go(self, leg: Leg) -> None:
        """A goal that is under way lasts until the next `step` preempts or cancels it."""
        self._places, self.recovery = [], ""
        self.leg, self._retries_left, self._send_at = leg, self._link.retries, -math.inf

    def halt(self) -> None:
        """Keep the leg: the next `step` that clears some of it sends a new goal."""
        self.action.cancel()
        self._goal, self._places, self.recovery = None, [], ""

    def stop(self) -> None:
        self.halt()
        self.leg = None

    def step(self, now: float, position: Position | None, clear: float) -> Outcome | None:
        leg = self.leg
        assert leg is not None
        if position is not None:
            leg.advance(position, self._places[-1] if self._places else leg.progress + _STRIDE)
        if self._goal and (outcome := self._follow(self._goal, leg, now)):
            return outcome
        limit = min(leg.next_halt, leg.progress + clear)
        if leg.next_halt - limit < _LEAST_MOVE:
            limit = leg.next_halt
        corners = leg.corners(leg.progress + _PASSING, limit) if self.keeps_to_the_way else []
        if now >= self._send_at and not self.action.is_stopping and self._is_news(leg, limit):
            self._send([*corners, max([limit, *self._places[-1:]])], leg, now)
        elif self._goal and not self._places:
            self.halt()
        return None

    def _is_news(self, leg: Leg, limit: float) -> bool:
        """Whether a goal that ends at `limit` should be sent."""
        if not self._places:
            return limit == leg.next_halt or limit > leg.progress + _LEAST_MOVE
        *corners, sent = self._places
        if self._goal is None:
            return limit > sent + _LEAST_MOVE or sent < limit == leg.next_halt
        if not self._goal.is_answered:
            return False
        has_passed_one = bool(corners) and corners[0] <= leg.progress + _PASSING
        return has_passed_one or limit > sent + _STRIDE or sent < limit == leg.next_halt

    def _send(self, places: list[float], leg: Leg, now: float) -> None:
        poses = [self._stamp(leg.pose_at(place)) for place in places]
        request: Any = self.action.type.Goal()
        if not self.keeps_to_the_way:
            request.pose = poses[-1]
        elif isinstance(request.poses, list):
            request.poses = poses
        else:  # from Kilted on, a nav_msgs/Goals
            request.poses.header, request.poses.goals = poses[0].header, poses
        self._preempted = self._goal
        if not self._preempted:
            self._heard_at = now
        if not (self._preempted and self._places):
            self._headway = leg.progress, now
        self._goal, self._places = self.action.send(request), places

    def _follow(self, goal: Goal, leg: Leg, now: float) -> Outcome | None:
        if self.has_news:
            self.has_news, self._heard_at = False, now
        self._watch_headway(leg, now)
        if self._preempted and self._preempted.status == GoalStatus.STATUS_CANCELED:
            goal = self._preempted  # our next goal must not undo an operator's cancel
        if (ending := ending_of(goal) or self._loss(goal, now)) is None:
            return None
        self._goal = None
        if ending.kind == "arrived":
            self.recovery = ""
            # It may finish the path to a preempted goal before it has planned one to the new goal.
            if self._preempted and self._places and self._places[-1] - leg.progress > PRECISION:
                self._places = []
            if self._places[-1:] == [leg.length]:
                return Outcome("arrived")
            if self._places[-1:] == [leg.next_halt]:
                leg.pass_halt()
            return None
        if ending.is_worth_retrying and self._retries_left:
            _log.warning("%s: %s; trying again", self.action.name, ending.cause)
            self._retries_left -= 1
            self._places, self._send_at = [], now + _RETRY_DELAY
            return None
        return Outcome(ending.kind, ending.cause)

    def _watch_headway(self, leg: Leg, now: float) -> None:
        """A blocked robot is left to Nav2 until that gives up, which takes minutes."""
        if leg.progress > self._headway[0] + _HEADWAY:
            self._headway, self.recovery = (leg.progress, now), ""
        standing = now - self._headway[1]
        if standing > min(_SLUGGISH, self._link.stall_timeout / 2):
            self.recovery = "Nav2 is recovering" if standing < _RECOVERIES else ""

    def _loss(self, goal: Goal, now: float) -> Ending | None:
        """DDS takes many seconds to notice a killed server, so silence counts as well."""
        if now - self._heard_at > _QUIET and not self.action.is_ready:
            return Ending("failed", f"Nav2 has vanished: {self.action.name} is gone")
        if now - self._heard_at > self._link.timeout:
            lack = "feedback" if goal.is_answered else "answer"
            return Ending("failed", f"Nav2 has vanished: no {lack} for {self._link.timeout:g} s")
        return None
