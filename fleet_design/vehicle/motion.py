"""How a robot moves."""

import math
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from fleet_design.model import RobotType

_Metres = TypeVar("_Metres", float, NDArray[np.float64])


# For a follower or a physical model, where a type sets no limit:
_HARDEST = 5.0  # m/s²
_QUICKEST_TURN = 3.0  # rad/s
_WINDING_UP = 0.2  # seconds to reach the turn rate


class Motion(NamedTuple):
    """In metres, seconds and radians. The defaults simulate a type that gives no rates."""

    speed: float
    loaded_speed: float
    climb_speed: float
    acceleration: float = 1.5
    deceleration: float = 1.5
    turn_rate: float = 1.5
    turn_acceleration: float = 4.0
    braking: float = 1.0  # that a follower plans with: under the limit, to leave it room to correct
    is_rated: bool = False  # these are its own limits, so plans count them and followers use them
    halts_to_turn: bool = False  # at every corner, where others swing round the gentle ones

    @classmethod
    def of(cls, kind: RobotType) -> "Motion":
        motion = cls(
            float(kind.speed),
            float(kind.loaded_speed or kind.speed),
            float(kind.climb_speed or kind.speed),
            halts_to_turn=not kind.is_aerial and bool(kind.guided or kind.length or kind.is_rated),
        )
        if not kind.is_rated:
            return motion._replace(acceleration=3.0, deceleration=3.0) if kind.is_aerial else motion
        acceleration = float(kind.acceleration or math.inf)
        deceleration = float(kind.deceleration or acceleration)
        motion = motion._replace(
            acceleration=acceleration,
            deceleration=deceleration,
            braking=_finite(deceleration, _HARDEST),
            is_rated=True,
        )
        if kind.is_aerial:  # it flies any way without turning
            return motion
        return motion._replace(
            turn_rate=float(kind.turn_rate or math.inf), turn_acceleration=math.inf
        )

    def as_planned(self) -> "Motion":
        """A plan counts only the limits that the type gives."""
        if not self.is_rated:
            return self._replace(acceleration=math.inf, deceleration=math.inf, turn_rate=math.inf)
        return self if self.halts_to_turn else self._replace(turn_rate=math.inf)

    def as_built(self) -> "Motion":
        """With a finite rate wherever the type has none, as wheels have."""
        turn_rate = _finite(self.turn_rate, _QUICKEST_TURN)
        return self._replace(
            acceleration=_finite(self.acceleration, _HARDEST),
            deceleration=_finite(self.deceleration, _HARDEST),
            turn_rate=turn_rate,
            turn_acceleration=_finite(self.turn_acceleration, turn_rate / _WINDING_UP),
        )

    @property
    def ramps(self) -> float:
        """The seconds that it takes to gain 1 m/s, and to lose it again."""
        return 1 / self.acceleration + 1 / self.deceleration

    @property
    def half_turn(self) -> float:
        """The seconds that it takes to turn round."""
        return math.pi / self.turn_rate

    @property
    def setting_off(self) -> float:
        """The seconds that a rated type may need to turn round, and to drive its first metre."""
        seconds = self.half_turn + float(self.rest_to_rest(1.0, self.loaded_speed))
        return seconds if self.is_rated else 0.0

    def stopping_distance(self, speed: float, reaction: float) -> float:
        return speed * (reaction + speed / (2 * self.braking))

    def rest_to_rest(self, metres: _Metres, speed: float) -> _Metres:
        """The seconds for a straight line, at this speed or as much of it as there is room for."""
        if not (ramps := self.ramps):
            return metres / speed
        ramp_metres = np.minimum(metres, ramps * speed**2 / 2)
        seconds: _Metres = np.sqrt(2 * ramps * ramp_metres) + (metres - ramp_metres) / speed
        return seconds


def _finite(rate: float, otherwise: float) -> float:
    return otherwise if rate == math.inf else rate
