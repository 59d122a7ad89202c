"""How much of a search is spent."""

import math
import time


class Allowance:
    """The seconds and the iterations that each thread may use. The clock starts at once."""

    def __init__(self, seconds: float = math.inf, iterations: float = math.inf) -> None:
        self.seconds, self.iterations = seconds, iterations
        self._start = time.monotonic()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._start

    def spent(self, iterations: int) -> float:
        """From 0 to 1. Without a time limit, the clock has no say."""
        elapsed = self.elapsed
        if iterations >= self.iterations or elapsed >= self.seconds:
            return 1.0
        return max(iterations / self.iterations, elapsed / self.seconds)
