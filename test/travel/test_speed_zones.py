import math

import numpy as np
import pytest

from fleet_design import design
from fleet_design.model import Grid, SpeedMask
from fleet_design.model.checker import check
from fleet_design.travel import router_for
from support import mission, robot_type


def route_across(value, height=200, speed=1, ends=((0, 0), (10, 0)), **mask):
    """Across a zone 2 m wide, from x = 4 to 6, that is centred on y = 0."""
    zone = Grid(np.full((4 * height, 8), value, np.int8), 0.25, (4, -height / 2))
    rover = robot_type(speed=speed, speed_mask=SpeedMask(zone, **mask))
    return router_for(mission(), rover).route(*ends)


def test_a_route_has_a_waypoint_wherever_the_speed_changes():
    route = route_across(75)  # a quarter of full speed
    assert route.points[:, 0] == pytest.approx([0, 4, 6, 10])
    assert route.lengths == pytest.approx([0, 4, 12, 16])


@pytest.mark.parametrize(("speed", "length"), [(2, 16), (1, 12), (0.4, 10)])
def test_an_absolute_limit_slows_only_the_robots_that_are_faster(speed, length):
    route = route_across(50, speed=speed, base=0, multiplier=0.01, percent=False)
    assert route.lengths[-1] == pytest.approx(length)


@pytest.mark.parametrize(("value", "base"), [(0, 50), (-1, 50), (100, 100), (60, 50), (10, 150)])
def test_what_nav2_reads_as_no_limit(value, base):
    assert route_across(value, height=4, base=base).lengths == pytest.approx([0, 10])


def test_a_slow_zone_is_worth_a_detour():
    assert route_across(90, height=4).lengths[-1] == pytest.approx(2 * math.hypot(4, 2) + 2, 0.01)


def test_a_slow_zone_is_crossed_nearly_square():
    # Snell's law, by trying every height gained inside the zone.
    gains = np.linspace(0, 8, 1000)
    best = (np.hypot(8, 8 - gains) + 4 * np.hypot(2, gains)).min()
    route = route_across(75, height=60, ends=((0, -4), (10, 4)))
    assert best <= route.lengths[-1] <= 1.01 * best


@pytest.mark.parametrize("seed", range(4))
def test_plans_keep_to_a_patchy_mask_that_is_not_aligned_with_the_map(seed):
    rng = np.random.default_rng(seed)
    walls = Grid(100 * (rng.random((12, 12)) < 0.1).astype(np.int8), 0.5)
    patches = np.kron(rng.choice([0, 0, 30, 80], (5, 5)), np.ones((6, 6))).astype(np.int8)
    mask = SpeedMask(Grid(patches, 0.17, (0.33, -0.21)))
    rover = robot_type(radius=0.1, speed_mask=mask, battery=1000)
    free = (np.argwhere(walls.cells == 0)[:, ::-1] + 0.5) * 0.5
    depot, *tasks = rng.choice(free, 9, replace=False).tolist()
    site = mission(tasks, [rover], map=walls, depot=depot)

    plan = design(site, iterations=10, threads=1)

    assert plan.served == 8
    assert check(site, plan) == []
