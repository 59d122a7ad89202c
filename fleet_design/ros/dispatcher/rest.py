"""Sleeping through the ticks of a simulated clock that lie between two control steps.

Gazebo sends up to a thousand a second. Each would wake rclpy's executor, which costs more than all
the control does. Only the newest tick is kept, so the others are never seen.
"""

import math
import time

from rclpy.timer import Timer

_LONGEST = 0.1  # wall seconds, for which a request to pause may have to wait
_MEMORY = 1.0  # wall seconds over which the clock's speed is averaged


class Rest:
    """For the clock of a simulator that does not wait for us, so that a rest cannot slow it."""

    def __init__(self, steps: Timer) -> None:
        self._steps = steps
        self._last: tuple[float, float] | None = None  # the wall time and the clock's
        self._wall = self._simulated = 0.0

    def until_next_step(self, now: float) -> None:
        """Call it at the end of each step."""
        wall = time.monotonic()
        (then, before), self._last = self._last or (wall, now), (wall, now)
        kept = math.exp((then - wall) / _MEMORY)
        self._wall = kept * self._wall + min(wall - then, _MEMORY)
        self._simulated = kept * self._simulated + max(0.0, now - before)
        if self._simulated:
            left = (self._steps.time_until_next_call() or 0) / 1e9
            time.sleep(min(_LONGEST, max(0.0, left * self._wall / self._simulated)))
