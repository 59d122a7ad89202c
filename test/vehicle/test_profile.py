import math

import numpy as np
import pytest

from fleet_design.vehicle import vehicle_of
from fleet_design.vehicle.profile import Profile
from layout_support import FORK

MOTION = vehicle_of(FORK).motion  # 1.6 m/s, 0.5 m/s² and 0.8 rad/s


def seconds(points, motion=MOTION, reverse=()):
    rows = [(x, y, math.inf, index in reverse, False) for index, (x, y) in enumerate(points)]
    return Profile(motion).times(rows)[-1]


@pytest.mark.parametrize(
    ("points", "expected"),
    [
        ([(0, 0), (16, 0)], 10 + 3.2),
        ([(0, 0), (3, 0), (3, 0), (16, 0)], 10 + 3.2),
        ([(0, 0), (2, 0)], 4),  # too short for full speed
        ([(0, 0), (16, 0), (16, 2)], 13.2 + math.pi / 2 / 0.8 + 4),
        ([(0, 0), (2, 0), (0, 0)], 4 + math.pi / 0.8 + 4),
    ],
)
def test_a_vehicle_ramps_its_speed_and_halts_to_turn(points, expected):
    assert seconds(points) == pytest.approx(expected)


def test_backing_out_takes_a_halt_but_no_turn():
    assert seconds([(0, 0), (2, 0), (0, 0)], reverse=[2]) == pytest.approx(8)


def test_it_may_brake_harder_than_it_speeds_up():
    assert seconds([(0, 0), (16, 0)], MOTION._replace(deceleration=2)) == pytest.approx(
        10 + 1.6 + 0.4
    )


@pytest.mark.parametrize(("radius", "speed"), [(1, 0.8), (5, 1.6)])
def test_a_curve_is_driven_as_fast_as_the_turn_rate_allows(radius, speed):
    circle = radius * np.exp(1j * np.linspace(0, math.tau, 200))
    expected = math.tau * radius / speed + speed / 0.5
    assert seconds(zip(circle.real, circle.imag, strict=True)) == pytest.approx(expected, rel=0.01)
