"""The graph on which routes are searched, and how any point joins it."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fleet_design.traffic.polyline import Floats, Point3
from fleet_design.traffic.roads.clearance import Bools, Clearance

Ints = NDArray[np.intc]


class Links(NamedTuple):
    """Straight ways between one point and some nodes."""

    nodes: Ints
    speeds: Floats


class Spur(NamedTuple):
    """How a point joins the roadmap: first to `via`, which is above it or on the nearest lane."""

    point: Point3
    via: Point3
    exits: Links
    entries: Links
    edges: frozenset[int] = frozenset()  # that `via` lies on


class Roadmap(ABC):
    """Nodes at one height, and one-way edges in the order of their tails."""

    keeps_to_edges: bool  # or else a route may be straightened

    def __init__(
        self, clearance: Clearance, height: float, points: Floats, edges: Ints, speeds: Floats
    ) -> None:
        order = np.argsort(edges[:, 0], kind="stable")
        self.clearance, self.height = clearance, height
        self.points = np.column_stack([points, np.full(len(points), height)])
        self.tails, self.heads = np.ascontiguousarray(edges[order].T, dtype=np.intc)
        self.speeds = speeds[order]
        self.lengths = np.linalg.norm(points[self.heads] - points[self.tails], axis=1)

    @abstractmethod
    def spur(self, point: Point3) -> Spur:
        """It has no links if there is no way between the point and the roadmap."""

    @abstractmethod
    def direct_speed(self, start: Spur, end: Spur) -> float:
        """The speed on the straight line between two spurs' `via`; 0 if that is no way."""

    @abstractmethod
    def standing_place(self, point: Point3) -> Point3:
        """Where a robot halts that is sent to the point."""

    @abstractmethod
    def out_of_the_way(self, apart: float) -> Bools:
        """The nodes at which a robot can stand while others, keeping `apart`, get by."""
