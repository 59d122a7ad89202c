import networkx as nx
import pytest

from fleet_design.formats import graph_from_networkx, load_graph


def graphml(edges, default="undirected", keys=""):
    nodes = "".join(
        f'<node id="{name}"><data key="x">{x}</data><data key="y">0</data></node>'
        for x, name in enumerate("abü")
    )
    return f"""<graphml>
      <key id="x" for="node" attr.name="x" attr.type="double"/><key id="y" for="node"/>
      <key id="o" for="edge" attr.name="oneway" attr.type="boolean"/>{keys}
      <graph edgedefault="{default}">{nodes}
      {edges}
      </graph></graphml>"""


def ways(site):
    return {lane.start + lane.end for lane in site.lanes}


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_what_networkx_writes_is_read(tmp_path, kind):
    graph = kind([("007", "b", {"closed_to": "aerial", "speed_limit": 0.5})])
    nx.set_node_attributes(graph, {"007": {"x": 1.5, "y": 2}, "b": {"x": -1.0, "y": 0}})
    nx.write_graphml(graph, path := tmp_path / "lanes.graphml")
    assert load_graph(path) == graph_from_networkx(graph)


@pytest.mark.parametrize(
    ("default", "edge", "expected"),
    [
        ("undirected", '<edge source="b" target="a"/>', {"ab", "ba"}),
        ("undirected", '<edge source="b" target="a" directed="true"/>', {"ba"}),
        ("undirected", '<edge source="b" target="a"><data key="o">True</data></edge>', {"ba"}),
        ("directed", '<edge source="b" target="a"/>', {"ba"}),
        ("directed", '<edge source="b" target="a" directed="false"/>', {"ab", "ba"}),
    ],
)
def test_one_way_and_two_way_edges_mix(write, default, edge, expected):
    assert ways(load_graph(write("lanes.graphml", graphml(edge, default)))) == expected


def test_a_keys_default_applies(write):
    key = '<key id="s" for="edge" attr.name="speed_limit"><default>0.5</default></key>'
    text = graphml('<edge source="a" target="b"/>', "directed", key)
    assert load_graph(write("lanes.graphml", text)).lanes[0].speed_limit == 0.5


@pytest.mark.parametrize("encoding", ["utf-16", "ISO-8859-1", "cp437"])
def test_a_declared_encoding_is_read(write, encoding):
    text = f'<?xml version="1.0" encoding="{encoding}"?>' + graphml("")
    assert load_graph(write("lanes.graphml", text, encoding)).nodes["ü"] == (2, 0)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (graphml("<edge>"), "g.graphml:6: is not valid XML: mismatched tag"),
        (graphml('<node id="a"/>'), "g.graphml: node 'a': is a duplicate"),
        (graphml('<edge source="a" target="z"/>'), "g.graphml: node 'z': has no position"),
        (graphml("").replace(">1<", ">one<"), "g.graphml: node 'b': must be a number, not 'one'"),
        (graphml('<node id="c"><data key="k"/></node>'), "g.graphml: is not valid GraphML"),
        ("<svg/>", "g.graphml: must be GraphML with exactly one graph"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "g.graphml: defines XML entities"),
    ],
    ids=lambda text: text[-25:],
)
def test_faults_are_named(write, refusal, text, message):
    assert refusal(load_graph, write("g.graphml", text)).startswith(message)
