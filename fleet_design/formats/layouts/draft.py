"""What a reader finds in a file, and how that becomes lanes, places and chargers in metres."""

import logging
import math
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

from fleet_design.formats.geo import NEEDS_ORIGIN, to_metres
from fleet_design.formats.layouts.curves import Line, bends_between, length_of
from fleet_design.formats.layouts.degrees import is_in_degrees
from fleet_design.formats.layouts.floors import Floor, stacked
from fleet_design.formats.layouts.junctions import Junctions, Segment
from fleet_design.model import Charger, GeoOrigin, InputError, Lane, Point, SiteGraph
from fleet_design.model.validation.flaws import Flaw, shown, summarise
from fleet_design.model.validation.site import graph_size

logger = logging.getLogger(__name__)

# A stated length may be rounded, or measured along a finer curve.
_LENGTH_SLACK = {"rel_tol": 0.05, "abs_tol": 0.05}


@dataclass(frozen=True)
class Layout:
    """A site's lanes, with the places and charging points that its file names."""

    graph: SiteGraph
    places: Mapping[str, Point]
    chargers: tuple[Charger, ...]
    elsewhere: Mapping[str, str] = field(default_factory=dict)  # where other floors' places are


class Edge(NamedTuple):
    """One direction of a lane, as the file has it."""

    lane: Lane
    line: Line = ()  # as drawn, with its ends, in either direction
    stated_length: float | None = None


class Draft:
    """Positions are metres, or longitude and latitude."""

    def __init__(self, source: str, level: str | None = None, index: int | None = None) -> None:
        self.source, self.level, self.index = source, level, index
        self.nodes: dict[str, Point] = {}
        self.edges: list[Edge] = []
        self.places: dict[str, Point] = {}
        self.chargers: dict[str, Charger] = {}
        self.levels: dict[str, str] = {}  # by node
        self.parking: list[str] = []
        self.stations: dict[str, list[str]] = defaultdict(list)  # their nodes, as for zones
        self.zones: dict[str, list[str]] = defaultdict(list)
        self.bends: set[str] = set()
        self.elsewhere: dict[str, str] = {}  # as in "on the level 'L2'"
        self.segments: list[Segment] = []  # of lines that join wherever they touch
        self.declares_degrees = False
        self._floors: list[tuple[str, Floor]] = []
        self._choices: set[str] = set()
        self._flaws: list[Flaw] = []
        self._unmodelled: dict[str, None] = {}
        self._namesakes: dict[str, None] = {}

    def add_place(self, name: str, point: Point) -> None:
        """Of several with one name, the first holds."""
        if self.places.setdefault(name, point) != point:
            self._namesakes[name] = None

    def add_charger(self, name: str, point: Point, types: frozenset[str] | None = None) -> None:
        """A charging point has room for one robot."""
        while name in self.chargers:
            name += "'"
        self.chargers[name] = Charger(name, point, types=types, slots=1)

    def note_floor(self, node: str, floor: Floor) -> None:
        if floor != Floor():
            self._floors.append((node, floor))
        if floor.level:
            self.levels.setdefault(node, floor.level)

    def add_both_ways(self, edge: Edge) -> None:
        """A vehicle that must face one way on it goes the other way backwards."""
        lane = edge.lane
        back = replace(
            lane,
            start=lane.end,
            end=lane.start,
            reverse=None if lane.reverse is None else not lane.reverse,
            turns_at_start=lane.turns_at_end,
            turns_at_end=lane.turns_at_start,
        )
        self.edges += [edge, Edge(back, edge.line[::-1])]

    def leave_out(self, feature: str) -> None:
        """Note something in the file that plans take no account of."""
        self._unmodelled[feature] = None

    def flag(self, kind: str, cause: str) -> None:
        """Note a fault of a node, an edge or another kind of thing."""
        self._flaws.append(Flaw((kind,), cause))

    def warn(self, message: str) -> None:
        logger.warning("%s: %s", self.source, message)

    def choose(self, options: Collection[tuple[str, int | None]]) -> tuple[str, int | None]:
        """Of the file's (level, index) pairs, the only one that fits what was asked for."""
        if not options:
            raise InputError.at(self.source, "has no lanes")
        has_indices = any(index is not None for _, index in options)
        self._choices = {"level", "index"} if has_indices else {"level"}
        fitting = [
            (level, index)
            for level, index in options
            if self.level in (None, level) and (index is None or self.index in (None, index))
        ]
        if len(fitting) != 1:
            listed = "; ".join(
                f"level: {shown(level)}" + ("" if index is None else f", index: {index}")
                for level, index in (fitting or list(options))[:40]
            )
            cause = "has several graphs" if fitting else "has no graph of that level and index"
            advice = "choose one, as in 'graph: {path: ..., level: ...}'"
            raise InputError.at(self.source, f"{cause}; {advice}. The choices are {listed}")
        if any(level != fitting[0][0] for level, _ in options):
            self.leave_out("other floors")
        return fitting[0]

    def finish(self, geo_origin: GeoOrigin | None) -> Layout:
        """The layout, or an `InputError` with every fault that was noted."""
        if self._flaws:
            raise InputError(summarise(self._flaws, lambda _: self.source))
        if not self.nodes:
            raise InputError.at(self.source, "has no nodes")
        self._require_within_limits(len(self.edges))
        spans = [(self.nodes[lane.start], self.nodes[lane.end]) for lane, *_ in self.edges]
        if is_in_degrees(self.nodes.values(), spans, self.declares_degrees):
            self._project(geo_origin)
        else:
            geo_origin = None
            if self.declares_degrees:
                self.warn("is said to be in degrees, but no site is that large; read as metres")
        self._require_one_floor()
        self._join_lines()
        lanes = self._straight_lanes()
        self._give_warnings()
        graph = SiteGraph(
            *(self.nodes, lanes, None, self.level, self.index, geo_origin),
            bends=frozenset(self.bends),
            levels=self.levels,
            parking=tuple(self.parking),
            stations={name: nodes for name, nodes in _groups(self.stations).items() if nodes[1:]},
            zones=_groups(self.zones),
        )
        return Layout(graph, self.places, tuple(self.chargers.values()), self.elsewhere)

    def _project(self, origin: GeoOrigin | None) -> None:
        if origin is None:
            raise InputError.at(self.source, f"is in degrees; {NEEDS_ORIGIN}")
        try:
            self._move(lambda point: to_metres(origin, point[1], point[0]))
        except ValueError as error:
            raise InputError.at(self.source, str(error)) from error

    def _move(self, to: Callable[[Point], Point]) -> None:
        self.nodes = {name: to(point) for name, point in self.nodes.items()}
        self.places = {name: to(point) for name, point in self.places.items()}
        self.edges = [edge._replace(line=tuple(map(to, edge.line))) for edge in self.edges]
        for name, charger in self.chargers.items():
            self.chargers[name] = replace(charger, position=to(charger.position))

    def _require_one_floor(self) -> None:
        if faults := [Flaw(("node",), cause) for cause in stacked(self._floors, self.nodes)]:
            raise InputError(summarise(faults, lambda _: self.source))
        floors = sorted({floor for _, floor in self._floors}, key=lambda floor: floor.z)
        if floors and any(map(floors[0].differs_from, floors)):
            self.leave_out("heights of points")

    def _join_lines(self) -> None:
        if not self.segments:
            return
        junctions = Junctions(self.nodes, self.segments)
        self.edges = [
            Edge(replace(lane, start=start, end=end))
            for lane, *_ in self.edges
            for start, end in pairwise(junctions.chain(lane.start, lane.end))
        ]
        self._require_within_limits(len(self.edges))
        for points, fault in (
            (junctions.loose_ends, "lines that end near another, but not on it, are not joined"),
            (junctions.crossings, "lines that cross with no point there are not joined"),
        ):
            for x, y in points[:1]:
                self.warn(f"{fault}: {len(points):,}, such as at ({x:g}, {y:g})")

    def _straight_lanes(self) -> tuple[Lane, ...]:
        """A curve becomes a chain of lanes, whose nodes all the edges along that curve share."""
        lanes: list[Lane] = []
        chains: dict[tuple[str, Line, str], list[str]] = {}
        adrift, mismeasured = [], []
        for lane, line, stated in self.edges:
            start, end = self.nodes[lane.start], self.nodes[lane.end]
            if (bends := bends_between(start, end, line)) is None:
                adrift.append(_named(lane))
                bends = ()
            length = length_of((start, *bends, end))
            if stated and not math.isclose(stated, length, **_LENGTH_SLACK):
                mismeasured.append(f"{_named(lane)}, stated as {stated:g} m for {length:.4g} m")
            if bends:
                key, back = (lane.start, bends, lane.end), (lane.end, bends[::-1], lane.start)
                if key not in chains:
                    chains[key] = [lane.start, *self._add_bends(lane, bends), lane.end]
                    chains.setdefault(back, chains[key][::-1])
                lanes += [_chord(lane, a, b) for a, b in pairwise(chains[key])]
                self._require_within_limits(len(lanes))
            elif lane.start != lane.end:
                lanes.append(lane)
        self._warn_of(adrift, "lines that do not end at their nodes are taken to be straight")
        self._warn_of(mismeasured, "stated lengths disagree with the positions, which are used")
        return tuple({(a, a.reverse, a.turns_at_start, a.turns_at_end): a for a in lanes}.values())

    def _add_bends(self, lane: Lane, bends: Line) -> list[str]:
        names = []
        for bend in bends:
            name = f"{lane.start}~{lane.end}~{len(self.nodes)}"
            while name in self.nodes:
                name += "'"
            self.nodes[name] = bend
            self.bends.add(name)
            if lane.start in self.levels:
                self.levels[name] = self.levels[lane.start]
            names.append(name)
        return names

    def _require_within_limits(self, lanes: int) -> None:
        if cause := graph_size(len(self.nodes), lanes // 2):
            raise InputError.at(self.source, f"{cause}, counting the bends of its lanes")

    def _warn_of(self, lanes: Sequence[str], fault: str) -> None:
        if lanes:
            self.warn(f"{fault}: {len(lanes):,}, such as the lane {lanes[0]}")

    def _give_warnings(self) -> None:
        for key, value in ("level", self.level), ("index", self.index):
            if value is not None and key not in self._choices:
                self.warn(f"has nothing to choose by {key}, so that is ignored")
        if self._namesakes:
            listed = ", ".join(map(shown, list(self._namesakes)[:10]))
            self.warn(f"several places share a name, which stands for the first: {listed}")
        if self._unmodelled:
            self.warn(f"plans take no account of its {', '.join(self._unmodelled)}")


def _chord(curve: Lane, start: str, end: str) -> Lane:
    at_start = curve.turns_at_start or start != curve.start
    at_end = curve.turns_at_end or end != curve.end
    return replace(curve, start=start, end=end, turns_at_start=at_start, turns_at_end=at_end)


def _groups(nodes: Mapping[str, list[str]]) -> dict[str, tuple[str, ...]]:
    return {name: tuple(dict.fromkeys(members)) for name, members in nodes.items()}


def _named(lane: Lane) -> str:
    return f"from {shown(lane.start)} to {shown(lane.end)}"
