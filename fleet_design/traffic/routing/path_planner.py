"""One robot type's legs: from where it stands to a goal, around what others hold."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from fleet_design.traffic.routing.effort import FIELD_PER_EDGE, LEG, Resumable
from fleet_design.traffic.routing.intervals import Intervals
from fleet_design.traffic.routing.sipp import Sipp, Sweeps
from fleet_design.traffic.timing.reservation_table import ReservationTable
from fleet_design.traffic.timing.route import ARRIVE, Route, Stance
from fleet_design.traffic.timing.schedule import MARGIN
from fleet_design.travel.maps.clearance import Bools
from fleet_design.travel.network import Network
from fleet_design.travel.polyline import Floats, Point3
from fleet_design.travel.spacing import STEP
from fleet_design.vehicle import Vehicle
from fleet_design.vehicle.footprint import HALVES, POINT, RADIUS, SHAPE_COLUMNS
from fleet_design.vehicle.shapes import gaps

SPARE = 64  # nodes after the network's, for the ends of a leg. The first is its origin.
REMEMBERED_ENDS = 512
_INTERVALS = 200_000  # beyond one for each node: a search that needs more is given up
_REMEMBERED = 6_000_000  # numbers, in the fields of recent goals
_STATES = 1000  # between two points at which a search may be put down

Link = tuple[int, int, float]  # tail, head and seconds


class Destination(NamedTuple):
    """A point, or else some nodes, and the seconds to there from every node."""

    field: Floats
    nodes: Bools
    point: Point3 | None = None


class Leg(NamedTuple):
    """The samples after its origin. Until it is part of a route, DEPART is from the one before."""

    samples: Floats
    closes: float  # until when its end is free

    @property
    def end(self) -> Stance:
        return Stance.at(self.samples[-1])

    @property
    def arrival(self) -> float:
        return float(self.samples[-1, ARRIVE])


class PathPlanner(ABC):
    """It searches a network that a subclass gives, and avoids the robots that have broken down."""

    keeps_to_edges = True
    is_aerial = False

    def __init__(
        self,
        vehicle: Vehicle,
        points: Floats,
        network: Network,
        shapes: Floats,
        sweeps: Sweeps | None = None,
    ) -> None:
        """`shapes` has the robot's at each node, spare ones included, or else one for all."""
        self.vehicle, self.radius = vehicle, vehicle.footprint.reach
        self.loaded: PathPlanner = self  # for legs with anything on board
        self._network, self._size, self._shapes = network, len(points), shapes
        self._points = np.vstack([points, np.zeros((SPARE, 3))])
        self.points = self._points[: self._size]
        # Others can pass a robot in a siding. Those that nobody needs are its holding points.
        self.sidings = self.holding_points = np.zeros(self._size, bool)
        self._free = Intervals(self._points, shapes, MARGIN, self._size + _INTERVALS)
        self.search = Sipp(self._free, STEP, sweeps)
        self._effort = 0.0  # that no search has yielded yet
        self.avoid(np.empty((0, SHAPE_COLUMNS)))

    def avoid(self, obstacles: Floats) -> None:
        """Take these shapes as the obstacles, in place of any before."""
        self._obstacles = obstacles
        self._network.set_lengths(self._edge_seconds())
        self.to_point = lru_cache(max(8, _REMEMBERED // (self._size + 1)))(self._to_point)

    def to_nodes(self, nodes: Bools) -> Destination:
        nodes = np.append(nodes, [False] * SPARE)
        field = np.where(nodes, 0.0, math.inf)
        self._spread(field)
        return Destination(field, nodes)

    def seconds(self, origin: Stance, destination: Destination) -> float:
        """With nobody in the way; infinite if there is no way."""
        self._joined(origin, destination)
        return float(destination.field[self._size])

    def quickest(self, origin: Stance, destination: Destination) -> list[int]:
        """The nodes on the way with nobody in it."""
        exits = self._exits(origin)
        if not exits:
            return []
        first = min(exits, key=lambda link: link[1] + destination.field[link[0]])[0]
        return list(self._network.descend(destination.field, first))

    def clear_of(self, shapes: Floats, room: float) -> Bools:
        """The nodes at which the robot leaves so much room to each of these shapes."""
        apart = self.radius + shapes[:, RADIUS].max() + room
        is_near = KDTree(shapes[:, POINT]).query(self.points, distance_upper_bound=apart)[0] < apart
        if np.isfinite(shapes[:, HALVES]).any() or self.vehicle.footprint.length:
            own = self._shapes[np.flatnonzero(is_near) % len(self._shapes)]
            own[:, POINT] = self.points[is_near]
            is_near[is_near] = gaps(own, shapes).min(axis=1) < room
        return np.asarray(~is_near)

    def opening(
        self,
        reservations: ReservationTable,
        robot: int,
        point: Point3,
        time: float,
        stay: float,
        after: float = -math.inf,
    ) -> float:
        """The first moment, from a time on, at which the point is free for a stay."""
        self._free.reset(reservations, robot)
        times = (self._free.opening(goal, time, stay, after) for goal in self._goals(point))
        return float(min(times, default=math.inf))

    def leg(
        self,
        reservations: ReservationTable,
        robot: int,
        origin: Stance,
        start: float,
        destination: Destination,
        release: float = -math.inf,
        stay: float = math.inf,
        after: float = -math.inf,
        *,
        is_rough: bool = False,
    ) -> Resumable[Leg | None]:
        """To where the robot can stay, from the release on, and until later than `after`."""
        effort, self._effort = self._effort + LEG, 0.0
        yield effort
        field, nodes, point = destination
        links, search = np.reshape(self._joined(origin, destination), (-1, 3)), self.search
        if point:
            soonest = max(release, start + field[self._size])
            ready = self.opening(reservations, robot, point, soonest, stay, after)
        else:
            ready = -math.inf
            self._free.reset(reservations, robot)  # as `opening` does
        if math.inf in (ready, field[self._size]):
            return None
        ends, seconds = links[:, :2].astype(np.intc), links[:, 2].copy()
        search.begin(self._network, ends, seconds, self._link_sweeps(), field, start, ready)
        while True:
            work = search.work
            state = search.run(nodes.view(np.uint8), release, stay, after, _STATES)
            yield search.work - work
            if not search.is_paused:
                break
        if state < 0:
            return None
        steps, closes = search.path(state)
        return Leg(
            self._samples(np.array(steps), None if is_rough else reservations, robot), closes
        )

    @abstractmethod
    def standing(self, stance: Stance) -> Route:
        """The route of a robot that is found there."""

    @abstractmethod
    def nodes_at(self, point: Point3) -> Sequence[int]:
        """Those that a robot at the point counts as standing on."""

    @abstractmethod
    def _edge_seconds(self) -> Floats:
        """Infinite where an obstacle is on the edge."""

    @abstractmethod
    def _to_point(self, point: Point3) -> Destination: ...

    @abstractmethod
    def _exits(self, origin: Stance) -> list[tuple[int, float]]:
        """The nodes at which ways from there join the network, and the seconds to each."""

    @abstractmethod
    def _goals(self, point: Point3) -> Sequence[int]:
        """Put in place the spare nodes at which a robot stands on the point."""

    @abstractmethod
    def _join(self, origin: Stance, destination: Destination) -> list[Link]:
        """Put all the spare nodes of a leg in place, and give their links from first to last."""

    @abstractmethod
    def _samples(self, path: Floats, reservations: ReservationTable | None, robot: int) -> Floats:
        """Along a path of the search. With the reservations, it may take short cuts."""

    def _link_sweeps(self) -> Sweeps | None:
        """Of the links that were given last."""
        return None

    def _joined(self, origin: Stance, destination: Destination) -> list[Link]:
        """The links, with the spare nodes' seconds to go filled in."""
        field, links = destination.field, self._join(origin, destination)
        field[self._size :] = np.where(destination.nodes[self._size :], 0.0, math.inf)
        for tail, head, seconds in reversed(links):
            if tail >= self._size:
                field[tail] = min(field[tail], seconds + field[head])
        return links

    def _spread(self, field: Floats) -> None:
        self._network.reversed().spread(field)
        self._effort += FIELD_PER_EDGE * len(self._network.lengths)
