"""How long to sleep through the ticks of a simulated clock that lie between two control steps.

Gazebo sends up to a thousand a second. Each would wake rclpy's executor, which costs more than all
the control does. Only the newest tick is kept, so the others are never seen.
"""

import math

_LONGEST = 0.1  # wall seconds, for which a request to pause may have to wait
_MEMORY = 1.0  # wall seconds over which the clock's speed is averaged


class Rest:
    """For the clock of a simulator that does not wait for us, so that a rest cannot slow it."""

    def __init__(self) -> None:
        self._last: tuple[float, float] | None = None  # the wall time and the clock's
        self._wall = self._simulated = 0.0

    def seconds(self, wall: float, now: float, left: float) -> float:
        """Wall seconds, for the clock's that are `left` until the next step. Ask at each step."""
        (then, before), self._last = self._last or (wall, now), (wall, now)
        kept = math.exp((then - wall) / _MEMORY)
        self._wall = kept * self._wall + min(wall - then, _MEMORY)
        self._simulated = kept * self._simulated + max(0.0, now - before)
        if not self._simulated:
            return 0.0
        return min(_LONGEST, max(0.0, left * self._wall / self._simulated))
