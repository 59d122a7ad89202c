"""What the zones of a mission and of its layout cover."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from scipy.spatial import KDTree

from fleet_design.model import Mission, Point, SiteGraph
from fleet_design.model.site import ON_A_LANE

Line = tuple[Point, Point]


class Cover(NamedTuple):
    lines: list[Line]  # a zone's lanes, and each of its nodes as a line of no length
    capacity: int


def zones_of(mission: Mission) -> Iterator[Cover]:
    if (graph := mission.graph) is None or not (mission.zones or graph.zones):
        return
    nodes = list(graph.nodes.values())
    near = KDTree(nodes).query_ball_point
    groups = [
        ({nodes[n] for p in z.places for n in near(p, ON_A_LANE)}, z.capacity)
        for z in mission.zones
    ]
    groups += [({graph.nodes[node] for node in each}, 1) for each in graph.zones.values()]
    edges = list(_edges(graph))
    for points, capacity in groups:
        lines = [line for ends, chain in edges if points.issuperset(ends) for line in chain]
        yield Cover(lines + [(point, point) for point in points], capacity)


def _edges(graph: SiteGraph) -> Iterator[tuple[Line, list[Line]]]:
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
