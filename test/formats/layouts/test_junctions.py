"""Plain lines, as a GIS draws them."""

import json
import math
import random

import networkx as nx
import pytest

from fleet_design.formats import load_graph
from fleet_design.model import GeoOrigin

MAIN = [[0, 0], [100, 0]]


def line(points, **properties):
    return {"properties": properties, "geometry": {"type": "LineString", "coordinates": points}}


@pytest.fixture
def load(write):
    def load(*lines, **keys):
        features = [each if isinstance(each, dict) else line(each) for each in lines]
        return load_graph(write("lanes.geojson", json.dumps({"features": features})), **keys)

    return load


def metres(site, start, end):
    graph = nx.DiGraph()
    for lane in site.lanes:
        ends = site.nodes[lane.start], site.nodes[lane.end]
        graph.add_edge(*ends, weight=math.dist(*ends))
    return nx.single_source_dijkstra_path_length(graph, start).get(end, math.inf)


@pytest.mark.parametrize(
    "other",
    [
        [[20, 0], [20, 30]],
        [[20, 30], [20, 0.004]],  # as rounding leaves it
        [[20, -5], [20, 0], [20, 30]],  # through it, with a point there
        [[0, 0], [20, 0], [20, 30]],  # along it
    ],
)
def test_a_point_on_another_line_joins_it(load, caplog, other):
    assert metres(load(MAIN, other), (100, 0), (20, 30)) == pytest.approx(110, abs=0.01)
    assert not caplog.messages


def test_ends_that_differ_by_rounding_are_joined(load):
    site = load(MAIN, [[100.002, 0], [130, 0]])
    assert metres(site, (0, 0), (130, 0)) == pytest.approx(130, abs=0.01)


def test_the_pieces_keep_their_direction_and_rules(load):
    site = load(
        line(MAIN, one_way=True, abs_speed_limit=0.5), [[60, 0], [60, 9]], [[20, 0], [20, 9]]
    )
    assert metres(site, (20, 9), (60, 9)) == 58
    assert metres(site, (60, 9), (20, 9)) == math.inf
    assert sum(lane.speed_limit == 0.5 for lane in site.lanes) == 3


@pytest.mark.parametrize(
    ("other", "warning"),
    [
        (
            [[20, 0.2], [20, 30]],
            "end near another, but not on it, are not joined: 1, such as at (20, 0.2)",
        ),
        ([[20, -9], [20, 30]], "cross with no point there are not joined: 1, such as at (20, 0)"),
    ],
)
def test_near_misses_and_crossings_are_not_joined_and_that_is_said(load, caplog, other, warning):
    assert metres(load(MAIN, other), (0, 0), (20, 30)) == math.inf
    assert caplog.messages == [f"lanes.geojson: lines that {warning}"]


@pytest.mark.parametrize(
    "bridge", [line([[20, 0, 5], [20, 30, 5]]), line([[20, 0], [20, 30]], level=1)]
)
def test_a_line_on_another_floor_is_not_joined(load, bridge):
    ground = line([[*point, 0] for point in MAIN], level=0)
    assert metres(load(ground, bridge), (0, 0), (20, 30)) == math.inf


def test_what_is_near_is_judged_in_metres(load):
    """In degrees, all of this lies within a thousandth."""
    lines = [[11.5, 48.1], [11.501, 48.1]], [[11.5004, 48.1], [11.5004, 48.1003]]
    apart = [[11.5008, 48.10005], [11.5008, 48.1003]]
    assert len(load(*lines, apart, geo_origin=GeoOrigin(48.1, 11.5)).lanes) == 2 * 4


@pytest.mark.parametrize("seed", range(5))
def test_every_rung_of_a_slanted_ladder_is_joined(load, seed):
    chance = random.Random(seed)
    turn = complex(math.cos(angle := chance.uniform(0, math.tau)), math.sin(angle))
    rungs = chance.sample(range(2, 498, 2), 40)
    lines = [(0, 500), (20j, 500 + 20j), *((at, at + 20j) for at in rungs)]
    drawn = [
        [[round((z * turn).real, 3), round((z * turn).imag, 3)] for z in ends] for ends in lines
    ]
    assert len(load(*drawn).lanes) == 2 * (40 + 2 * 41)
