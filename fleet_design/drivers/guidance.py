"""Following a polyline as a guided vehicle does, in the times that `Profile` gives for it.

The vehicle halts and turns on the spot at a corner, and steers round the vertices of a curve. It
keeps its heading until it may drive on, since traffic has not yet made room for the turn.
"""

import math
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from fleet_design.drivers.follower import Track
from fleet_design.drivers.kinematics import AT_REST, Pose, Velocity, clamp, wrap
from fleet_design.vehicle.profile import blend, is_curve

PRECISION = 0.03  # metres short of a point at which it may come to rest
_REACH = 0.003  # metres from a corner at which it begins to turn, while it still rolls
_STRAY = 0.02  # metres that it may swing wide, by setting off before it has quite turned
_ALIGNED = 0.15  # radians: with more left to turn, it stands
_STILL = 0.02  # m/s
_HELD = 0.02  # metres: with less granted, it is not to drive on
_LOOKAHEAD = 1.0  # metres over which it steers back onto the line
_STRAIGHT = 1e-6  # radians


class _Bend(NamedTuple):
    """How the vehicle gets from one line to the next."""

    before: float = 0.0  # metres of each line over which it steers
    after: float = 0.0
    curvature: float = 0.0
    speed: float = math.inf
    lost: float = 0.0  # seconds, if it halts


class Guide(Track):
    """A track that is kept to exactly."""

    def _take_corners(self) -> None:
        lines, motion = self._lines, self.motion
        angles = [wrap(after.heading - before.heading) for before, after in pairwise(lines)]
        straights, bends = self._straights(angles), []
        for index, ((line, following), angle) in enumerate(
            zip(pairwise(lines), angles, strict=True)
        ):
            if line.is_reverse == following.is_reverse and is_curve(
                abs(angle), straights[index], straights[index + 1]
            ):
                ends = blend(line.length, following.length), blend(following.length, line.length)
                curvature = angle / sum(ends)
                speed = motion.turn_rate / abs(curvature) if curvature else math.inf
                bends.append(_Bend(*ends, curvature, speed))
                line.exit_speed = min(speed, following.speed)
            else:
                bends.append(
                    _Bend(lost=abs(angle) / motion.turn_rate + line.speed * motion.ramps / 2)
                )
        self._bends = [_Bend(), *bends, _Bend()]  # at the start of each line, and at the end

    @property
    def seconds_left(self) -> float:
        return super().seconds_left + sum(bend.lost for bend in self._bends[self._index + 1 :])

    def steer(self, pose: Pose, speed: float, clear: float) -> Velocity:
        self.advance(pose.position, _REACH if speed > _STILL else PRECISION)
        is_held = clear < _HELD
        if self.is_done or (is_held and speed <= _STILL):
            return AT_REST
        rolling = max(clear, speed**2 / (2 * self.motion.braking))  # more, if it is told to pause
        line, heading = self.line, self._heading(0.0, rolling)
        back = math.atan2(line.offset(pose), max(_LOOKAHEAD, speed))
        error = wrap(heading - back - pose.yaw)
        bending = wrap(self._heading(speed * self.lag, rolling) - heading) / self.lag
        turn = clamp(bending + self.turn_for(error), self.motion.turn_rate)
        if abs(error) > _ALIGNED:
            return AT_REST if is_held else Velocity(turn=turn)
        forward = min(self.speed(clear), self._in_bends(), self.corner_speed(abs(error), _STRAY))
        return Velocity(-forward if line.is_reverse else forward, turn=turn)

    def _straights(self, angles: list[float]) -> list[float]:
        """For each line, the length of the whole straight that it is part of."""
        corners = accumulate((abs(angle) >= _STRAIGHT for angle in angles), initial=0)
        lengths = []
        for _, straight in groupby(zip(corners, self._lines, strict=False), key=lambda p: p[0]):
            parts = [line.length for _, line in straight]
            lengths += [sum(parts)] * len(parts)
        return lengths

    def _heading(self, ahead: float, clear: float) -> float:
        """So far on from the robot, or at the next halt."""
        index, along, clear = self._index, self._along + ahead, self._along + clear - _HELD
        while (line := self._lines[index]).exit_speed and line.length < min(along, clear):
            index, along, clear = index + 1, along - line.length, clear - line.length
        into, out = self._bends[index : index + 2]
        heading = line.heading - into.curvature * max(0.0, into.after - max(0.0, along))
        is_granted = clear > line.length
        return heading + is_granted * out.curvature * max(0.0, along - line.length + out.before)

    def _in_bends(self) -> float:
        """The highest speed that suits the bend that it is in, and those ahead."""
        into, distance = self._bends[self._index], -self._along
        speed = min(self.line.speed, into.speed if self._along < into.after else math.inf)
        for index in range(self._index, len(self._lines)):
            line, bend = self._lines[index], self._bends[index + 1]
            distance += line.length
            if not line.exit_speed or self._approach(distance - bend.before, 0.0) >= speed:
                break
            if bend.speed < speed:
                speed = min(speed, self._approach(distance - bend.before, bend.speed))
        return speed
