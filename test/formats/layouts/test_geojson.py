import json

import pytest

from fleet_design.formats import load_graph
from fleet_design.model import Lane


def node(number, x, y, **properties):
    geometry = {"type": "Point", "coordinates": [x, y, 1.5]}
    return {"properties": {"id": number, "frame": "map"} | properties, "geometry": geometry}


def edge(start, end, **properties):
    ends = {"id": 9, "startid": start, "endid": end}
    return {"properties": ends | properties, "geometry": {"type": "MultiLineString"}}


@pytest.fixture
def load(write):
    """Each feature has a line of its own, from line 2. Nodes 0 and 1 follow them."""

    def load(*features):
        lines = ",\n".join(map(json.dumps, [*features, node(0, 0, 0), node(1, 3, 4)]))
        text = f'{{"type": "FeatureCollection", "features": [\n{lines}]}}'
        return load_graph(write("g.geojson", text))

    return load


def test_points_are_nodes_lines_are_one_way_edges_and_the_rest_is_skipped(load):
    site = load(edge(1, 0.0, cost=7), {"geometry": {"type": "Polygon"}}, {"geometry": None})
    assert (site.nodes, site.lanes) == ({"0": (0, 0), "1": (3, 4)}, (Lane("1", "0"),))


def test_rules_stand_in_the_metadata_or_in_a_gis_tables_columns(load):
    rules = {"abs_speed_limit": 0.5, "closed_to": ["aerial"]}
    expected = (Lane("0", "1", frozenset(["aerial"]), 0.5),)
    assert load(edge(0, 1, metadata=rules)).lanes == expected
    assert load(edge(0, 1, **rules, metadata=None)).lanes == expected


def test_speed_limit_is_in_per_cent_but_a_fraction_is_understood(load, caplog):
    site = load(edge(0, 1, metadata={"speed_limit": 85}), edge(1, 0, metadata={"speed_limit": 0}))
    assert [lane.speed_share for lane in site.lanes] == [0.85, 1]
    assert not caplog.text
    assert load(edge(0, 1, metadata={"speed_limit": 0.85})).lanes[0].speed_share == 0.85
    assert "0.85 is read as 85%" in caplog.text


def test_all_faults_come_at_once(load, refusal):
    features = edge(0, 7), edge(0, 1, metadata={"speed_limit": 150}), node(1, "east", 0)
    assert refusal(load, *features).splitlines() == [
        "g.geojson:2: features[0], properties, endid: there is no node '7'",
        "g.geojson:3: features[1], properties, metadata, speed_limit: must be at most 100, not 150",
        "g.geojson:4: features[2], geometry, coordinates: must be a number, not 'east'",
        "g.geojson:6: features[4], properties, id: '1' is a duplicate",
    ]


def test_nodes_must_share_a_frame(load, refusal):
    assert "are in 'floor_2', 'map'" in refusal(load, node(2, 0, 0, frame="floor_2"))
