"""A robot that runs Nav2."""

import logging
import math
import time
from collections.abc import Sequence
from functools import partial

from rclpy.node import Node
from rclpy.serialization import deserialize_message

from fleet_design.drivers.driver import Job, Outcome
from fleet_design.drivers.follower import SpeedLimit
from fleet_design.drivers.kinematics import Position
from fleet_design.ros.drivers.action import Action
from fleet_design.ros.drivers.docking import Docking
from fleet_design.ros.drivers.leg import Leg
from fleet_design.ros.drivers.link import Link, RosDriver
from fleet_design.ros.drivers.nav2_state import Lifecycle, Transforms
from fleet_design.ros.drivers.navigator import PRECISION, Navigator
from fleet_design.vehicle import Motion

_log = logging.getLogger(__name__)

_PATIENCE = 5.0  # wall seconds to wait, once Nav2 is active, for what it can be driven without
# It takes up to 3 s to plan for a new goal, and slows about 2 s before the last one.
_LEAD_TIME, _LEAST_LEAD = 5.0, 6.0  # seconds; metres
_REACTION = 0.5  # seconds until a new speed limit shows in the robot's motion


class Nav2Driver(RosDriver):
    """Its pose comes from its transforms or, where those do not give one, from goals' feedback."""

    expects_poses = False  # there may be none between goals, and the navigator watches the rest
    precision = PRECISION
    astray = 1.5  # it makes its own paths, and swerves round what the map lacks

    def __init__(self, node: Node, link: Link, motion: Motion) -> None:
        super().__init__()
        self.connect(node, link)
        self.lead = max(_LEAST_LEAD, _LEAD_TIME * motion.speed)
        self._navigator = navigator = Navigator(self.topics, link, self.in_own_frame)
        self._lifecycle = Lifecycle(self.topics)
        self._transforms = Transforms(self.topics, link.frame_id, self.place)
        self._docking = Docking(self.topics, link.bays) if link.bays else None
        for action in navigator.actions:
            feedback = action.type.Impl.FeedbackMessage
            on_feedback = partial(self._on_feedback, feedback)
            self.topics.subscribe(
                feedback, f"{action.name}/_action/feedback", on_feedback, raw=True
            )
        self._limiter = None
        if link.has_speed_limits:
            from fleet_design.ros.drivers.nav2_speed import SpeedLimiter

            self._limiter = SpeedLimiter(self.topics, motion.speed)
        self._braking_distance = motion.stopping_distance(motion.speed, _REACTION)
        self._speed, self._halts_to_turn = 1.0, motion.halts_to_turn
        self._active_since: float | None = None
        self._is_paused = self._has_warned = False

    @property
    def seconds_left(self) -> float:
        leg = self._navigator.leg
        return (leg.length - leg.progress) / self._speed if leg else 0.0

    @property
    def route(self) -> list[Position]:
        if (leg := self._navigator.leg) is None:
            return []
        places = *leg.corners(leg.progress, leg.length), leg.length
        return [leg.pose_at(place).position for place in places]

    @property
    def actions(self) -> list[Action]:
        docking = [self._docking.dock, self._docking.undock] if self._docking else []
        return [*self._navigator.actions, *docking, *super().actions]

    def listen(self) -> None:
        super().listen()
        self._transforms.report()

    def missing(self) -> str | None:
        self._navigator.choose_action()
        if lack := self._navigator.action.missing():
            return f"{lack}: is Nav2 running there?"
        if lack := self._lifecycle.missing():
            return lack
        docking = self._docking if self.link.has_charges else None
        if docking and (lack := docking.dock.missing() or docking.undock.missing()):
            return f"{lack}: set `docking` to false if it charges by standing at a charger"
        return self._missing_way() or self._missing_transform() or self.missing_worker()

    def go(self, points: list[Position], limit: SpeedLimit, reverses: Sequence[bool] = ()) -> None:
        heading = self.sample.pose.yaw if self.sample else 0.0
        self._navigator.go(Leg(points, heading, limit, halts_to_turn=self._halts_to_turn))
        self._speed = limit(points[max(0, len(points) - 2)], points[-1])

    def step(self, now: float, clear: float) -> Outcome | None:
        if self._is_paused:
            return None
        outcome = self._navigator.step(now, self.sample and self.sample.pose.position, clear)
        self.recovery = self._navigator.recovery
        if self._limiter and (leg := self._navigator.leg):
            self._limiter.limit(leg.speed_limit(self._braking_distance))
        return outcome

    def stand(self) -> None:
        self._navigator.stop()
        self.recovery = ""
        if self._limiter and not self._navigator.action.is_stopping:
            self._limiter.limit(math.inf)

    def stop(self) -> None:
        super().stop()
        if self._docking:
            self._docking.cancel()

    def work(self, now: float, job: Job) -> Outcome | None:
        if job.action or not self._docking:
            return super().work(now, job)
        return None if self._is_paused else self._docking.step(job)

    def pause(self) -> None:
        self._is_paused = True
        self._navigator.halt()
        if self._docking:
            self._docking.cancel()

    def resume(self) -> None:
        self._is_paused = False

    def _missing_way(self) -> str | None:
        """A navigator that cannot go through poses is sent to one pose at a time."""
        best = self._navigator.actions[0]
        if self._navigator.action is best or self._has_warned:
            return None
        if self._is_patient():
            return best.missing()
        self._has_warned = True
        _log.warning(
            "There is no action server %s, so Nav2 takes its own way to each goal: it may leave "
            "the lanes, and the way that traffic has cleared",
            best.name,
        )
        return None

    def _missing_transform(self) -> str | None:
        """It can be driven without, but traffic then knows where it is only while it has a goal."""
        topic = self._transforms.topic
        if self._transforms.is_complete or not self.node.count_publishers(topic):
            return None
        lack = f"no transform from {self.link.frame_id} to base_link on {topic}"
        return lack if self._is_patient() else None

    def _is_patient(self) -> bool:
        self._active_since = self._active_since or time.monotonic()
        return time.monotonic() - self._active_since < _PATIENCE

    def _on_feedback(self, message_type: type, data: bytes) -> None:
        self._navigator.has_news = True
        if not self._transforms.is_complete:
            pose = deserialize_message(data, message_type).feedback.current_pose
            self.report(pose.header, pose.pose)
