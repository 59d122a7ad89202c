import csv
import math
from dataclasses import replace

import numpy as np
import pytest

from fleet_design.formats import load_mission
from fleet_design.model import Grid
from fleet_design.travel import router_for
from support import grid, mission, robot_type

WALL = grid("""
    ..........
    ..........
    ....##....
    ....##....
    ....##....
    ....##....
""")
BLOCK = grid("## ##", resolution=2, origin=(-2, -2))


def length(router, origin, destination):
    return router.lengths(np.array([origin], float), np.array([destination], float))[0, 0]


def served_from(router, position, tolerance, depot):
    return router.serving_points(np.array([position], float), np.array([tolerance]), depot)[0]


def doorway(cells):
    """A wall at x = 2 with a doorway of so many 5 cm cells."""
    occupancy = np.zeros((60, 80), np.int8)
    occupancy[:20, 40] = occupancy[20 + cells :, 40] = 100
    return Grid(occupancy, 0.05)


def test_a_free_line_is_the_route():
    route = router_for(mission(map=WALL), robot_type(radius=0.3)).route((1, 5), (9, 5))
    assert route.points.tolist() == [[1, 5], [9, 5]]
    assert route.lengths == pytest.approx([0, 8])


@pytest.mark.parametrize("radius", [0, 0.2, 0.5])
def test_a_route_wraps_a_corner_at_the_true_radius(radius):
    fine = Grid(np.kron(WALL.cells, np.ones((10, 10), np.int8)), 0.1)
    router = router_for(mission(map=fine), robot_type(radius=radius))
    # From each end: a tangent to the corner's circle, and an arc up to the top of the wall.
    reach = math.dist((1, 1), (4, 4))
    arc = radius * (math.pi / 4 + math.asin(radius / reach))
    shortest = 2 * (math.sqrt(reach**2 - radius**2) + arc) + 2
    assert shortest <= length(router, (1, 1), (9, 1)) <= 1.015 * shortest


@pytest.mark.parametrize("cells", [12, 13])
def test_a_doorway_lets_through_what_fits_and_no_more(cells):
    site, half = mission(map=doorway(cells)), cells * 0.05 / 2
    assert length(router_for(site, robot_type(radius=half - 0.001)), (1, 2), (3, 2)) < 3
    assert length(router_for(site, robot_type(radius=half + 0.01)), (1, 2), (3, 2)) == math.inf


def test_a_tight_doorway_is_taken_through_its_middle():
    points = router_for(mission(map=doorway(12)), robot_type(radius=0.299)).route((1, 2), (3, 2))[0]
    assert np.interp(2.025, *points.T) == pytest.approx(1.3, abs=0.026)


def test_cells_that_meet_at_a_corner_leave_no_gap():
    router = router_for(mission(map=grid("#.. .#. ..#")), robot_type())
    assert length(router, (0.5, 0.5), (2.5, 2.5)) == math.inf
    with pytest.raises(ValueError, match="no way"):
        router.route((0.5, 0.5), (2.5, 2.5))


def test_unknown_cells_block_and_there_is_no_way_round_outside_the_map():
    router = router_for(mission(map=grid(".?. .#.")), robot_type())
    assert length(router, (0.5, 1), (2.5, 1)) == math.inf
    assert length(router, (0.5, 1), (-1, 1)) == math.inf


def test_the_edge_of_the_map_is_on_the_map():
    router = router_for(mission(map=grid(".... .... ....")), robot_type(radius=0.4))
    assert length(router, (0, 0), (4, 3)) == pytest.approx(5)


def test_nan_and_empty_lists_of_points():
    router = router_for(mission(map=WALL), robot_type())
    points = np.array([(1, 1), (np.nan, np.nan)])
    assert router.lengths(points, points).tolist() == [[0, math.inf], [math.inf, math.inf]]
    assert router.lengths(points, points[:0]).shape == (2, 0)
    assert router.lengths(points[:0], points).shape == (0, 2)
    assert router.serving_points(points[:0], np.empty(0), (1, 1)).shape == (0, 2)


def test_a_uav_flies_over_the_map_and_round_its_no_fly_zone_beyond_the_masks_edge():
    site = mission(map=WALL)
    free, fenced = (robot_type(kind="aerial", keepout=zone) for zone in (None, BLOCK))
    assert length(router_for(site, free), (-5, 2), (20, 2)) == 25
    around = 2 * math.hypot(48, 2) + 4
    assert length(router_for(site, fenced), (-50, 0), (50, 0)) == pytest.approx(around, abs=0.05)
    assert length(router_for(site, fenced), (-50, 30), (50, 30)) == pytest.approx(100)


def test_a_uav_that_avoids_obstacles_is_bound_by_the_map():
    uav = robot_type(kind="aerial", avoids_obstacles=True)
    assert length(router_for(mission(map=WALL), uav), (1, 1), (9, 1)) > 10


@pytest.mark.parametrize("resolution", [0.013, 0.07, 0.37])
def test_a_keepout_mask_has_its_own_resolution_and_origin(resolution):
    cells = np.full((round(3 / resolution), 2), 100, np.int8)
    top = -0.511 + len(cells) * resolution
    rover = robot_type(radius=0.3, keepout=Grid(cells, resolution, (2.017, -0.511)))
    site = mission(map=Grid(np.zeros((40, 40), np.int8), 0.1))
    highest = router_for(site, rover).route((1, 1), (3.5, 1)).points[:, 1].max()
    assert top + 0.3 <= highest <= top + 0.35


def test_only_lethal_cells_of_a_keepout_mask_block():
    keepout = Grid(np.array([[99], [-1]], np.int8), 1.0)
    router = router_for(mission(), robot_type(keepout=keepout))
    assert length(router, (-1, 1), (2, 1)) == pytest.approx(3)


def test_a_task_on_a_wall_is_served_from_the_nearest_free_point():
    router = router_for(mission(map=WALL), robot_type(radius=0.5))
    x, y = served_from(router, (4.2, 2), 1.0, (1, 1))
    assert 3.3 <= x <= 3.5
    assert y == pytest.approx(2, abs=0.13)
    assert np.isfinite(served_from(router, (4.2, 2), 0.701, (1, 1))).all()
    assert np.isnan(served_from(router, (4.2, 2), 0.5, (1, 1))).all()
    assert served_from(router, (2, 2), 1.0, (1, 1)).tolist() == [2, 2]


def test_a_task_behind_a_wall_is_served_from_the_depots_side():
    router = router_for(mission(map=doorway(0)), robot_type(radius=0.2))
    assert served_from(router, (2.5, 1), 1.0, (1, 1)) == pytest.approx((1.8, 1), abs=0.04)
    assert np.isnan(served_from(router, (2.5, 1), 0.0, (1, 1))).all()
    assert np.isnan(served_from(router, (1, 1), 9.0, depot=(2.02, 1))).all()


def test_warehouse_distances_match_a_fine_grid_search(shared):
    site = load_mission(shared / "maps/warehouse-mission.yaml")
    with (shared / "maps/warehouse-distances.csv").open() as file:
        rows = {row["task"]: row for row in csv.DictReader(file)}
    positions = np.array([task.position for task in site.tasks])
    for radius in (0.22, 0.45):
        router = router_for(site, replace(site.robot_types[0], radius=radius))
        known = [float(rows[task.id][f"metres_from_depot_radius_{radius}"]) for task in site.tasks]
        errors = abs(router.lengths(np.array([site.depot]), positions)[0] / known - 1)
        assert errors.mean() < 0.02
        assert errors.max() < 0.06


def test_a_point_right_where_two_cells_meet_at_a_corner_is_on_one_side_only():
    router = router_for(mission(map=grid("#. .#", resolution=0.02)), robot_type())
    assert length(router, (0.02, 0.02), (0.03, 0.03)) < 0.02
    assert length(router, (0.02, 0.02), (0.01, 0.01)) == math.inf
