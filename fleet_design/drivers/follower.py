"""Following a polyline closely enough to stay in the free space that it was planned in.

Routes pass close to obstacles on the inside of their corners. So followers never cut a corner:
they slow down for it, and what they stray goes to its outside.
"""

import math
from collections.abc import Callable, Sequence
from itertools import chain, pairwise, repeat

from fleet_design.drivers.kinematics import (
    Pose,
    Position,
    Velocity,
    clamp,
    rotate,
    wrap,
)
from fleet_design.vehicle import Motion

SpeedLimit = Callable[[Position, Position], float]  # on the straight line between two points

WHEEL_LAG, ROTOR_LAG = 0.2, 0.5  # seconds that are allowed for a command to take effect
LEAD = 1.0  # seconds that a setpoint is ahead: autopilots close about the whole gap per second

_STRAY = 0.05  # metres that a robot may swing wide at a corner
_CREEP = 0.4  # m/s: where it must go this slowly, there may be little room, so it swings less
_SHARP = 0.8  # radians: for a greater change of direction, it halts
_TURN_GAIN = 0.8  # the share of a heading error that is turned away within the lag
_CROSS_GAIN = 1.0  # m/s per metre that a multirotor is off the line
_SAME_POINT = 0.02  # metres


class Track:
    """The points still ahead of a robot, taken strictly in order, and its place among them."""

    def __init__(
        self,
        points: Sequence[Position],
        limit: SpeedLimit,
        motion: Motion,
        lag: float,
        reverses: Sequence[bool] = (),
    ) -> None:
        """`lag` is the seconds that a command takes to have effect."""
        self.motion, self.lag = motion, lag
        self._points, self._lines = [points[0]], list[Line]()
        for point, is_reverse in zip(points[1:], chain(reverses, repeat(False)), strict=False):
            if math.dist(start := self._points[-1], point) > _SAME_POINT:
                self._points.append(point)
                self._lines.append(Line(start, point, limit(start, point), is_reverse=is_reverse))
        self._index = 0
        self._along = 0.0
        self._take_corners()

    def _take_corners(self) -> None:
        for index, line in enumerate(self._lines):
            if min(each.speed for each in self._lines[index : index + 3]) <= _CREEP:
                line.stray = _STRAY / 3
        for line, following in pairwise(self._lines):
            corner = self.corner_speed(line.angle(following), following.stray)
            line.exit_speed = min(following.speed, corner)

    @property
    def is_done(self) -> bool:
        return self._index == len(self._lines)

    @property
    def ahead(self) -> list[Position]:
        return self._points[self._index + 1 :]

    @property
    def end(self) -> Position:
        return self._points[-1]

    @property
    def line(self) -> "Line":
        return self._lines[self._index]

    @property
    def seconds_left(self) -> float:
        """At the speed limits, without braking or turning."""
        seconds = sum(line.length / line.speed for line in self._lines[self._index :])
        return seconds - self._along / self.line.speed if seconds else 0.0

    def is_full_speed(self, speed: float) -> bool:
        return not self.is_done and speed > 0.95 * self.line.speed

    def advance(self, position: Position, reach: float) -> None:
        """Note where the robot is. It passes a point on coming within `reach` along the line."""
        while self._index < len(self._lines):
            line = self._lines[self._index]
            self._along = line.along(position)
            if line.length - self._along > reach:
                return
            self._index += 1

    def point(self, lead: float = 0.0) -> Position:
        """The point of the line `lead` metres on from the robot, but not past the next corner."""
        return self.line.at(max(0.0, min(self.line.length, self._along + lead)))

    def speed(self, clear: float) -> float:
        """The highest speed from which every corner ahead, and a halt at `clear`, can be met."""
        speed, distance = min(self.line.speed, self._approach(clear, 0)), -self._along
        for index in range(self._index, len(self._lines)):
            line = self._lines[index]
            distance += line.length
            if self._approach(distance, 0) >= speed:
                break
            speed = min(speed, self._approach(distance, line.exit_speed))
        return speed

    def corner_speed(self, angle: float, stray: float) -> float:
        """The speed at which a change of direction swings the robot out by no more than it may."""
        if angle > _SHARP:
            return 0.0
        seconds = self.lag / _TURN_GAIN + angle / (2 * self.motion.turn_rate)
        return stray / max(angle * seconds, 1e-6)

    def turn_for(self, error: float) -> float:
        """The rate that removes an error of heading. Its bound lets the turn brake in time."""
        braked = math.sqrt(0.8 * self.motion.turn_acceleration * abs(error)) if error else 0.0
        return clamp(_TURN_GAIN / self.lag * error, braked)

    def _approach(self, distance: float, final_speed: float) -> float:
        """The speed from which to reach `final_speed` in `distance`, braking after the lag."""
        braking = self.motion.braking
        lost = braking * self.lag
        return math.sqrt((lost + final_speed) ** 2 + 2 * braking * max(0.0, distance)) - lost


def steer_wheels(track: Track, pose: Pose, speed: float, clear: float) -> Velocity:
    """The command that keeps a differential drive on the track."""
    if not track.is_done:
        track.advance(pose.position, reach=max(0.6 * track.line.stray, speed * 0.1))
    if track.is_done:
        return Velocity()
    line = track.line
    lookahead = max(0.3, min(line.speed, speed + 0.4))  # a second ahead, as it speeds up
    error = wrap(line.heading - math.atan2(line.offset(pose), lookahead) - pose.yaw)
    forward = min(track.speed(clear), track.corner_speed(abs(error), line.stray))
    return Velocity(forward, turn=clamp(track.turn_for(error), track.motion.turn_rate))


def steer_rotors(track: Track, pose: Pose, speed: float, clear: float) -> Velocity:
    """The command that keeps a multirotor on the track, without turning it."""
    track.advance(pose.position, reach=max(0.08, speed * 0.1))
    if track.is_done:
        return Velocity()
    along = track.speed(clear)
    east, north, up = (
        along * direction + clamp(_CROSS_GAIN * (wanted - actual), track.line.speed)
        for direction, wanted, actual in zip(
            track.line.direction, track.point(), pose.position, strict=True
        )
    )
    return Velocity(*rotate(east, north, -pose.yaw), up)


def lead_point(track: Track, pose: Pose, clear: float) -> Position | None:
    """A position setpoint on the track, or None at its end.

    It stays a short way ahead of the aircraft, so one that is armed late is not sent a far jump.
    """
    track.advance(pose.position, reach=0.2)
    if track.is_done:
        return None
    return track.point(track.speed(clear) * LEAD)


class Line:
    """One straight part of a track."""

    def __init__(self, start: Position, end: Position, speed: float, *, is_reverse: bool) -> None:
        self.start, self.speed, self.is_reverse = start, speed, is_reverse
        self.length = math.dist(start, end)
        self.direction = [(b - a) / self.length for a, b in zip(start, end, strict=True)]
        self.heading = math.atan2(self.direction[1], self.direction[0]) + math.pi * is_reverse
        self.stray = _STRAY
        self.exit_speed = 0.0  # that the corner at its end allows

    def along(self, point: Position) -> float:
        (east, north, up), (x, y, z) = self.direction, self.start
        return east * (point[0] - x) + north * (point[1] - y) + up * (point[2] - z)

    def offset(self, pose: Pose) -> float:
        """To the left."""
        (east, north, _), (x, y, _) = self.direction, self.start
        return east * (pose.y - y) - north * (pose.x - x)

    def at(self, distance: float) -> Position:
        x, y, z = (s + distance * d for s, d in zip(self.start, self.direction, strict=True))
        return x, y, z

    def angle(self, other: "Line") -> float:
        cosine = sum(a * b for a, b in zip(self.direction, other.direction, strict=True))
        return math.acos(clamp(cosine, 1.0))
