import math

import networkx as nx
import numpy as np
import pytest

from fleet_design.formats import graph_from_networkx
from fleet_design.model import Lane


def pair(kind=nx.DiGraph, **attributes):
    graph = kind()
    graph.add_node(1, x=0, y=np.float32(0.5))
    graph.add_node(2, pos=np.array([3, 4]))
    graph.add_edge(1, 2, **attributes)
    return graph


def test_a_directed_edge_is_one_lane_and_an_undirected_one_two():
    site = graph_from_networkx(pair())
    assert (site.nodes, site.lanes) == ({"1": (0, 0.5), "2": (3, 4)}, (Lane("1", "2"),))
    for graph in (pair(nx.Graph), pair(nx.MultiGraph), pair(oneway=False)):
        assert graph_from_networkx(graph).lanes == (Lane("1", "2"), Lane("2", "1"))


@pytest.mark.parametrize("closed_to", [["a b", "aerial"], "a b; aerial", "['a b', 'aerial']"])
def test_an_edge_may_be_closed_and_slow(closed_to):
    (lane,) = graph_from_networkx(pair(closed_to=closed_to, Speed_Limit="0.5")).lanes
    assert lane == Lane("1", "2", frozenset(["a b", "aerial"]), 0.5)


def test_parallel_edges_are_kept_but_copies_and_loops_dropped():
    graph = pair(nx.MultiDiGraph, speed_limit=1)
    graph.add_edges_from([(1, 2), (1, 2, {"speed_limit": 0}), (2, 2)])
    assert [lane.speed_limit for lane in graph_from_networkx(graph).lanes] == [1, None]


def test_a_misspelt_attribute_is_warned_of(caplog):
    graph_from_networkx(pair(close_to="aerial", weight=3))
    assert caplog.messages == [
        "graph: the edge attribute 'close_to' is ignored; did you mean 'closed_to'?"
    ]


def test_all_faults_come_at_once(refusal):
    graph = pair(nx.Graph, one_way=True)
    graph.add_node(3, x=math.nan, y=0)
    graph.add_edge(2, 4, speed_limit=-1)
    assert refusal(graph_from_networkx, graph).splitlines() == [
        "graph: node '3': x must be a number, not nan",
        "graph: node '4': has no position; give it the attributes x and y, in metres",
        "graph: edge '1' to '2', one_way: an undirected graph keeps no direction; use a DiGraph",
        "graph: edge '2' to '4', speed_limit: must be above 0, not -1",
    ]
