import pytest

from fleet_design.model import InputError
from fleet_design.planning import prepare
from support import mission, robot_type

TASKS = [(1, 0), (2, 0), (3, 0)]


def test_types_on_the_same_ground_share_a_matrix():
    types = [robot_type("slow"), robot_type("fast", speed=2, depot=(1, 1))]
    slow, fast = prepare(mission(TASKS, types)).problem.vehicles
    assert slow.lengths is fast.lengths
    assert (slow.travel_time(0, 2), fast.travel_time(0, 2)) == (2, 1)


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
