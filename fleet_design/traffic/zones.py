"""The zones of a site, in which robots take turns even where there is room for more."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np

from fleet_design.model import Mission, Point, SiteGraph
from fleet_design.traffic.timing.zone_map import CELL, NO_ZONES, ZoneMap, cell_of
from fleet_design.travel import Fleet

_Line = tuple[Point, Point]


def zone_map(mission: Mission, fleet: Fleet) -> ZoneMap:
    """A robot is in a zone while its reference point is, unless it is parked there."""
    if mission.graph is None or not (zones := list(_zones(mission, mission.graph, fleet))):
        return NO_ZONES
    members = defaultdict(set)
    for number, (lines, _) in enumerate(zones):
        for cell in {cell for line in lines for cell in _cells(*line)}:
            members[cell].add(number)
    for place in {place for spot in fleet.spots.values() for place in (spot.start, spot.end)}:
        for cell in _cells(place, place):
            members.pop(cell, None)
    sets = dict.fromkeys([frozenset(), *map(frozenset, members.values())])
    labels = {each: label for label, each in enumerate(sets)}
    turns = [[math.gcd(*(zones[zone][1] for zone in a & b)) for b in sets] for a in sets]
    return ZoneMap({cell: labels[frozenset(each)] for cell, each in members.items()}, turns)


def _zones(mission: Mission, graph: SiteGraph, fleet: Fleet) -> Iterator[tuple[list[_Line], int]]:
    """Each one's nodes and lanes, and its capacity."""
    groups = [(set(zone.places), zone.capacity) for zone in mission.zones]
    groups += [({graph.nodes[node] for node in nodes}, 1) for nodes in graph.zones.values()]
    edges = list(_edges(graph)) if groups else []
    for points, capacity in groups:
        if capacity < len(fleet.types):
            lines = [line for ends, chain in edges if points.issuperset(ends) for line in chain]
            yield lines + [(point, point) for point in points], capacity
    if len(set(fleet.types.values())) > 1:  # robots of one type all use the same node of a station
        for nodes in graph.stations.values():
            yield [(graph.nodes[node],) * 2 for node in nodes], 1


def _edges(graph: SiteGraph) -> Iterator[tuple[_Line, list[_Line]]]:
    """The ends of each edge, and its lanes: more than one for a curve."""
    leaving = defaultdict(list)
    for lane in graph.lanes:
        leaving[lane.start].append(lane.end)
    for lane in graph.lanes:
        chain = [] if lane.start in graph.bends else [lane.start, lane.end]
        while chain and chain[-1] in graph.bends:
            if not (onward := [node for node in leaving[chain[-1]] if node not in chain[-2:]]):
                break
            chain.append(onward[0])
        if points := [graph.nodes[node] for node in chain]:
            yield (points[0], points[-1]), list(pairwise(points))


def _cells(start: Point, end: Point) -> Iterator[int]:
    """Those under a line, and next to it."""
    for x, y in np.linspace(start, end, math.ceil(math.dist(start, end) / CELL) + 1).tolist():
        yield from (cell_of(x, y, right, up) for right, up in product((-1, 0, 1), repeat=2))
