import pytest

from fleet_design.model import InputError
from fleet_design.planning import prepare
from support import mission, robot_type

TASKS = [(1, 0), (2, 0), (3, 0)]


def test_types_on_the_same_ground_share_a_matrix():
    types = [robot_type("slow"), robot_type("fast", speed=2, depot=(1, 1))]
    problem = prepare(mission(TASKS, types)).problem
    slow, fast = problem.vehicles
    assert slow.lengths is fast.lengths
    assert [problem.travel_time(each, 0, 2) for each in (slow, fast)] == [2, 1]


@pytest.mark.parametrize(
    ("budget", "fields", "most"),
    [
        (29, {}, 2),
        (0.3, {"cost": 0.1}, 3),  # 0.3 / 0.1 is just under 3 in floating point
        (10, {"owned": 1}, 2),
        (1e9, {"max_count": 1}, 1),
        (1e9, {}, 3),
        (0, {"cost": 0}, 3),
    ],
)
def test_the_base_fleet_is_no_larger_than_any_plan_could_use(budget, fields, most):
    types = [robot_type(**fields)]
    assert prepare(mission(TASKS, types, budget=budget)).problem.vehicles[0].max_count == most
    rebudgeted = prepare(mission(TASKS, types, budget=1)).with_budget(budget)
    assert rebudgeted.problem.vehicles[0].max_count == most


@pytest.mark.parametrize("margin", [-0.1, float("nan"), float("inf")])
def test_refuses_a_senseless_margin(margin):
    with pytest.raises(InputError, match="time_margin"):
        prepare(mission(TASKS), margin)


@pytest.mark.parametrize(
    ("fields", "is_single_trip"),
    [
        ({}, True),
        ({"battery_reserve": 0.1}, True),
        ({"capacity": 1}, True),
        ({"idle_drain": 0}, False),
    ],
)
def test_only_a_rule_that_binds_changes_the_solver(fields, is_single_trip):
    assert prepare(mission(TASKS, [robot_type(**fields)])).problem.is_single_trip == is_single_trip
