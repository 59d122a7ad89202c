"""The shapes in the written files against the map, which `ign sdf --check` cannot judge."""

from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from fleet_design import load_map
from fleet_design.model import Grid, Plan
from support import mission

NO_FLEET = Plan(reward=0, cost=0, robots=(), unserved=())
FACET = np.dtype("3<f4, (3,3)<f4, <u2")


def solids(folder, world):
    """The lowest and the highest corner of each box that robots can hit, in or out of a mesh."""
    boxes = []
    for collision in world.iterfind("model[@name='site-obstacles']/link/collision"):
        at = np.fromstring(collision.findtext("pose"), sep=" ")[:3]
        if size := collision.findtext("geometry/box/size"):
            boxes.append(at + np.outer([-0.5, 0.5], np.fromstring(size, sep=" ")))
        else:
            file = folder.path / collision.findtext("geometry/mesh/uri")
            corners = np.fromfile(file, FACET, offset=84)["f1"].reshape(-1, 36, 3) + at
            boxes += list(np.stack([corners.min(axis=1), corners.max(axis=1)], axis=1))
    return np.array(boxes)


def height_at(boxes, x, y):
    is_under = ((boxes[:, 0, :2] < (x, y)) & (boxes[:, 1, :2] > (x, y))).all(axis=1)
    return boxes[is_under, 1, 2].max(initial=0)


def test_the_top_left_pixel_of_a_map_file_is_north_west_in_the_world(write, tmp_path):
    Image.fromarray(np.array([[0, 254, 254], [254, 254, 205]], np.uint8)).save(tmp_path / "m.pgm")
    (tmp_path / "m.yaml").write_text(
        "{image: m.pgm, resolution: 2, origin: [10, -20, 0], negate: 0, "
        "occupied_thresh: 0.65, free_thresh: 0.196}"
    )
    wall, kerb = solids(*write(mission(map=load_map(tmp_path / "m.yaml")), NO_FLEET))
    assert wall.tolist() == [[10, -18, 0], [12, -16, 2]]
    assert kerb.tolist() == [[14, -20, 0], [16, -18, 0.15]]


@pytest.fixture
def ragged():
    """Too many rectangles for boxes alone, as far from zero as UTM coordinates are."""
    cells = np.random.default_rng(0).choice(np.array([0, 100, -1], np.int8), (30, 40))
    return Grid(cells, 0.05, (500_000.0, 5_400_000.0))


def test_boxes_and_meshes_together_match_every_cell(write, ragged):
    folder, world = write(mission(map=ragged, depot=ragged.origin), NO_FLEET)
    boxes = solids(folder, world)
    assert len(world.findall("model[@name='site-obstacles']/link/collision")) == 202 < len(boxes)
    for (row, column), cell in np.ndenumerate(ragged.cells):
        x, y = np.add(ragged.origin, (np.array([column, row]) + 0.5) * ragged.resolution)
        assert height_at(boxes, x, y) == pytest.approx({0: 0, 100: 2, -1: 0.15}[cell])


def test_mesh_faces_turn_outwards(write, ragged):
    folder, _ = write(mission(map=ragged, depot=ragged.origin), NO_FLEET)
    box = np.fromfile(folder.path / "walls.stl", FACET, offset=84)[:12]
    a, b, c = box["f1"].transpose(1, 0, 2)
    outwards = a - box["f1"].mean(axis=(0, 1))
    assert ((np.cross(b - a, c - a) * outwards).sum(axis=1) > 0).all()
    assert ((box["f0"] * outwards).sum(axis=1) > 0).all()


def test_walls_stay_below_a_uav_that_flies_over_them(write, yard):
    given, plan = yard
    low = replace(given, robot_types=[replace(each, altitude=1.5) for each in given.robot_types])
    folder, world = write(low, plan)
    lowest = min(robot.spot.altitude for robot in folder.robots if robot.type.is_aerial)
    assert solids(folder, world)[:, 1, 2].max() <= lowest - 0.5 < 2
