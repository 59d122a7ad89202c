import math
from itertools import permutations

import networkx as nx
import numpy as np
import pytest

from fleet_design import design
from fleet_design.model import Grid, Lane, SiteGraph, SpeedMask, Task
from fleet_design.model.checker import check
from fleet_design.travel import router_for
from support import grid, mission, robot_type

SQUARE = {"a": (0, 0), "b": (10, 0), "c": (10, 10), "d": (0, 10)}
RING = tuple(Lane(*ends) for ends in ("ab", "bc", "cd", "da"))  # one way, anticlockwise


def router_on(*lanes, nodes=SQUARE, site_map=None, **type_fields):
    return router_for(
        mission(graph=SiteGraph(nodes, lanes), map=site_map), robot_type(**type_fields)
    )


def length(router, origin, destination):
    return router.lengths(np.array([origin], float), np.array([destination], float))[0, 0]


def served_from(router, position, tolerance):
    return router.serving_points(np.array([position], float), np.array([tolerance]), (0, 0))[0]


def test_a_one_way_lane_is_driven_one_way_even_from_its_middle():
    router = router_on(*RING)
    assert length(router, (2, 0), (7, 0)) == 5
    assert length(router, (7, 0), (2, 0)) == 35
    assert router.route((7, 0), (2, 0)).points[1:-1].tolist() == [
        [10, 0],
        [10, 10],
        [0, 10],
        [0, 0],
    ]


def test_a_robot_may_turn_round_on_a_two_way_lane():
    assert length(router_on(*RING, Lane("b", "a")), (7, 0), (2, 0)) == 5


def test_a_point_off_the_lanes_hops_to_the_nearest():
    route = router_on(*RING).route((2, -3), (6, 1))
    assert route.points.tolist() == [[2, -3], [2, 0], [6, 0], [6, 1]]
    assert route.lengths.tolist() == [0, 3, 7, 8]
    assert length(router_on(*RING), (2, -3), (2, -3)) == 0


@pytest.mark.parametrize(("closed_to", "expected"), [("rover", 20), ("ground", 20), ("tug", 14.14)])
def test_a_lane_may_be_closed_to_a_type_or_a_kind(closed_to, expected):
    router = router_on(*RING, Lane("a", "c", frozenset([closed_to])))
    assert length(router, (0, 0), (10, 10)) == pytest.approx(expected, abs=0.01)


def test_a_task_on_a_closed_lane_is_not_reached_by_a_hop_but_may_be_by_its_tolerance():
    router = router_on(*RING, Lane("a", "c", frozenset(["rover"])))
    assert np.isnan(served_from(router, (4, 3.5), 0)).all()
    assert router.obstruction((4, 3.5)) == "on or beside a closed lane"
    assert served_from(router, (4, 3.5), 3.6).tolist() == [4, 0]


def test_a_tolerance_spares_the_hop_only_if_it_reaches_the_lane():
    assert served_from(router_on(*RING), (4, -2), 2).tolist() == [4, 0]
    assert served_from(router_on(*RING), (4, -2), 1).tolist() == [4, -2]


def test_speed_limits_lengthen_a_lane_and_the_quickest_parallel_lane_is_taken():
    slow, slower = Lane("a", "b", speed_limit=1), Lane("a", "b", speed_share=0.25)
    assert length(router_on(slower, speed=2), (0, 0), (10, 0)) == 40
    assert length(router_on(slow, slower, speed=2), (0, 0), (10, 0)) == 20
    assert length(router_on(slow, speed=0.5), (0, 0), (10, 0)) == 10


def test_the_lower_of_a_lanes_limit_and_the_speed_masks_holds():
    mask = SpeedMask(Grid(np.array([[20, 75]], np.int8), 2.0, (2, -1)))
    route = router_on(Lane("a", "b", speed_share=0.5), speed_mask=mask).route((0, 0), (10, 0))
    assert route.points[:, 0] == pytest.approx([0, 4, 6, 10])
    assert route.lengths == pytest.approx([0, 8, 16, 24])


def test_a_lane_of_no_length_joins_two_nodes_at_one_place():
    nodes = SQUARE | {"e": (10, 0)}
    router = router_on(Lane("a", "b"), Lane("b", "e"), Lane("e", "c"), nodes=nodes)
    assert length(router, (0, 0), (10, 10)) == 20


def test_a_keepout_zone_closes_the_lanes_that_it_touches(caplog):
    router = router_on(*RING, Lane("a", "c"), keepout=grid("#", origin=(5.2, 4)), radius=0.3)
    assert length(router, (0, 0), (10, 10)) == 20
    assert "closes 1 of the graph's lanes" in caplog.text


def test_a_type_that_the_site_does_not_bind_ignores_the_graph():
    assert length(router_on(*RING, kind="aerial"), (10, 0), (0, 0)) == 10
    assert length(router_on(*RING, kind="aerial", avoids_obstacles=True), (10, 0), (0, 0)) == 30


def random_graph(rng):
    nodes = dict(zip("abcdefghij", map(tuple, rng.uniform(0, 20, (10, 2)).tolist()), strict=True))
    lanes = [
        Lane(*ends, frozenset(["rover"] * (rng.random() < 0.2)), rng.choice([None, 0.3, 2.0]))
        for ends in permutations(nodes, 2)
        if rng.random() < 0.25
    ]
    return SiteGraph(nodes, tuple(lanes))


@pytest.mark.parametrize("seed", range(10))
def test_lengths_between_nodes_are_those_of_networkx(seed):
    graph = random_graph(np.random.default_rng(seed))
    peer = nx.DiGraph()
    peer.add_nodes_from(graph.nodes)
    for lane in graph.lanes:
        if not lane.closed_to:
            metres = math.dist(graph.nodes[lane.start], graph.nodes[lane.end])
            peer.add_edge(lane.start, lane.end, weight=metres / min(1, lane.speed_limit or 1))
    router = router_for(mission(graph=graph), robot_type())
    points, expected = np.array(list(graph.nodes.values())), nx.floyd_warshall_numpy(peer)

    assert router.lengths(points, points) == pytest.approx(expected, abs=1e-4)
    assert router.lengths(points, points[:2]) == pytest.approx(expected[:, :2], abs=1e-4)


@pytest.mark.parametrize("seed", range(10))
def test_routes_add_up_to_their_lengths_and_make_valid_plans(seed):
    rng = np.random.default_rng(seed)
    graph = random_graph(rng)
    points = np.vstack([rng.uniform(0, 20, (8, 2)), list(graph.nodes.values())[:4]])
    tasks = [Task(f"t{i}", p, tolerance=i % 3) for i, p in enumerate(points.tolist())]
    mask = SpeedMask(Grid(rng.choice([0, 40, 90], (4, 4)).astype(np.int8), 4.0, (1, 2)))
    rover = robot_type(battery=1e5, speed_mask=mask if seed % 2 else None)
    site = mission(tasks, [rover], graph=graph, depot=graph.nodes["j"])
    router = router_for(site, rover)

    lengths = router.lengths(points, points)

    for i, j in np.argwhere(np.isfinite(lengths)):
        assert router.route(tuple(points[i]), tuple(points[j])).lengths[-1] == lengths[i, j]
    assert check(site, design(site, iterations=10, threads=1)) == []


def test_a_script_may_give_lists_for_lanes_and_their_closures():
    graph = SiteGraph(SQUARE, [*RING, Lane("a", "c", ["rover"]), Lane("a", "c", "ground")])
    assert length(router_for(mission(graph=graph), robot_type()), (0, 0), (10, 10)) == 20
