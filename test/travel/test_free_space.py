import math

import pytest

from fleet_design.travel import free_space_for
from support import grid, mission, robot_type

SITE = mission(
    map=grid("""
        ........
        .#....?.
        ........
        ........
    """)
)
ROVER = robot_type(radius=0.4, keepout=grid("#", origin=(3, 0)))


@pytest.mark.parametrize(
    ("point", "cause"),
    [
        ((4, 3), None),
        ((1.5, 2.5), "inside an obstacle"),
        ((6.5, 2.5), "in unknown space"),
        ((-0.1, 1), "outside the map"),
        ((3.5, 0.5), "inside a keepout zone"),
        ((2.2, 2.5), "too close to an obstacle for a radius of 0.4 m"),
        ((4.2, 0.5), "too close to a keepout zone for a radius of 0.4 m"),
    ],
)
def test_why_a_robot_cannot_stand_somewhere(point, cause):
    space = free_space_for(SITE, ROVER)
    assert space.obstruction(point) == cause
    assert space.is_free(point) == (cause is None)


def test_a_line_is_clear_if_it_keeps_the_radius():
    space = free_space_for(SITE, ROVER)
    assert space.is_clear((0.5, 3.6), (7.5, 3.6))
    assert not space.is_clear((0.5, 3.3), (7.5, 3.3))
    assert not space.is_clear((4, 3), (4, 9))


@pytest.mark.parametrize(("point", "gap"), [((4, 3), 0), ((1.9, 2.5), 0.5), ((4, 7), 3)])
def test_the_nearest_free_point(point, gap):
    space = free_space_for(SITE, ROVER)
    nearest = space.nearest_free(point)
    assert space.is_free(nearest)
    assert gap <= math.dist(point, nearest) <= gap + 0.2


def test_a_solid_map_has_no_free_point():
    assert free_space_for(mission(map=grid("##")), robot_type()).nearest_free((1, 0.5)) is None


def test_an_open_plane_is_free_everywhere():
    space = free_space_for(mission(), robot_type(radius=2))
    assert space.is_clear((-1e6, 3), (1e6, -40))
    assert space.nearest_free((7, 7)) == (7, 7)


def test_a_vast_radius_does_not_make_a_vast_lattice():
    space = free_space_for(mission(), robot_type(radius=1e5, keepout=grid("#", resolution=0.01)))
    assert space.raster.size <= 2_000_000
    assert space.is_free((1.1e5, 0))
    assert not space.is_free((0.9e5, 0))
