"""The zones of a site, in which robots take turns even where there is room for more."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import product

import numpy as np

from fleet_design.model import Mission, Point
from fleet_design.traffic.timing.zone_map import CELL, NO_ZONES, ZoneMap, cell_of
from fleet_design.travel import Fleet
from fleet_design.travel.layout.zones import Cover, zones_of


def zone_map(mission: Mission, fleet: Fleet) -> ZoneMap:
    """A robot is in a zone while its reference point is, unless it is parked there."""
    zones = [zone for zone in zones_of(mission) if zone.capacity < len(fleet.types)]
    # Robots of one type all use the same node of a station, and take turns there as it is.
    if (graph := mission.graph) and len(set(fleet.types.values())) > 1:
        zones += [
            Cover([(graph.nodes[n], graph.nodes[n]) for n in nodes], 1)
            for nodes in graph.stations.values()
        ]
    if not zones:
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
    turns = [[math.gcd(*(zones[zone].capacity for zone in a & b)) for b in sets] for a in sets]
    return ZoneMap({cell: labels[frozenset(each)] for cell, each in members.items()}, turns)


def _cells(start: Point, end: Point) -> Iterator[int]:
    """Those under a line, and next to it."""
    for x, y in np.linspace(start, end, math.ceil(math.dist(start, end) / CELL) + 1).tolist():
        yield from (cell_of(x, y, right, up) for right, up in product((-1, 0, 1), repeat=2))
