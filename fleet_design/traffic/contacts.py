"""Counting the times that robots touch each other."""

from collections.abc import Mapping, Sequence

import numpy as np


class ContactCounter:
    """Robots are balls. Two that stay in touch over many steps make one contact."""

    def __init__(self, radii: Mapping[str, float]) -> None:
        self._radii = dict(radii)
        self._names: list[str] = []
        self._touching: set[tuple[str, str]] = set()
        self.count = 0

    def update(self, positions: Mapping[str, Sequence[float]]) -> list[tuple[str, str]]:
        """The pairs that touch now and did not at the last update."""
        names = sorted(positions)
        if len(names) < 2:
            return []
        if names != self._names:
            self._names, self._pairs = names, np.transpose(np.triu_indices(len(names), 1))
            self._apart = np.array([self._radii[name] for name in names])[self._pairs].sum(axis=1)
        points = np.array([positions[name] for name in names])
        spans = points[self._pairs[:, 0]] - points[self._pairs[:, 1]]
        pairs = self._pairs[np.einsum("ij,ij->i", spans, spans) < self._apart**2]
        touching = {(names[one], names[other]) for one, other in pairs.tolist()}
        new = sorted(touching - self._touching)
        self._touching = touching
        self.count += len(new)
        return new
