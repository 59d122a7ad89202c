"""Drawn lines, yEd's boxes and degrees, in GraphML, GeoJSON and networkx."""

import json
import math

import networkx as nx
import pytest

from fleet_design import design
from fleet_design.formats import graph_from_networkx, load_graph
from fleet_design.formats.layouts import load_layout
from fleet_design.formats.layouts.curves import length_of, nurbs
from fleet_design.model import GeoOrigin
from support import mission, robot_type

DETOUR = "LINESTRING (0 0, 0 20, 10 20, 10 0)"
DELFT = GeoOrigin(52, 4.37)


def pair(a=(0, 0), b=(10, 0), crs=None, **attributes):
    graph = nx.Graph(**({"crs": crs} if crs else {}))
    graph.add_nodes_from([("a", {"x": a[0], "y": a[1]}), ("b", {"x": b[0], "y": b[1]})])
    graph.add_edge("a", "b", **attributes)
    return graph


def graphml(write, graph):
    return write("g.graphml", "\n".join(nx.generate_graphml(graph)))


def geojson(write, *features, **top):
    listed = [
        {"geometry": {"type": kind, "coordinates": coordinates}, "properties": properties}
        for kind, coordinates, properties in features
    ]
    return write("g.geojson", json.dumps({"features": listed} | top))


def metres(graph):
    return sum(math.dist(graph.nodes[lane.start], graph.nodes[lane.end]) for lane in graph.lanes)


@pytest.mark.parametrize(
    "line",
    [
        DETOUR,
        "linestring z(10 0 1,10 20 1,0 20 1,0 0 1)",
        "MULTILINESTRING ((0 0, 0 20), (0 20, 10 20, 10 0))",
        "LINESTRING (0.1 0.1, 0 20, 10 20, 9.8 0)",
    ],
)
def test_a_robot_follows_a_lanes_line(write, line):
    graph = load_graph(graphml(write, pair(geometry=line, speed_limit=0.5)))
    plan = design(mission([(10, 0)], [robot_type(battery=500)], graph=graph), iterations=1)
    assert len(graph.nodes) == 4  # both directions share the bends
    assert plan.robots[0].duration == pytest.approx(2 * 50 / 0.5)


@pytest.mark.parametrize("kind", ["LineString", "MultiLineString"])
def test_a_geojson_edge_follows_its_line(write, kind):
    line = [[0, 0], [3, 4], [6, 0]]
    ends = ("Point", [0, 0], {"id": 1}), ("Point", [6, 0], {"id": 2})
    edge = kind, line if kind == "LineString" else [line], {"startid": 1, "endid": 2}
    assert metres(load_graph(geojson(write, *ends, edge))) == 10


def test_a_loop_is_kept_if_it_has_a_line():
    graph = pair()
    graph.add_edge("b", "b", geometry=[(10, 0), (13, 0), (13, 4), (10, 0)])
    assert metres(graph_from_networkx(graph)) == 2 * (10 + 12)


@pytest.mark.parametrize(
    ("attributes", "length", "warning"),
    [
        ({"geometry": DETOUR, "length": 50.5}, 50, ""),
        ({"geometry": DETOUR, "length": 10}, 50, "from 'a' to 'b', stated as 10 m for 50 m"),
        ({"length": 50}, 10, "stated as 50 m for 10 m"),
        ({"geometry": "LINESTRING (5 5, 6 9, 7 5)"}, 10, "do not end at their nodes"),
        ({"geometry": "POINT (1 1)"}, 10, "geometry: is not a LINESTRING"),
    ],
)
def test_what_contradicts_the_positions_is_warned_of(attributes, length, warning, caplog):
    assert metres(graph_from_networkx(pair(**attributes))) == 2 * length
    assert len(caplog.messages) == bool(warning)
    assert warning in caplog.text


@pytest.mark.parametrize("radius", [0.5, 2, 50])
def test_a_rational_arc_keeps_its_length(radius):
    points = [(radius, 0), (radius, radius), (0, radius)]
    arc = nurbs(2, [0, 0, 0, 1, 1, 1], points, [1, math.sqrt(0.5), 1])
    assert [math.hypot(*point) for point in arc] == pytest.approx([radius] * len(arc), abs=1e-5)
    assert length_of(arc) == pytest.approx(radius * math.pi / 2, rel=0.002)


def test_yeds_nodes_are_the_centres_of_their_boxes_and_its_edges_bend(write):
    def box(name, kind, x, y, side, label=""):
        geometry = f'<y:Geometry x="{x}" y="{y}" width="{side}" height="{side}"/>'
        shape = f"<y:{kind}>{geometry}<y:NodeLabel>{label}</y:NodeLabel></y:{kind}>"
        return f'<node id="{name}"><data key="n">{shape}</data></node>'

    bend = '<y:PolyLineEdge><y:Path><y:Point x="30" y="40"/></y:Path></y:PolyLineEdge>'
    text = f"""<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="urn:y">
      <key id="n" for="node" yfiles.type="nodegraphics"/><key id="e" for="edge"/>
      <graph edgedefault="directed">{box("n0", "ShapeNode", -15, -15, 30, "Dock")}
        <node id="group"><graph>{box("n1", "GenericNode", 10, -50, 100, "n0")}</graph></node>
        <edge source="n0" target="n1"><data key="e">{bend}</data></edge></graph></graphml>"""
    layout = load_layout(write("g.graphml", text))
    assert layout.places == {"Dock": (0, 0), "n0": (60, 0), "n1": (60, 0)}
    assert metres(layout.graph) == 100


def in_degrees(write):
    south, north = (4.37, 52.0), (4.37, 52.09)
    named = nx.Graph([("a", "b")])
    nx.set_node_attributes(
        named, {"a": {"lat": 52.0, "lon": 4.37}, "b": {"lat": 52.09, "lon": 4.37}}
    )
    yield graphml(write, named)
    yield graphml(write, pair(south, north, "epsg:4326"))
    yield graphml(
        write, pair(south, north, geometry="LINESTRING (4.37 52, 4.37 52.05, 4.37 52.09)")
    )
    yield geojson(write, ("LineString", [south, north], None))


def test_degrees_are_refused_without_an_origin_and_projected_with_one(write, refusal):
    for path in in_degrees(write):
        assert "is in degrees; give the mission a 'geo_origin'" in refusal(load_graph, path)
        # A degree of latitude at 52.045 degrees north is 111,268 m.
        assert metres(load_graph(path, geo_origin=DELFT)) == pytest.approx(2 * 10_014.1, rel=1e-4)


def test_swapped_degrees_are_named(refusal):
    swapped = pair((52, 4.37), (52.01, 4.37))
    assert "swapped" in refusal(lambda: graph_from_networkx(swapped, geo_origin=DELFT))


def test_metres_stay_metres_when_they_are_few_or_mislabelled(caplog):
    assert metres(graph_from_networkx(pair((0, 0), (0.05, 0)), geo_origin=DELFT)) == 0.1
    assert metres(graph_from_networkx(pair((4, 52), (4.25, 52)))) == 0.5
    assert not caplog.text
    assert metres(graph_from_networkx(pair(crs="urn:ogc:def:crs:OGC:1.3:CRS84"))) == 20
    assert "read as metres" in caplog.text


def test_plain_lines_join_where_their_points_coincide(write):
    layout = load_layout(
        geojson(
            write,
            ("LineString", [[0, 0], [5, 0], [9, 0]], {}),
            ("LineString", [[5, 0], [5, 7]], {"oneway": "yes"}),
            ("Point", [1, 1], {"name": "dock", "is_charger": True}),
        )
    )
    assert (len(layout.graph.nodes), metres(layout.graph)) == (4, 2 * 9 + 7)
    assert layout.places == {"dock": (1, 1)} == {c.id: c.position for c in layout.chargers}
