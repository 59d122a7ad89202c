"""With one type of robot and money for every task, the question is the least fleet.

The search for shifts is built for that, so such a mission is restated for it.
"""

import math
from dataclasses import replace

import numpy as np

from fleet_design.solvers import shifts
from fleet_design.solvers.allowance import Allowance
from fleet_design.solvers.problem import Problem, Tour
from fleet_design.solvers.search import Progress, Search, Solution
from fleet_design.solvers.shift_problem import (
    NOWHERE,
    ShiftProblem,
    ShiftTour,
    TourStop,
    VehicleType,
    Windows,
)

FEWEST_TASKS = 21  # below this, either search finds the best plan, and only `lns` can prove it
MOST_TASKS = 2000  # the matrix is copied, at 32 MB for this many


def might_suit(problem: Problem) -> bool:
    """Among several types, the trials of `lns` choose better than the shift search does."""
    is_one_type = len(problem.vehicles) == 1 and problem.vehicles[0].pace > 0
    return is_one_type and FEWEST_TASKS <= problem.task_count <= MOST_TASKS


def least_fleet(
    problem: Problem, search: Search, allowance: Allowance, first: tuple[Tour, ...]
) -> Solution:
    """Improve on a first plan, within what is left of the allowance."""

    def report(progress: Progress) -> None:
        if search.on_progress:
            search.on_progress(Progress(progress.fraction, _plain(progress.best)))

    initial = tuple(_timed(problem, tour) for tour in first)
    search_on = replace(search, initial=initial, on_progress=search.on_progress and report)
    solution = shifts.solve(as_shift(problem), search_on, allowance)
    tours = _plain(solution.tours)
    # The two searches add up times in different orders, so they can differ at a limit.
    return replace(solution, tours=tours if problem.is_feasible(tours) else first)


def as_shift(problem: Problem) -> ShiftProblem:
    """The places are the tasks, and then one that stands for both depots."""
    (vehicle,), tasks = problem.vehicles, problem.task_count
    lengths = np.pad(vehicle.lengths, (0, 1))
    lengths[tasks, :tasks] = np.maximum(0.0, vehicle.outbound - vehicle.stop_time) / vehicle.pace
    lengths[:tasks, tasks] = vehicle.inbound / vehicle.pace
    restated = VehicleType(
        lengths=lengths,
        metres=lengths,
        pace=vehicle.pace,
        stop_time=vehicle.stop_time,
        climb_time=0.0,
        start=tasks,
        end=tasks,
        depot=tasks,
        capable=vehicle.capable,
        chargers=np.zeros(0, bool),
        battery=math.inf,  # all leave at 0, so it is the end of the shift
        cost=vehicle.cost,
        max_count=vehicle.max_count,
        owned=vehicle.owned,
        operating_cost=vehicle.operating_cost,
    )
    none = np.zeros(tasks)
    return ShiftProblem(
        reward=problem.reward,
        load=none,
        drops=Windows(
            place=np.arange(tasks),
            release=problem.release,
            deadline=problem.deadline,
            service_time=problem.service_time,
        ),
        pickups=Windows(
            place=np.full(tasks, NOWHERE), release=none, deadline=none, service_time=none
        ),
        is_pad=np.zeros(tasks + 1, bool),
        charger_place=np.zeros(0, np.intp),
        charger_slots=np.zeros(0),
        charger_cost=np.zeros(0),
        vehicles=(restated,),
        budget=problem.budget,
        shift=vehicle.battery,
    )


def _timed(problem: Problem, tour: Tour) -> ShiftTour:
    starts = zip(tour.tasks, problem.schedule(tour).starts, strict=True)
    stops = (TourStop("task", task, at, at + problem.service_time[task]) for task, at in starts)
    return ShiftTour(tour.vehicle, 0.0, tuple(stops))


def _plain(tours: tuple[ShiftTour, ...]) -> tuple[Tour, ...]:
    return tuple(Tour(tour.vehicle, tour.tasks) for tour in tours)
