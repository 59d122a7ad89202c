"""How much searching is allowed, and how much of it is spent."""

import math
import time


class Allowance:
    """The seconds and the iterations that each thread may use. The clock starts at once.

    Without a time limit the clock has no say in any answer, which keeps a search repeatable.
    """

    def __init__(self, seconds: float = math.inf, iterations: float = math.inf) -> None:
        self.seconds, self.iterations = seconds, iterations
        self._start = time.monotonic()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._start

    @property
    def left(self) -> float:
        """In seconds."""
        return self.seconds - self.elapsed

    def spent(self, iterations: int) -> float:
        """From 0 to 1."""
        elapsed = self.elapsed
        if iterations >= self.iterations or elapsed >= self.seconds:
            return 1.0
        return max(iterations / self.iterations, elapsed / self.seconds)

    def expected_iterations(self, rate: float) -> float:
        """In all, at this many a second."""
        return min(self.iterations, self.seconds * rate)
