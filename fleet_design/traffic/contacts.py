"""Counting the times that robots touch each other."""

import math
from collections.abc import Mapping, Sequence
from itertools import combinations


class ContactCounter:
    """Robots are balls. Two that stay in touch over many steps make one contact."""

    def __init__(self, radii: Mapping[str, float]) -> None:
        self._radii = dict(radii)
        self._touching: set[tuple[str, str]] = set()
        self.count = 0

    def update(self, positions: Mapping[str, Sequence[float]]) -> list[tuple[str, str]]:
        """The pairs that touch now and did not at the last update."""
        touching = {
            (one, other)
            for one, other in combinations(sorted(positions), 2)
            if math.dist(positions[one], positions[other]) < self._radii[one] + self._radii[other]
        }
        new = sorted(touching - self._touching)
        self._touching = touching
        self.count += len(new)
        return new
