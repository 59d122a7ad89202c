import math
from dataclasses import replace

import numpy as np
import pytest

from fleet_design.vehicle import vehicle_of
from fleet_design.vehicle.shapes import gaps
from layout_support import FORK, least_gap

DISC = replace(FORK, length=None, width=None, radius=0.4)


def shape(kind, x, y, heading, swing=0.0):
    shapes = vehicle_of(kind).footprint.shapes(heading, swing, is_bare=True)
    shapes[0, :2] = x, y
    return shapes


def test_a_forklift_that_turns_needs_the_next_lane_and_one_that_drives_does_not():
    passing = shape(FORK, 0, 1.6, math.pi)
    assert gaps(shape(FORK, 0, 0, 0), passing)[0, 0] == pytest.approx(0.6)
    assert gaps(shape(FORK, 0, 0, math.pi / 4, math.pi / 4), passing)[0, 0] < 0


@pytest.mark.parametrize("other", [FORK, DISC])
def test_a_gap_is_never_more_than_the_bodies_leave_at_any_heading_of_the_swing(other):
    rng = np.random.default_rng(0)
    for _ in range(300):
        (x, y), (one, two), swing = rng.uniform(-3, 3, 2), rng.uniform(-4, 4, 2), rng.random() ** 3
        gap = gaps(shape(FORK, 0, 0, one, swing), shape(other, x, y, two))[0, 0]
        turning = [(0, 0, 0, yaw) for yaw in np.linspace(one - swing, one + swing, 9)]
        true_gap = least_gap([FORK, other], [turning, [(x, y, 0, two)] * 9])
        assert gap <= max(0, true_gap + 0.08)  # that measure looks along only some directions
        assert swing > 0.01 or gap > 0 or true_gap < 0.02
