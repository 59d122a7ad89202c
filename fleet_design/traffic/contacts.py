"""Counting the times that robots touch each other."""

from collections.abc import Mapping, Sequence

import numpy as np

from fleet_design.travel.polyline import Floats
from fleet_design.vehicle import Footprint
from fleet_design.vehicle.footprint import POINT
from fleet_design.vehicle.shapes import gaps


class ContactCounter:
    """Two robots that stay in touch over many steps make one contact."""

    def __init__(self, footprints: Mapping[str, Footprint]) -> None:
        self._footprints = dict(footprints)
        self._names: list[str] = []
        self._touching: set[tuple[str, str]] = set()
        self.count = 0

    def update(self, poses: Mapping[str, Sequence[float]]) -> list[tuple[str, str]]:
        """The pairs that touch now and did not at the last update. A pose is x, y, z and yaw."""
        names = sorted(poses)
        if len(names) < 2:
            return []
        if names != self._names:
            self._names, self._pairs = names, np.transpose(np.triu_indices(len(names), 1))
            radii = np.array([self._footprints[name].radius for name in names])
            self._apart = radii[self._pairs].sum(axis=1)
        points = np.array([poses[name] for name in names])[:, POINT]
        spans = points[self._pairs[:, 0]] - points[self._pairs[:, 1]]
        near = self._pairs[np.einsum("ij,ij->i", spans, spans) < self._apart**2].tolist()
        touching = {
            pair
            for pair in ((names[one], names[other]) for one, other in near)
            if gaps(*(self._body(name, poses[name]) for name in pair))[0, 0] < 0
        }
        new = sorted(touching - self._touching)
        self._touching = touching
        self.count += len(new)
        return new

    def _body(self, name: str, pose: Sequence[float]) -> Floats:
        shape = self._footprints[name].shapes(pose[3], is_bare=True)
        shape[0, POINT] = pose[:3]
        return shape
