from random import Random

import pytest

from benchmarks.small import small_problem
from fleet_design.solvers.catalogue import Catalogue, Forecast


@pytest.mark.parametrize("seed", range(20))
def test_neighbouring_fleets_keep_the_limits_and_leave_no_robot_affordable(seed):
    problem = small_problem(seed, real_costs=True)
    catalogue = Catalogue(problem, Random(seed))
    fleet = catalogue.free
    for _ in range(20):
        fleet = catalogue.neighbour(fleet, problem.budget, running_cost=0)
        counted = list(zip(problem.vehicles, fleet, catalogue.largest, strict=True))
        spare = problem.budget - sum(vehicle.purchase_cost(count) for vehicle, count, _ in counted)
        assert spare >= 0
        for vehicle, count, most in counted:
            assert count <= most <= vehicle.max_count
            assert count == most or vehicle.cost > spare


def test_the_forecast_learns_which_type_pays_and_tires_of_a_fleet():
    forecast = Forecast([10, 10, 10], reward_per_cost=1, task_reward=1)
    current, good, bad = (2, 0, 0), (1, 1, 0), (1, 0, 1)
    forecast.learn(current, good, 20)
    forecast.learn(current, bad, -20)
    choices = [forecast.choose(current, [bad, good]) for _ in range(20)]
    assert choices[0] == good
    assert bad in choices
