"""Where points join the lanes. Each plan goes through the checker, inside design()."""

import math
from itertools import pairwise, permutations

import numpy as np
import pytest

from fleet_design import design
from fleet_design.model import Grid, Lane, SiteGraph, SpeedMask, Task
from fleet_design.travel import router_for
from support import mission, robot_type

CLOSED = frozenset(["rover"])


def two_way(*names, **rules):
    return [Lane(*ends, **rules) for pair in names for ends in (pair, pair[::-1])]


def hall(*boxes):
    """20 m by 10 m, with obstacles given as (left, right, bottom, top)."""
    cells = np.zeros((100, 200), np.int8)
    for left, right, bottom, top in np.rint(np.array(boxes).reshape(-1, 4) * 10).astype(int):
        cells[bottom:top, left:right] = 100
    return Grid(cells, 0.1)


def tour(nodes, lanes, position, *, tolerance=0, depot=(1, 1), **fields):
    """The seconds that one task takes, or why it is left out."""
    rover = robot_type(battery=1e4, radius=0.3)
    task = Task("t", position, tolerance=tolerance)
    site = mission([task], [rover], graph=SiteGraph(nodes, tuple(lanes)), depot=depot, **fields)
    plan = design(site, iterations=1, threads=1)
    return plan.robots[0].duration if plan.robots else plan.unserved[0].detail


MAIN = {"a": (1, 1), "b": (19, 1)}
LOOP = MAIN | {"c": (1, 7), "d": (19, 7)}
STUB = MAIN | {"e": (9, 2.5), "f": (11, 2.5)}


@pytest.mark.parametrize("site", [{}, {"map": hall()}], ids=["plane", "map"])
@pytest.mark.parametrize(
    "stray",
    [[], two_way("ef"), [Lane("a", "e"), Lane("e", "f")], [Lane("e", "f"), Lane("f", "b")]],
    ids=["lone nodes", "island", "no way back", "no way in"],
)
def test_a_task_passes_over_lanes_that_lead_nowhere(stray, site):
    assert tour(STUB, two_way("ab") + stray, (10, 2.2), **site) == pytest.approx(2 * (9 + 1.2))


def test_a_depot_passes_over_an_island_too():
    assert tour(STUB, two_way("ab", "ef"), (19, 1), depot=(10, 2)) == pytest.approx(20)


def test_a_depot_keeps_to_a_network_of_some_size():
    nodes = MAIN | {"e": (5, 3), "f": (15, 3)}
    assert tour(nodes, two_way("ab", "ef"), (15, 3), depot=(5, 2.5)) == pytest.approx(21)


def test_a_one_way_line_serves_between_two_depots():
    lanes = [Lane("a", "b"), *two_way("ef")]
    assert tour(STUB, lanes, (10, 2), end_depot=(18, 1)) == pytest.approx(17 + 2)


def test_a_task_on_an_island_or_far_from_the_circuit_is_not_reached_across_country():
    assert "no way" in tour(STUB, two_way("ab", "ef"), (10, 2.5))
    assert "no way" in tour(MAIN | {"e": (9, 30), "f": (11, 30)}, two_way("ab", "ef"), (10, 29))


@pytest.mark.parametrize("site", [{}, {"map": hall((9, 11, 5.6, 6))}], ids=["plane", "pillar"])
def test_a_closed_aisle_stays_closed(site):
    closed = two_way("ab", "ac") + two_way("cd", closed_to=CLOSED)
    assert "beside a closed lane" in tour(LOOP, closed, (10, 5), **site)
    behind_a_closed_lane = two_way("ab", "cd") + two_way("ac", closed_to=CLOSED)
    assert "no way" in tour(LOOP, behind_a_closed_lane, (10, 5), **site)


def test_a_hop_goes_round_a_pillar():
    seconds = tour(MAIN, two_way("ab"), (10, 4), map=hall((9.5, 10.5, 2, 3)))
    assert 2 * (8 + 3) < seconds < 2 * (10 + 3.5)


@pytest.mark.parametrize("closed_to", [frozenset(), CLOSED])
def test_a_lane_behind_a_wall_is_not_the_nearest(closed_to):
    lanes = two_way("ac", "cd") + two_way("ab", closed_to=closed_to)
    assert tour(LOOP, lanes, (12, 3), map=hall((2, 20, 2, 2.2))) == pytest.approx(2 * (6 + 11 + 4))


def test_a_hop_finds_the_door_of_a_room_from_which_no_lane_is_seen():
    room = (5, 15, 3, 3.2), (5, 5.2, 3, 10), (14.8, 15, 3, 8)
    assert tour(MAIN, two_way("ab"), (7, 5), map=hall(*room)) > 2 * (14 + 7 + 8)
    assert "cut off" in tour(MAIN, two_way("ab"), (7, 5), map=hall(*room, (14.8, 15, 8, 10)))


def test_a_task_in_a_shelf_is_served_from_its_far_side_if_only_that_is_within_its_tolerance():
    site = hall((8, 12, 2, 5))
    assert isinstance(tour(MAIN, two_way("ab"), (10, 4.9), tolerance=0.6, map=site), float)


def test_the_lane_into_a_dock_at_a_wall_is_driven_at_its_limit():
    nodes, lanes = MAIN | {"dock": (1, 7.75)}, two_way("ab", ("a", "dock"), speed_limit=0.5)
    seconds = tour(nodes, lanes, (19, 1), depot=nodes["dock"], map=hall((0, 20, 8, 10)))
    assert seconds == pytest.approx(2 * (6.75 + 18) / 0.5, abs=0.1)


def test_types_whose_depots_are_on_one_circuit_share_a_router():
    site = mission(graph=SiteGraph(STUB, tuple(two_way("ab", "ef"))), depot=(1, 1))
    here, there, apart = (router_for(site, robot_type(depot=d)) for d in ((1, 1), (7, 0), (9, 2.5)))
    assert here is there is not apart


def random_site(seed):
    rng = np.random.default_rng(seed)
    corners, sizes = rng.uniform((0, 0), (19, 9), (9, 2)), rng.uniform(0.1, 2.5, (9, 2))
    boxes = np.stack([corners, corners + sizes], axis=2).reshape(-1, 4)
    spots = [tuple(spot) for spot in rng.uniform((0, 0), (20, 10), (22, 2)).round(1).tolist()]
    nodes = dict(zip("abcdefghijkl", spots, strict=False))
    lanes = [
        Lane(a, b, CLOSED if rng.random() < 0.1 else frozenset(), rng.choice([None, 0.3]))
        for a, b in permutations(nodes, 2)
        if math.dist(nodes[a], nodes[b]) < 8 and rng.random() < 0.5
    ]
    mask = SpeedMask(Grid(rng.choice([0, 40, 90], (3, 5)).astype(np.int8), 4.0))
    rover = robot_type(
        battery=1e5, radius=rng.uniform(0, 0.4), speed_mask=[mask, None][seed % 3 > 0]
    )
    return mission(
        [Task(f"t{i}", spot, tolerance=i % 3 / 2) for i, spot in enumerate(spots[8:])],
        [rover],
        graph=SiteGraph(nodes, tuple(lanes)),
        map=hall(*boxes) if seed % 4 else None,
        depot=spots[rng.choice([0, -1])],
        end_depot=spots[-2] if seed % 5 == 0 else None,
    )


@pytest.mark.parametrize("seed", range(16))
def test_on_any_site_routes_add_up_and_plans_are_valid(seed):
    site = random_site(seed)
    router = router_for(site, site.robot_types[0])
    points = [site.depot, *(task.position for task in site.tasks)]
    lengths = router.lengths(np.array(points), np.array(points))

    for i, j in pairwise(range(len(points))):
        if lengths[i, j] < math.inf:
            route = router.route(points[i], points[j])
            assert route.lengths[-1] == lengths[i, j]
            assert (np.diff(route.lengths) >= np.hypot(*np.diff(route.points.T)) - 1e-4).all()
    design(site, iterations=1, threads=1)
