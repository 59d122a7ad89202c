from fleet_design.planning import prepare
from fleet_design.solvers import Tour
from fleet_design.solvers.compiled.arrays import Arrays
from fleet_design.solvers.compiled.tours import Tours
from support import mission, robot_type


def tours_of(*tours):
    """Four tasks, and a type of which there may be two robots."""
    places = [(1, 0), (2, 0), (3, 0), (4, 0)]
    problem = prepare(mission(places, [robot_type(max_count=2)], budget=100)).problem
    result = Tours(Arrays(problem))
    result.load(tours)
    return result


def test_tours_come_back_as_they_were_loaded():
    tours = Tour(0, (2, 0)), Tour(0, (3,))
    assert tours_of(*tours).export() == tours
    assert tours_of(*tours).robot_counts() == (2,)


def test_loading_leaves_out_what_cannot_be():
    unknown_vehicle, repeats, third_robot = Tour(5, (0,)), Tour(0, (1, 1, 9, -1)), Tour(0, (3,))
    loaded = tours_of(unknown_vehicle, repeats, Tour(0, (1, 2)), third_robot)
    assert loaded.export() == (Tour(0, (1,)), Tour(0, (2,)))


def test_a_copy_outlives_changes_to_its_original():
    original = tours_of(Tour(0, (0, 1)))
    copy = original.copy()
    original.load([Tour(0, (3,))])
    assert copy.export() == (Tour(0, (0, 1)),)
