"""The graph on which robots are routed round each other, and how any point joins it."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fleet_design.model import Point
from fleet_design.travel.links import Links
from fleet_design.travel.maps.clearance import Clearance
from fleet_design.travel.network import Network
from fleet_design.travel.polyline import Floats

Ints = NDArray[np.intc]


class Access(NamedTuple):
    """How a point joins the roadmap: by its `hop`, whose end the links lead from and to."""

    hop: tuple[Point, ...]  # from the point on; on the roadmap, that alone
    exits: Links
    entries: Links
    edges: frozenset[int] = frozenset()  # that the hop ends on


class Roadmap(ABC):
    """Nodes, and straight one-way edges."""

    keeps_to_edges: bool  # or else a route may be straightened

    def __init__(self, clearance: Clearance, points: Floats, edges: Ints, limits: Floats) -> None:
        """`limits` are the edges' own speed limits."""
        self.clearance, self.points = clearance, points
        self.tails, self.heads = np.ascontiguousarray(edges.T, dtype=np.intc)
        starts, ends = points[self.tails], points[self.heads]
        self.speeds = np.minimum(limits, clearance.speeds(starts, ends))
        self.metres = np.linalg.norm(ends - starts, axis=1)

    def distances(self, links: Links, *, towards: bool = False) -> Floats:
        """The metres from a point to each node, or `towards` the point from each."""
        ends = (self.heads, self.tails) if towards else (self.tails, self.heads)
        return Network(len(self.points), *ends, self.metres).tree(links).distances

    def links(self, point: Point, nodes: Ints, speeds: Floats) -> Links:
        metres = np.linalg.norm(self.points[nodes] - point, axis=1)
        return Links(nodes.astype(np.intc), metres * self.clearance.speed / speeds)

    @abstractmethod
    def access(self, point: Point) -> Access:
        """It has no links if there is no way between the point and the roadmap."""

    @abstractmethod
    def direct_speed(self, start: Access, end: Access) -> float:
        """The speed on the straight line between the ends of two hops; 0 if that is no way."""

    @abstractmethod
    def standing_place(self, point: Point) -> Point:
        """Where a robot halts that is sent to the point."""
