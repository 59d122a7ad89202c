import numpy as np

from fleet_design.model import Task
from support import grid, mission, robot_type


def test_lists_and_single_names_become_hashable_values():
    loose = Task("a", np.array([1.0, 2.0]), requirements="lift")
    assert {loose} == {Task("a", (1, 2), requirements=frozenset({"lift"}))}


def test_a_robot_ends_at_the_most_specific_end_depot():
    moved, rerouted = robot_type(depot=(1, 1)), robot_type(end_depot=(3, 3))
    assert mission().end_of(moved) == (1, 1)
    assert mission(end_depot=(2, 2)).end_of(moved) == (2, 2)
    assert mission(end_depot=(2, 2)).end_of(rerouted) == (3, 3)


def test_grids_are_equal_by_content():
    assert len({grid(".# .."), grid(".# ..")}) == 1
    assert grid(".# ..") not in (grid("#. .."), grid("...#"), grid(".# ..", origin=(1, 0)))


def test_numpy_scalars_become_plain_numbers():
    narrow = robot_type(cost=np.float32(0.5), owned=np.int8(1), depot=np.ones(2, np.float32))
    assert [type(each) for each in (narrow.cost, narrow.owned, *narrow.depot)] == [
        float,
        int,
        float,
        float,
    ]
