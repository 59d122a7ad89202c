"""How a robot moves."""

from typing import NamedTuple

from fleet_design.model import RobotType


class Motion(NamedTuple):
    """In metres, seconds and radians."""

    speed: float
    climb_speed: float
    acceleration: float
    turn_rate: float = 1.5
    turn_acceleration: float = 4.0
    braking: float = 1.0  # that a follower plans with: under the limit, to leave it room to correct

    @classmethod
    def of(cls, kind: RobotType) -> "Motion":
        return cls(kind.speed, kind.climb_speed or kind.speed, 3.0 if kind.is_aerial else 1.5)

    def stopping_distance(self, speed: float, reaction: float) -> float:
        return speed * (reaction + speed / (2 * self.braking))
