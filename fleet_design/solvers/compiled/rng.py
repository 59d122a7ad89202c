# cython: infer_types=True
"""Random numbers that are the same on every machine."""

from typing import Any

import cython
import numpy as np

from fleet_design.solvers.compiled.arena import Arena


class Rng(Arena):
    """Vigna's xorshift64*. Each `stream` of a seed is independent of the others."""

    def __init__(self, seed: int, stream: int = 0) -> None:
        self._state = (
            int(np.random.SeedSequence([seed, stream]).generate_state(1, np.uint64)[0]) | 1
        )

    def bits(self) -> int:
        """32 random bits. The casts drop what overflows, as the generator intends."""
        self._state ^= self._state >> 12
        self._state ^= cython.cast(cython.ulonglong, self._state << 25)
        self._state ^= self._state >> 27
        multiplier = cython.cast(cython.ulonglong, 0x2545F4914F6CDD1D)
        return cython.cast(cython.ulonglong, self._state * multiplier) >> 32

    def uniform(self) -> float:
        """Between 0 and 1, and never either."""
        return (self.bits() + 0.5) / 4294967296.0

    def below(self, limit: int) -> int:
        """From 0 to `limit` - 1."""
        return (self.bits() * limit) >> 32

    def shuffle(self, values: Any, count: int) -> None:
        for index in range(1, count):
            other = self.below(index + 1)
            values[index], values[other] = values[other], values[index]
