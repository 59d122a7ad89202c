"""Telling from a robot's motion whether it is slow, or not moving at all."""

import math
from collections import deque

from fleet_design.drivers.follower import SpeedLimit
from fleet_design.drivers.kinematics import Position

_INTERVAL = 1.0  # seconds for each measurement
_WINDOW = 10  # measurements
_HEADWAY = 0.2  # metres that count as moving
_SLOWEST = 20.0
_MEMORY = 60.0  # seconds of driving over which the drag is averaged


class PaceMeter:
    """Watches a robot while it is free to drive."""

    def __init__(self, *, is_rated: bool = False) -> None:
        self._is_rated = is_rated  # its catalogue counts its corners already
        self.stalled_for = 0.0  # seconds of driving without headway
        self._shares: deque[float] = deque(maxlen=_WINDOW)  # of the speed that was allowed
        self._mark: tuple[float, Position] | None = None
        self._anchor: Position | None = None
        self._has_driven = False  # since its last stop
        self._spent = self._allowed = _MEMORY / 2  # until it shows otherwise, it is up to its type

    @property
    def pace(self) -> float:
        """How many times longer than its catalogue says the robot takes: 1 or more.

        It goes by its best moments at full speed, so corners and stops do not pass for slowness.
        """
        if len(self._shares) < _WINDOW:
            return 1.0
        return 1 / min(1.0, max(sorted(self._shares)[-2], 1 / _SLOWEST))

    @property
    def drag(self) -> float:
        """The same of its recent driving as a whole, with the corners that `pace` leaves out."""
        if self._is_rated:
            return self.pace
        return max(self.pace, min(self._spent / self._allowed, _SLOWEST))

    def allow(self, seconds: float) -> None:
        """Note the loss of time that the catalogue provides for at a stop, if it drove there."""
        self._allowed += seconds * self._has_driven
        self._has_driven = False

    def update(
        self, now: float, position: Position, limit: SpeedLimit, *, cruising: bool, is_free: bool
    ) -> None:
        """A robot that is not free follows another, so only its lack of headway counts."""
        self._has_driven = True
        then, before = self._mark = self._mark or (now, position)
        if now - then < _INTERVAL:
            return
        self._mark = now, position
        share = math.dist(before, position) / (now - then) / limit(before, position)
        if cruising:
            self._shares.append(share)
        if is_free:
            kept = math.exp((then - now) / _MEMORY)
            self._spent = kept * self._spent + now - then
            self._allowed = kept * self._allowed + share * (now - then)
        if self._anchor is None or math.dist(self._anchor, position) > _HEADWAY:
            self._anchor, self.stalled_for = position, 0.0
        else:
            self.stalled_for += now - then

    def interrupt(self) -> None:
        """The robot stands, or is held up, for a reason that is not its own."""
        self._mark = None
