from fleet_design.planning import prepare
from fleet_design.solvers.compiled.arrays import Arrays
from fleet_design.solvers.compiled.tours import Tours
from fleet_design.solvers.trips import Trip, single_trips
from support import mission, robot_type


def tours_of(*tours):
    """Four tasks, and a type of which there may be two robots."""
    places = [(1, 0), (2, 0), (3, 0), (4, 0)]
    problem = single_trips(prepare(mission(places, [robot_type(max_count=2)], budget=100)).problem)
    result = Tours(Arrays(problem))
    result.load(tours)
    return result


def test_tours_come_back_as_they_were_loaded():
    tours = Trip(0, (2, 0)), Trip(0, (3,))
    assert tours_of(*tours).export() == tours
    assert tours_of(*tours).robot_counts() == (2,)


def test_loading_leaves_out_what_cannot_be():
    unknown_vehicle, repeats, third_robot = Trip(5, (0,)), Trip(0, (1, 1, 9, -1)), Trip(0, (3,))
    loaded = tours_of(unknown_vehicle, repeats, Trip(0, (1, 2)), third_robot)
    assert loaded.export() == (Trip(0, (1,)), Trip(0, (2,)))


def test_a_copy_outlives_changes_to_its_original():
    original = tours_of(Trip(0, (0, 1)))
    copy = original.copy()
    original.load([Trip(0, (3,))])
    assert copy.export() == (Trip(0, (0, 1)),)
