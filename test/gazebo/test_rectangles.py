import numpy as np
from hypothesis import given
from hypothesis.extra.numpy import array_shapes, arrays

from fleet_design.gazebo.rectangles import Rectangle, merged_cells
from fleet_design.model import Grid
from support import grid


def merged(site):
    return merged_cells(site, site.as_obstacles())


def test_the_top_row_of_the_drawing_is_furthest_north_of_the_origin():
    site = grid("##.. .... ....", resolution=0.5, origin=(10, -20))
    assert merged(site) == [Rectangle(x=10.5, y=-18.75, width=1, depth=0.5)]


def test_a_room_is_four_walls_and_a_cross_two_bars():
    assert len(merged(grid("##### #...# #...# #####"))) == 4
    assert len(merged(grid("..#.. ..#.. ##### ..#.. ..#.."))) == 2


@given(arrays(bool, array_shapes(min_dims=2, max_dims=2, max_side=9)))
def test_rectangles_cover_the_blocked_cells_and_no_others(blocked):
    covered = np.zeros_like(blocked)
    for x, y, width, depth in merged(Grid(blocked.astype(np.int8) * 100, 1.0)):
        rows = slice(round(y - depth / 2), round(y + depth / 2))
        covered[rows, round(x - width / 2) : round(x + width / 2)] = True
    assert (covered == blocked).all()
