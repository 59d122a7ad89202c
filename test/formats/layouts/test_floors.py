import json

import networkx as nx
import pytest

from fleet_design.formats import graph_from_networkx, load_graph


def tower(below, above):
    graph = nx.Graph([("a", "b"), ("b", "c")])
    nodes = {"a": {"x": 0, "y": 0} | below, "b": {"x": 100, "y": 0}, "c": {"x": 0, "y": 0} | above}
    nx.set_node_attributes(graph, nodes)
    return graph


@pytest.mark.parametrize(
    ("key", "said"), [("z", "z = 4"), ("level", "level '4'"), ("Floor", "level '4'")]
)
def test_nodes_above_each_other_are_refused(tmp_path, refusal, key, said):
    graph = tower({key: 0}, {key: 4})
    nx.write_graphml(graph, path := tmp_path / "tower.graphml")
    for message in refusal(graph_from_networkx, graph), refusal(load_graph, path):
        assert f"and 'c' ({said}) are above each other at (0, 0)" in message


@pytest.mark.parametrize(
    ("below", "above"),
    [({}, {}), ({"z": 0}, {"z": 0.1}), ({"level": 1}, {}), ({"level": "0"}, {"level": "0;1"})],
)
def test_nodes_at_one_point_of_one_floor_are_not(below, above):
    assert len(graph_from_networkx(tower(below, above)).nodes) == 3


def test_heights_elsewhere_are_left_out_with_a_warning(caplog):
    graph_from_networkx(tower({"z": 0}, {"z": 4, "y": 9}))
    assert caplog.messages == ["graph: plans take no account of its heights of points"]


def test_so_it_is_with_geojson_s_points_and_plain_lines(write, refusal):
    def feature(kind, coordinates, **properties):
        return {"properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}

    points = [feature("Point", [0, 0, z], id=z) for z in (0, 4)]
    lines = [feature("LineString", [[0, 0], [9, level]], level=level) for level in (0, 1)]
    for features in points, lines:
        path = write("lanes.geojson", json.dumps({"features": features}))
        assert "are above each other at (0, 0)" in refusal(load_graph, path)


def test_so_it_is_with_opentcs(write, refusal):
    points = "".join(
        f'<point name="p{n}" positionX="{x}" positionY="0" positionZ="{z}"/>'
        for n, (x, z) in enumerate([(0, 0), (9000, 0), (0, 4000)])
    )
    assert "above each other" in refusal(load_graph, write("m.xml", f"<model>{points}</model>"))
