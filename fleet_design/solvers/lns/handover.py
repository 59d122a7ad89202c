"""Where the budget pays for every task, the question is the least fleet: the shift search's own."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from fleet_design.solvers import shifts
from fleet_design.solvers.allowance import Allowance
from fleet_design.solvers.problem import Problem, Tour
from fleet_design.solvers.search import Progress, Search, Solution
from fleet_design.solvers.shift_problem import (
    NOWHERE,
    Call,
    Carrier,
    ShiftProblem,
    ShiftTour,
    Windows,
)

FEWEST_TASKS = 21  # below this, either search finds the best plan, and only `lns` can prove it
MOST_TASKS = 2000  # the matrices are copied, at 32 MB each for this many


def might_suit(problem: Problem) -> bool:
    has_paces = all(vehicle.pace > 0 for vehicle in problem.vehicles)
    return has_paces and FEWEST_TASKS <= problem.task_count <= MOST_TASKS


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
    """The places are the tasks, and then one for each type, which is both its depots."""
    tasks, places = problem.task_count, problem.task_count + len(problem.vehicles)
    grounds: dict[int, np.ndarray] = defaultdict(lambda: np.zeros((places, places)))
    carriers = []
    for depot, vehicle in enumerate(problem.vehicles, tasks):
        is_new = id(vehicle.lengths) not in grounds
        lengths = grounds[id(vehicle.lengths)]
        if is_new:
            lengths[:tasks, :tasks] = vehicle.lengths
        lengths[depot, :tasks] = (vehicle.outbound - vehicle.stop_time) / vehicle.pace
        lengths[:tasks, depot] = vehicle.inbound / vehicle.pace
        same = (
            "pace",
            "stop_time",
            "capable",
            "battery",
            "cost",
            "max_count",
            "owned",
            "operating_cost",
        )
        carriers.append(
            Carrier(
                **{name: getattr(vehicle, name) for name in same},
                **dict.fromkeys(["start", "end", "depot"], depot),
                lengths=lengths,
                metres=lengths,
                climb_time=0.0,
                chargers=np.zeros(0, bool),
            )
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
        is_pad=np.zeros(places, bool),
        charger_place=np.zeros(0, np.intp),
        charger_slots=np.zeros(0),
        charger_cost=np.zeros(0),
        vehicles=tuple(carriers),
        budget=problem.budget,
        shift=max(vehicle.battery for vehicle in problem.vehicles),
    )


def _timed(problem: Problem, tour: Tour) -> ShiftTour:
    starts = zip(tour.tasks, problem.schedule(tour).starts, strict=True)
    calls = (Call("task", task, at, at + problem.service_time[task]) for task, at in starts)
    return ShiftTour(tour.vehicle, 0.0, tuple(calls))


def _plain(tours: tuple[ShiftTour, ...]) -> tuple[Tour, ...]:
    return tuple(Tour(tour.vehicle, tour.tasks) for tour in tours)
