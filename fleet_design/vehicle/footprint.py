"""The room that a robot takes, in metres."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fleet_design.model import RobotType

Floats = NDArray[np.float64]

# A shape is a ball, cut down to a box unless that is infinite. Its columns are the centre, the
# radius, the heading's cosine and sine, and the box's half length and half width.
POINT, RADIUS, HEADING, HALVES = slice(0, 3), 3, slice(4, 6), slice(6, 8)
SHAPE_COLUMNS = 8

_SMALLEST_RADIUS = 0.15  # a catalogue may call a robot a point, but its body has a size
# Round each body, for swinging wide at a corner (0.05) and for what lies between two samples.
_GROUND_MARGIN = 0.125
_AIR_MARGIN = 0.4  # an aircraft holds its place less well


class Footprint(NamedTuple):
    """A ball or a rectangle about the robot's reference point."""

    radius: float  # of the ball, or of the rectangle's turning circle
    margin: float  # that traffic keeps free round the body
    length: float = 0.0
    width: float = 0.0

    @classmethod
    def of(cls, kind: RobotType) -> "Footprint":
        margin = _AIR_MARGIN if kind.is_aerial else _GROUND_MARGIN
        if not (kind.length and kind.width):
            return cls(max(kind.radius, _SMALLEST_RADIUS), margin)
        length, width = (max(side, 2 * _SMALLEST_RADIUS) for side in (kind.length, kind.width))
        return cls(math.hypot(length, width) / 2, margin, length, width)

    @property
    def reach(self) -> float:
        """The radius of the ball that holds all that the robot has to itself."""
        return self.radius + self.margin

    def shapes(
        self, headings: ArrayLike, swings: ArrayLike = 0.0, *, is_bare: bool = False
    ) -> Floats:
        """Shapes at the origin, for a robot that turns by up to `swings` to either side of each
        heading. With a heading of NaN it may face any way. A bare one has no margin."""
        headings = np.atleast_1d(np.asarray(headings, float))
        margin = 0.0 if is_bare else self.margin
        shapes = np.zeros((len(headings), SHAPE_COLUMNS))
        shapes[:, RADIUS], shapes[:, HALVES] = self.radius + margin, math.inf
        shapes[:, HEADING] = np.nan_to_num(np.column_stack([np.cos(headings), np.sin(headings)]))
        if self.length:
            # A corner's distance along an axis grows with the swing until the corner is on it.
            corners = np.array(
                [math.atan2(self.width, self.length), math.atan2(self.length, self.width)]
            )
            left = np.maximum(0.0, corners - np.reshape(swings, (-1, 1)))
            shapes[:, HALVES] = self.radius * np.cos(left) + margin
            shapes[np.isnan(headings) | (left == 0).all(axis=1), HALVES] = math.inf
        return shapes

    def corners(self, x: float, y: float, heading: float) -> Floats:
        """Of the rectangle, anticlockwise from the front left."""
        own = np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j])
        turned = (own.real * self.length + 1j * own.imag * self.width) / 2 * np.exp(1j * heading)
        return np.column_stack([x + turned.real, y + turned.imag])
