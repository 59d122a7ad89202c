"""The roadmap against a flood fill of where a disc really fits, on maps of every awkward kind."""

import math
from itertools import pairwise

import numpy as np
import pytest
from scipy import ndimage

from fleet_design.model import Grid
from fleet_design.travel import free_space_for, router_for
from fleet_design.travel.maps.visibility import VisibilityGraph
from support import mission, robot_type

SIZE = 48  # cells
CELL = 0.1
FINE = 6  # the flood fill's points per cell
ORIGIN = (-1.3, 2.7)


def rooms(rng, width):
    """Walls with one doorway each."""
    blocked = np.zeros((SIZE, SIZE), bool)
    for wall in (12, 24, 36):
        door = rng.integers(1, SIZE - width - 1)
        blocked[wall] = True
        blocked[wall, door : door + width] = False
    return blocked.T if rng.random() < 0.5 else blocked


def aisles(rng, width):
    """Slanted aisles through solid rock."""
    y, x = np.indices((SIZE, SIZE)) - SIZE / 2
    gaps = [
        abs(x * math.cos(angle) + y * math.sin(angle) - rng.uniform(-12, 12))
        for angle in (math.pi / 4, *rng.uniform(0, math.pi, 3))
    ]
    return np.min(gaps, axis=0) > width / 2 + rng.uniform(0.3, 0.8)


def winding(rng, width):
    """One aisle that snakes."""
    x = np.linspace(0, SIZE - 1, 2000)
    y = SIZE / 2 + 18 * np.sin(x / rng.uniform(2, 6) + rng.uniform(0, 6))
    rock = np.ones((SIZE, SIZE), bool)
    rock[y.astype(int), x.astype(int)] = False
    return ndimage.distance_transform_edt(rock) > width / 2 + rng.uniform(0, 0.6)


def slam(rng, width):
    """Ragged blobs and specks."""
    blobs = ndimage.gaussian_filter(rng.normal(size=(SIZE, SIZE)), 3)
    ragged = blobs / blobs.std() + rng.normal(0, 0.15, blobs.shape) > 1
    return ragged | (rng.random((SIZE, SIZE)) < 0.2 / width**2)


def clearance_of(blocked):
    """The exact distance to the blocked squares, at FINE points per cell, borders included."""
    fine = np.pad(np.kron(blocked, np.ones((FINE, FINE), bool)), 1)
    touching = fine[1:, 1:] | fine[:-1, 1:] | fine[1:, :-1] | fine[:-1, :-1]
    return ndimage.distance_transform_edt(~touching) * CELL / FINE


def least_gap(route, blocked):
    """From points along the route to the blocked squares, and to their centres."""
    centres = (np.argwhere(blocked)[:, ::-1] + 0.5) * CELL + ORIGIN
    points = np.vstack([np.linspace(a, b, 25) for a, b in pairwise(route.points)])
    offsets = abs(points[:, None] - centres)
    to_squares = np.linalg.norm((offsets - CELL / 2).clip(0), axis=2)
    return to_squares.min(), np.linalg.norm(offsets, axis=2).min()


@pytest.mark.parametrize("refined", [True, False], ids=["small_map", "large_map"])
@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("draw", [rooms, aisles, winding, slam])
def test_wherever_a_disc_can_go_there_is_a_safe_route(draw, seed, refined, monkeypatch):
    if not refined:  # as on a map too large to be cut into finer cells
        monkeypatch.setattr("fleet_design.travel.maps.raster._MOST_HALVINGS", 0)
    rng = np.random.default_rng([seed, refined])
    width = 1 + seed % 8
    blocked = draw(rng, width)
    radius = 0.0 if width == 1 else (width / 2 - rng.uniform(0.09, 0.2)) * CELL
    rover = robot_type(radius=radius)
    site = mission(map=Grid(100 * blocked.astype(np.int8), CELL, ORIGIN))
    router, raster = router_for(site, rover), free_space_for(site, rover).raster

    # With half a step to spare at both ends, the disc fits all along a step of the flood fill.
    clearance = clearance_of(blocked)
    regions, _ = ndimage.label(clearance >= radius + CELL / FINE / 2)
    spots = np.argwhere(regions)
    tightest = spots[np.argsort(clearance[regions > 0])[: len(spots) // 8]]
    spots = np.vstack([rng.choice(spots, 20), rng.choice(tightest, 20)])
    points = spots[:, ::-1] * CELL / FINE + ORIGIN
    region = regions[tuple(spots.T)]

    lengths = router.lengths(points, points)

    assert np.isfinite(lengths[region[:, None] == region]).all()
    assert (lengths == lengths.T).all()
    assert not lengths.diagonal().any()
    for i, j in rng.choice(np.argwhere(np.isfinite(lengths)), 5):
        route = router.route(tuple(points[i]), tuple(points[j]))
        legs = np.hypot(*np.diff(route.points, axis=0).T)
        to_squares, to_centres = least_gap(route, blocked)
        assert route.lengths[-1] == lengths[i, j]
        assert np.diff(route.lengths) == pytest.approx(legs, abs=2e-5)
        assert to_squares >= radius - 1.42 * raster.cell
        assert to_centres >= max(radius - CELL, CELL / 2) - 1e-9


@pytest.mark.parametrize("seed", range(6))
def test_no_detour_through_a_third_point_is_shorter(seed):
    rng = np.random.default_rng(seed)
    site = mission(map=Grid(100 * slam(rng, 5).astype(np.int8), CELL, ORIGIN))
    rover = robot_type(radius=rng.uniform(0, 0.2))
    space = free_space_for(site, rover)
    points = rng.uniform(0, SIZE * CELL, (150, 2)) + ORIGIN
    points = points[[space.is_free(point) for point in points]]

    lengths = router_for(site, rover).lengths(points, points)

    by_way_of_a_third = (lengths[:, :, None] + lengths).min(axis=1)
    steps_off_walls = 2 * 2 * 1.5 * space.raster.cell
    assert (lengths <= by_way_of_a_third + steps_off_walls).all()


def roadmap(site, radius, monkeypatch, per_tile=None):
    """Cut into tiles of so many nodes, or else whole, which gives the shortest paths."""
    monkeypatch.setattr("fleet_design.travel.maps.tiles._MOST_UNTILED", 0 if per_tile else 10**6)
    if per_tile:
        monkeypatch.setattr("fleet_design.travel.maps.tiles._MOST_PER_TILE", per_tile)
    return VisibilityGraph(free_space_for(mission(map=site), robot_type(radius=radius)))


def specks(side, rng):
    return Grid(100 * (rng.random((side, side)) < 0.002).astype(np.int8), 0.025)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("draw", [rooms, aisles, winding, slam])
def test_tiles_lose_no_way(draw, seed, monkeypatch):
    rng, width = np.random.default_rng(seed), 2 + seed
    site = Grid(100 * draw(rng, width).astype(np.int8), CELL, ORIGIN)
    radius = (width / 2 - rng.uniform(0.09, 0.2)) * CELL
    whole, tiled = (roadmap(site, radius, monkeypatch, per_tile) for per_tile in (None, 4))
    points = rng.uniform(0, SIZE * CELL, (3000, 2)) + ORIGIN
    points = points[whole.space.region_of(whole.space.raster.to_cells(points)) > 0][:30]

    shortest, lengths = whole.lengths(points, points), tiled.lengths(points, points)

    assert (np.isfinite(lengths) == np.isfinite(shortest)).all()
    assert (lengths <= 1.1 * shortest + 1e-6).all()


def test_among_specks_paths_stay_near_the_shortest(monkeypatch):
    rng = np.random.default_rng(0)
    site, points = specks(500, rng), rng.uniform(0, 12.5, (40, 2))
    shortest, lengths = (
        roadmap(site, 0.1, monkeypatch, per_tile).lengths(points, points)
        for per_tile in (None, 200)
    )
    apart = np.isfinite(shortest) & (shortest > 0)
    assert apart.sum() > 1000
    assert (lengths[apart] / shortest[apart]).max() < 1.02


def test_edges_grow_with_the_area_even_for_a_point_that_sees_far(monkeypatch):
    small, large = (
        len(roadmap(specks(side, np.random.default_rng(0)), 0, monkeypatch, 50).network.heads)
        for side in (400, 800)
    )
    assert large < 5 * small
