import math

from fleet_design.traffic import ContactCounter
from fleet_design.vehicle import Footprint

FORK = Footprint(math.hypot(2, 1) / 2, 0.125, 2.0, 1.0)


def discs(**radii):
    return ContactCounter({name: Footprint(radius, 0.125) for name, radius in radii.items()})


def test_a_lasting_touch_counts_once_and_a_new_one_again():
    counter = discs(a=0.5, b=0.3)
    news = [
        counter.update({"b": (x, 0, 0, 0), "a": (0, 0, 0, 0)}) for x in (0.81, 0.79, 0.5, 1, 0.7)
    ]
    assert news == [[], [("a", "b")], [], [], [("a", "b")]]
    assert counter.count == 2


def test_flying_over_a_robot_is_no_contact():
    assert discs(a=0.5, b=0.5).update({"a": (0, 0, 0, 0), "b": (0, 0, 1.1, 0)}) == []


def test_forklifts_side_by_side_touch_only_when_one_turns():
    counter = ContactCounter({"a": FORK, "b": FORK})
    assert counter.update({"a": (0, 0, 0, 0), "b": (0, 1.1, 0, math.pi)}) == []
    assert counter.update({"a": (0, 0, 0, 0.2), "b": (0, 1.1, 0, math.pi)}) == [("a", "b")]
