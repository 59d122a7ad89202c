import math

import pytest

from fleet_design.formats import values


@pytest.mark.parametrize(
    ("typed", "seconds"),
    [
        ("300", 300),
        ("3e2", 300),
        ("5 min", 300),
        ("5min", 300),
        ("5 Minutes", 300),
        ("5 min.", 300),
        ("90 s", 90),
        ("1.5 h", 5400),
        ("1h30m", 5400),
        ("1 h 30 min 15 s", 5415),
        ("250 ms", 0.25),
        ("0:05:00", 300),
        ("00:05:00.5", 300.5),
        ("26:00:00", 93600),
        (".inf", math.inf),
    ],
)
def test_times(typed, seconds):
    assert values.seconds(typed) == seconds


def test_two_part_clock_times_are_ambiguous():
    with pytest.raises(ValueError, match="write 0:01:30 or 1:30:00"):
        values.seconds("1:30")


@pytest.mark.parametrize(
    "typed", ["soon", "5 km", "1 h 30", "-5 min", "0:61:00", "9:00:00 AM", "2024-01-01", "", [1]]
)
def test_what_is_not_a_time(typed):
    with pytest.raises(ValueError, match="as in 300, 5 min or 0:05:00"):
        values.seconds(typed)


def test_a_decimal_comma_outside_a_table_gets_advice():
    with pytest.raises(ValueError, match="write '1,5' with a decimal point"):
        values.number("1,5")


def test_a_typographic_minus_is_a_minus():
    assert values.number("\N{MINUS SIGN}2.5") == -2.5


def test_a_third_coordinate_must_be_zero():
    assert values.point(["1", "2", "0"]) == (1, 2)
    with pytest.raises(ValueError, match="not three"):
        values.point(["3", "5", "8"])  # what `[3,5, 8]` gives
