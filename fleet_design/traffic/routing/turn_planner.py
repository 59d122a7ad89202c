"""Legs along lanes, for a vehicle whose room and time depend on its heading."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from fleet_design.traffic.routing.path_planner import (
    REMEMBERED_ENDS,
    SPARE,
    Destination,
    Link,
    PathPlanner,
)
from fleet_design.traffic.routing.sipp import Sweeps
from fleet_design.traffic.timing.reservation_table import ReservationTable
from fleet_design.traffic.timing.route import (
    ARRIVE,
    COLUMNS,
    DEPART,
    PASSING,
    REVERSE,
    SHAPE,
    SPEED,
    YAW,
    Route,
    Stance,
)
from fleet_design.travel.layout import lines as ln
from fleet_design.travel.layout.turn_graph import TurnGraph
from fleet_design.travel.maps.raster import Bools, Indices
from fleet_design.travel.network import Network
from fleet_design.travel.polyline import Floats, Point3
from fleet_design.travel.spacing import BESIDE_A_LANE, STEP
from fleet_design.vehicle import Vehicle
from fleet_design.vehicle.footprint import POINT
from fleet_design.vehicle.shapes import gaps

_SAME_PLACE = 0.01  # metres


class _Move(NamedTuple):
    """One between an end of a leg and a node."""

    node: int
    samples: Floats

    @property
    def seconds(self) -> float:
        return float(self.samples[-1, ARRIVE])


class TurnPlanner(PathPlanner):
    """Its nodes are the states of a turn graph, and the robot waits nowhere else on its way.

    The spare nodes are the origin, a goal for a robot that is there already, and a goal for each
    heading that it may arrive with.
    """

    def __init__(self, vehicle: Vehicle, graph: TurnGraph) -> None:
        self._graph, self._links = graph, list[Floats]()
        self._moves, self._firsts = swept(vehicle, *graph.move_lines())
        self._seconds = self._moves[self._firsts[1:] - 1, ARRIVE]
        ends = graph.arcs.last_lines
        self._standing = lru_cache(REMEMBERED_ENDS)(Route.standing)
        self._near = KDTree(ends[:, ln.END])
        super().__init__(
            vehicle,
            np.column_stack([ends[:, ln.END], np.zeros(graph.size)]),
            Network(graph.size, graph.tails, graph.heads, self._seconds),
            vehicle.footprint.shapes(np.pad(ends[:, ln.HEADING], (0, SPARE))),
            Sweeps(self._moves, self._moves[:, ARRIVE], self._firsts),
        )

    def avoid(self, obstacles: Floats) -> None:
        super().avoid(obstacles)
        self._ways_out = lru_cache(REMEMBERED_ENDS)(self._find_ways_out)
        self._ways_in = lru_cache(REMEMBERED_ENDS)(self._find_ways_in)
        self._direct_ways = lru_cache(REMEMBERED_ENDS)(self._find_direct_ways)

    def standing(self, stance: Stance) -> Route:
        point = *self._graph.standing_place(stance.point[:2]), 0.0
        return Route.standing(Stance(point, stance.yaw), self.vehicle.footprint)

    def nodes_at(self, point: Point3) -> Sequence[int]:
        return list(self._near.query_ball_point(point[:2], BESIDE_A_LANE))

    def _edge_seconds(self) -> Floats:
        hits = np.append(0, self._are_hit(self._moves).cumsum())
        return np.where(np.diff(hits[self._firsts]), math.inf, self._seconds)

    def _to_point(self, point: Point3) -> Destination:
        point = *self._graph.standing_place(point[:2]), 0.0
        field = np.full(len(self._points), math.inf)
        for move in self._ways_in(point):
            field[move.node] = min(field[move.node], move.seconds)
        self._spread(field)
        return Destination(field, np.arange(len(field)) > self._size, point)

    def _exits(self, origin: Stance) -> list[tuple[int, float]]:
        return [(move.node, move.seconds) for move in self._ways_out(origin)]

    def _goals(self, point: Point3) -> Sequence[int]:
        headings = self._graph.join(*point[:2]).headings[: SPARE - 2] or [math.nan]
        goals = range(self._size + 2, self._size + 2 + len(headings))
        self._points[goals], self._shapes[goals] = point, self.vehicle.footprint.shapes(headings)
        return goals

    def _join(self, origin: Stance, destination: Destination) -> list[Link]:
        first, end = self._size, destination.point
        standing = self._standing(origin, self.vehicle.footprint).samples
        self._points[first : first + 2] = origin.point
        self._shapes[first : first + 2] = standing[:, SHAPE]
        moves = [(first, move.node, move.samples) for move in self._ways_out(origin)]
        # A robot that is to go to any of some nodes may be at one of them.
        if not end:
            here = (n for n in self.nodes_at(origin.point) if self._is_at(n, standing[0]))
            moves += [(first, node, standing) for node in here if destination.nodes[node]]
        elif math.dist(origin.point, end) < _SAME_PLACE:
            moves.append((first, first + 1, standing))
        if end:
            goals, headings = self._goals(end), self._graph.join(*end[:2]).headings[: SPARE - 2]
            for tail, samples in (*self._direct_ways(origin, end), *self._ways_in(end)):
                goal = goals[int(np.abs(ln.turn(headings, samples[-1, YAW])).argmin())]
                moves.append((tail, goal, samples))
        self._links = [samples for *_, samples in moves]
        return [(tail, head, float(samples[-1, ARRIVE])) for tail, head, samples in moves]

    def _link_sweeps(self) -> Sweeps:
        samples = np.vstack(self._links)
        return Sweeps(samples, samples[:, ARRIVE], np.cumsum([0, *map(len, self._links)]))

    def _samples(self, path: Floats, reservations: ReservationTable | None, robot: int) -> Floats:
        moves = [
            self._links[~edge] if edge < 0 else self._moves[slice(*self._firsts[edge : edge + 2])]
            for edge in path[1:, 1].astype(int).tolist()
        ]
        samples = np.vstack(moves)
        samples[:, ARRIVE:] += path[1:, [2]].repeat([len(move) for move in moves], axis=0)
        return samples

    def _is_at(self, node: int, sample: Floats) -> bool:
        heading = self._graph.arcs.lines_of(node)[-1, ln.HEADING]
        is_there = math.dist(self.points[node], sample[POINT]) < _SAME_PLACE
        return is_there and not abs(ln.turn(heading, sample[YAW])) > ln.STRAIGHT

    def _find_ways_out(self, origin: Stance) -> list[_Move]:
        join = self._graph.join(*origin.point[:2])
        spots = join.departures if origin.yaw is None else join.departures_from(origin.yaw)
        ways = ((spot.arc, self._graph.way_out(join, spot)) for spot in spots)
        return self._open((arc, _before(lines, origin.yaw), lines) for arc, lines in ways)

    def _find_ways_in(self, point: Point3) -> list[_Move]:
        ways, arcs = self._graph.ways_in(self._graph.join(*point[:2])), self._graph.arcs
        return self._open((state, arcs.lines_of(state)[-1:], lines) for state, lines in ways)

    def _find_direct_ways(self, origin: Stance, point: Point3) -> list[_Move]:
        start, end = self._graph.join(*origin.point[:2]), self._graph.join(*point[:2])
        spots = start.departures if origin.yaw is None else start.departures_from(origin.yaw)
        ways = (lines for lines in self._graph.direct_ways(start, spots, end) if len(lines))
        return self._open((self._size, _before(lines, origin.yaw), lines) for lines in ways)

    def _open(self, ways: Iterable[tuple[int, Floats, Floats]]) -> list[_Move]:
        """Each way is a node, the line before it, and its lines."""
        moves = []
        for node, before, lines in ways:
            firsts = np.array([0, len(lines)])
            samples = swept(self.vehicle, lines, np.vstack([before, lines[:-1]]), firsts)[0]
            if not self._are_hit(samples).any():
                moves.append(_Move(node, samples))
        return moves

    def _are_hit(self, samples: Floats) -> Bools:
        return np.asarray((gaps(self._obstacles, samples) < 0).any(axis=0))


def _before(lines: Floats, yaw: float | None) -> Floats:
    """A line that leads to these with the robot's heading, or else with the worst that there is."""
    before = lines[:1].copy()
    before[0, ln.HEADING] = before[0, ln.HEADING] + math.pi if yaw is None else yaw
    return before


def swept(
    vehicle: Vehicle, lines: Floats, before: Floats, firsts: Indices
) -> tuple[Floats, Indices]:
    """The samples of some moves, and each move's first, given their lines as a turn graph does.

    Where the heading changes, a sample of its own holds all that the robot sweeps by that. Times
    count from the start of each move.
    """
    angles = ln.turn(before[:, ln.HEADING], lines[:, ln.HEADING])
    steps = np.maximum(1, np.ceil(lines[:, ln.METRES] / STEP - 1e-6)).astype(int)
    ends = np.cumsum(steps + (np.abs(angles) >= ln.STRAIGHT))
    line = np.arange(len(lines)).repeat(np.diff(ends, prepend=0))
    to_go = ((ends[line] - np.arange(1, len(line) + 1)) / steps[line])[:, None]
    is_a_turn, own = to_go[:, 0] == 1, lines[line]
    swings = is_a_turn * angles[line] / 2
    samples = np.zeros((len(line), COLUMNS))
    samples[:, SHAPE] = vehicle.footprint.shapes(own[:, ln.HEADING] - swings, np.abs(swings))
    samples[:, :2] = to_go * own[:, ln.START] + (1 - to_go) * own[:, ln.END]
    samples[:, [SPEED, REVERSE]] = own[:, [ln.LIMIT, ln.REVERSE]]
    samples[:, YAW] = np.where(is_a_turn, math.nan, own[:, ln.HEADING])
    firsts = np.append(0, ends)[firsts]
    samples[:, PASSING] = True
    samples[firsts[1:] - 1, PASSING] = False
    turning, driving = ln.seconds(vehicle.motion, before, lines)
    seconds = ~is_a_turn * (driving / steps)[line]
    seconds[ends - steps] += turning
    clock = np.append(0.0, seconds.cumsum())
    starts = clock[firsts[:-1]].repeat(np.diff(firsts))
    samples[:, DEPART], samples[:, ARRIVE] = clock[:-1] - starts, clock[1:] - starts
    return samples, firsts
