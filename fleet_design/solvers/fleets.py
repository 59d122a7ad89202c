"""Fleets as the number of robots of each type."""

from collections.abc import Sequence

from fleet_design.solvers.problem import COST_SLACK
from fleet_design.solvers.trips import Trip, TripProblem


def fleet_of(problem: TripProblem, tours: Sequence[Trip]) -> list[int]:
    return [sum(tour.vehicle == index for tour in tours) for index in range(len(problem.vehicles))]


def price_of_another(problem: TripProblem, fleet: Sequence[int], index: int) -> float:
    vehicle = problem.vehicles[index]
    return vehicle.cost if fleet[index] >= vehicle.owned else 0.0


def affordable_types(problem: TripProblem, fleet: Sequence[int]) -> list[int]:
    """The types of which the budget and `max_count` allow one more robot."""
    counted = list(zip(problem.vehicles, fleet, strict=True))
    spare = problem.budget - sum(vehicle.purchase_cost(count) for vehicle, count in counted)
    return [
        index
        for index, (vehicle, count) in enumerate(counted)
        if count < vehicle.max_count
        and price_of_another(problem, fleet, index) <= spare + COST_SLACK
    ]
