"""The room that a robot takes, in metres."""

from typing import NamedTuple

from fleet_design.model import RobotType

_SMALLEST_RADIUS = 0.15  # a catalogue may call a robot a point, but its body has a size
# Round each body, for swinging wide at a corner (0.05) and for what lies between two samples.
_GROUND_MARGIN = 0.125
_AIR_MARGIN = 0.4  # an aircraft holds its place less well


class Footprint(NamedTuple):
    """A ball about the robot's reference point."""

    radius: float
    margin: float  # that traffic keeps free round the body

    @classmethod
    def of(cls, kind: RobotType) -> "Footprint":
        margin = _AIR_MARGIN if kind.is_aerial else _GROUND_MARGIN
        return cls(max(kind.radius, _SMALLEST_RADIUS), margin)

    @property
    def reach(self) -> float:
        """The radius of the ball that the robot has to itself."""
        return self.radius + self.margin
