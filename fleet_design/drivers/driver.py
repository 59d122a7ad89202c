"""What mission control needs of a robot, and the two drivers that steer along the path."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Literal, NamedTuple

from fleet_design.drivers.follower import (
    LEAD,
    SpeedLimit,
    Track,
    lead_point,
    steer_rotors,
    steer_wheels,
)
from fleet_design.drivers.kinematics import Pose, Position, Velocity

_ON_THE_GROUND = 0.4  # metres
_ASTRAY = 2.0  # metres from its setpoint at which an aircraft must be flown by someone else


class Sample(NamedTuple):
    """One report of where a robot is."""

    pose: Pose
    speed: float = 0.0


class Outcome(NamedTuple):
    """How a leg ended: at its end, at a dead end for this robot, or with the robot out of use."""

    kind: Literal["arrived", "unreachable", "failed"]
    cause: str = ""


class Driver(ABC):
    """Moves one robot along one leg at a time. No method blocks."""

    stall_hint = ""  # what to check when the robot does not move
    expects_poses = True  # at all times, so that a lack of them means trouble

    def __init__(self) -> None:
        self.sample: Sample | None = None  # a new object for each report
        self.charge: float | None = None  # the share of the battery left, if the robot tells
        self.is_cruising = True  # the last command asked for all the speed that is allowed

    @property
    def route(self) -> list[Position]:
        """The points ahead, if this driver keeps to them and so can give way to others."""
        return []

    @property
    @abstractmethod
    def seconds_left(self) -> float:
        """Of the leg under way, at the catalogue's speed."""

    def missing(self) -> str | None:
        """What the robot still lacks to be driven, or None."""
        return None if self.sample else "no pose yet"

    @abstractmethod
    def go(self, points: list[Position], limit: SpeedLimit) -> None:
        """Take this way, which begins about where the robot is, in place of any other."""

    @abstractmethod
    def step(self, now: float, clear: float) -> Outcome | None:
        """Called at each control step of a leg. The way is free for `clear` metres."""

    @abstractmethod
    def stop(self) -> None:
        """Drop the leg and stand still. Called at each control step without a leg."""


class _TrackDriver(Driver):
    def __init__(self) -> None:
        super().__init__()
        self._track: Track | None = None

    @property
    def route(self) -> list[Position]:
        return self._track.ahead if self._track else []

    @property
    def seconds_left(self) -> float:
        return self._track.seconds_left if self._track else 0.0

    def go(self, points: list[Position], limit: SpeedLimit) -> None:
        self._track = Track(points, limit)

    def _has_touched_down(self) -> bool:
        """The ground is rarely at exactly zero, so a descent also ends where it stops."""
        assert self.sample is not None and self._track is not None
        pose, speed = self.sample
        ahead = self._track.ahead
        return len(ahead) == 1 and ahead[0][2] == 0 and pose.z < _ON_THE_GROUND and speed < 0.02


class VelocityDriver(_TrackDriver):
    """Our own path follower, for a differential drive or a multirotor."""

    def __init__(self, send: Callable[[Velocity], None], *, aerial: bool) -> None:
        super().__init__()
        self._send, self._aerial = send, aerial

    def step(self, now: float, clear: float) -> Outcome | None:
        assert self.sample is not None and self._track is not None
        steer = steer_rotors if self._aerial else steer_wheels
        command = steer(self._track, *self.sample, clear)
        self._send(command)
        self.is_cruising = self._track.is_full_speed(command.speed)
        if self._track.is_done or (self._aerial and self._has_touched_down()):
            return Outcome("arrived")
        return None

    def stop(self) -> None:
        self._track = None
        self._send(Velocity())


class SetpointDriver(_TrackDriver):
    """Position setpoints for an autopilot. The stream never pauses, or it would leave offboard."""

    stall_hint = "is it armed, and in offboard or guided mode?"

    def __init__(self, send: Callable[[Pose], None]) -> None:
        super().__init__()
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
