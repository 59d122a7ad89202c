"""What the fleet manager needs of a robot, and the two drivers that steer along the path."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from types import MappingProxyType
from typing import Literal, NamedTuple

from fleet_design.drivers.follower import (
    LEAD,
    ROTOR_LAG,
    WHEEL_LAG,
    SpeedLimit,
    Track,
    lead_point,
    steer_rotors,
    steer_wheels,
)
from fleet_design.drivers.guidance import PRECISION, Guide
from fleet_design.drivers.kinematics import Pose, Position, Velocity
from fleet_design.model import Point, RobotType
from fleet_design.model.work import Parameters
from fleet_design.vehicle import Motion, vehicle_of

_ON_THE_GROUND = 0.4  # metres
_ASTRAY = 2.0  # metres from its setpoint at which an aircraft must be flown by someone else


class Sample(NamedTuple):
    """One report of where a robot is."""

    pose: Pose
    speed: float = 0.0


class Job(NamedTuple):
    """What a robot does while it stands at a stop.

    `dock` is done once charging has begun, and `undock` once the robot is free to drive.
    """

    kind: Literal["pickup", "task", "dock", "undock"]
    subject: str  # the id of the task, which is also that of its load; or of the charger
    place: Point  # where the robot was sent for it
    action: str = ""  # as the mission names it; empty for `dock` and `undock`
    parameters: Parameters = MappingProxyType({})
    seconds: float = 0.0  # that the plan allows for it
    attempt: int = 1


class Outcome(NamedTuple):
    """How a leg or a job ended.

    A leg has `arrived`, or its end is `unreachable` for this robot. A job is `done`, is worth a
    `retry`, or is `impossible` for this robot. After `failed`, the robot is out of use.
    """

    kind: Literal["arrived", "unreachable", "done", "retry", "impossible", "failed"]
    cause: str = ""


class Driver(ABC):
    """Has one robot drive one leg, or do one job, at a time. No method blocks.

    At each control step, the fleet manager calls one of `step`, `work` and `stop`.
    """

    stall_hint = ""  # what to check when the robot does not move
    expects_poses = True  # at all times, so that a lack of them means trouble
    handles_every_stop = False  # it gets a job, without an action, also where others only wait
    # What traffic allows for, in metres:
    lead = 0.0  # granted ahead beyond its braking distance, so that it needs fewer orders
    precision = 0.08  # by which it may come to rest short of a point
    astray = 0.6  # off its way, at which it gets a new one

    def __init__(self) -> None:
        self.sample: Sample | None = None  # a new object for each report
        self.charge: float | None = None  # the share of the battery left, if the robot tells
        self.is_cruising = True  # the last command asked for all the speed that is allowed
        self.recovery = ""  # what it is getting over; meanwhile no stall or time-out counts
        self.fault = ""  # why the robot is out of use for good, whatever it was doing
        self.loads: frozenset[str] | None = None  # the ids of those on board, if the robot tells

    @property
    def route(self) -> list[Position]:
        """The points ahead, if this driver keeps to them."""
        return []

    @property
    @abstractmethod
    def seconds_left(self) -> float:
        """Of the leg under way, at the catalogue's speed."""

    @property
    def is_stopping(self) -> bool:
        """Whether it may still move after `stop`. Until then it gets no new leg or job."""
        return False

    def missing(self) -> str | None:
        """What the robot still lacks to be driven, or None."""
        return None if self.sample else "no pose yet"

    @abstractmethod
    def go(self, points: list[Position], limit: SpeedLimit, reverses: Sequence[bool] = ()) -> None:
        """Take this way, which begins about where the robot is, in place of any other.

        It does not move before `step` lets it. If the robot is under way, the new way begins with
        all that it has been allowed of the old one. `reverses` marks the lines to back along.
        """

    @abstractmethod
    def step(self, now: float, clear: float) -> Outcome | None:
        """A control step of a leg. The robot may go `clear` metres on from its last sample.

        That limit, as a point of the way, only moves ahead, unless the mission is paused.
        """

    @abstractmethod
    def stop(self) -> None:
        """Drop the leg or the job, and stand still. A robot that is charging goes on with that."""

    def begin(self, job: Job) -> None:  # noqa: B027
        """Start a job. The robot is at its stop."""

    def work(self, now: float, job: Job) -> Outcome | None:
        """A control step of the job that was begun. By default, it charges by standing there."""
        self.stop()
        if job.action:
            return Outcome("impossible", f"its driver cannot do the action {job.action!r}")
        return Outcome("done")

    def pause(self) -> None:  # noqa: B027
        """Halt, but keep the leg or job. Until `resume`, `step` is called with a `clear` of 0."""

    def resume(self) -> None:  # noqa: B027
        """Go on after `pause`."""


class _TrackDriver(Driver):
    def __init__(self, motion: Motion, lag: float) -> None:
        super().__init__()
        self._motion, self._lag = motion, lag
        self._track: Track | None = None

    @property
    def route(self) -> list[Position]:
        return self._track.ahead if self._track else []

    @property
    def seconds_left(self) -> float:
        return self._track.seconds_left if self._track else 0.0

    def go(self, points: list[Position], limit: SpeedLimit, reverses: Sequence[bool] = ()) -> None:
        kind = Guide if self._motion.halts_to_turn else Track
        self._track = kind(points, limit, self._motion, self._lag, reverses)

    def _has_touched_down(self) -> bool:
        """The ground is rarely at exactly zero, so a descent also ends where it stops."""
        assert self.sample is not None and self._track is not None
        pose, speed = self.sample
        ahead = self._track.ahead
        return len(ahead) == 1 and ahead[0][2] == 0 and pose.z < _ON_THE_GROUND and speed < 0.02


class VelocityDriver(_TrackDriver):
    """Our own path follower, for a differential drive or a multirotor."""

    def __init__(
        self, send: Callable[[Velocity], None], kind: RobotType, lag: float | None = None
    ) -> None:
        super().__init__(
            vehicle_of(kind).motion, lag or (ROTOR_LAG if kind.is_aerial else WHEEL_LAG)
        )
        self._send, self._aerial = send, kind.is_aerial
        self._slow_at = -math.inf  # when it last asked for less than full speed
        if self._motion.halts_to_turn:
            self.precision = PRECISION

    def step(self, now: float, clear: float) -> Outcome | None:
        assert self.sample is not None and self._track is not None
        if isinstance(self._track, Guide):
            command = self._track.steer(*self.sample, clear)
        else:
            command = (steer_rotors if self._aerial else steer_wheels)(
                self._track, *self.sample, clear
            )
        self._send(command)
        self.is_cruising = self._track.is_full_speed(command.speed)
        if self._motion.is_rated:  # while it gathers speed, it is not slow
            if not self.is_cruising or self.sample.speed == 0:
                self._slow_at = now
            self.is_cruising &= now > self._slow_at + command.speed / self._motion.acceleration
        if self._track.is_done or (self._aerial and self._has_touched_down()):
            return Outcome("arrived")
        return None

    def stop(self) -> None:
        self._track = None
        self._send(Velocity())


class SetpointDriver(_TrackDriver):
    """Position setpoints for an autopilot. The stream never pauses, or it would leave offboard."""

    stall_hint = "is it armed, and in offboard or guided mode?"

    def __init__(self, send: Callable[[Pose], None], kind: RobotType) -> None:
        super().__init__(vehicle_of(kind).motion, ROTOR_LAG)
        self._send = send
        self._setpoint: Pose | None = None

    def step(self, now: float, clear: float) -> Outcome | None:
        assert self.sample is not None and self._track is not None
        pose = self.sample.pose
        point = lead_point(self._track, pose, clear)
        if point is None or self._has_touched_down():
            point, self._track = self._track.end, None
        else:
            self.is_cruising = self._track.is_full_speed(math.dist(point, pose.position) / LEAD)
        self._setpoint = Pose(*point, (self._setpoint or pose).yaw)
        self._send(self._setpoint)
        return None if self._track else Outcome("arrived")

    def stop(self) -> None:
        """In flight, it holds the last setpoint: on the track, about a stopping distance ahead."""
        self._track = None
        if self.sample is None:
            return
        pose, speed = self.sample
        if self._setpoint is None or math.dist(self._setpoint[:3], pose[:3]) > _ASTRAY + 2 * speed:
            self._setpoint = pose
        if pose.z < _ON_THE_GROUND:  # so that arming it later does not make it jump
            self._setpoint = pose._replace(z=min(pose.z, 0.0))
        self._send(self._setpoint)
