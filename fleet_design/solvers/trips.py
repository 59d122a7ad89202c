"""The problem in which each robot makes one trip, as the specialised solvers take it.

The paper's solvers know only this form, and `lns` has a quicker search for it. It never leaves
this package: `via_trips` restates a `Problem` on the way in, and times the trips on the way out.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from fleet_design.model import limits
from fleet_design.solvers.problem import (
    COST_SLACK,
    TIME_SLACK,
    Floats,
    Problem,
    Score,
    Tour,
    VehicleType,
    with_stop,
)
from fleet_design.solvers.search import Progress, Search, Solution


@dataclass(frozen=True, eq=False, kw_only=True)
class TripVehicle:
    """A robot type. Its times may be asymmetric, infinite, or break the triangle inequality.

    From task i to task j takes `pace * lengths[i, j]`, and `stop_time` unless that is 0. Types
    that cross the same ground share one `lengths` array, so thousands of tasks fit in memory: do
    not copy it.
    """

    lengths: Floats  # (tasks, tasks); it may be a corner of a larger matrix
    pace: float  # seconds per unit of length
    stop_time: float
    outbound: Floats  # when it reaches each task as the first of its tour, all included
    inbound: Floats  # from the end of each task's service to the end of the tour, all included
    capable: NDArray[np.bool_]
    battery: float  # the latest end of a tour; may be infinite
    cost: float
    max_count: int  # at most the number of tasks, and no more than the budget could pay for
    owned: int = 0
    operating_cost: float = 0.0

    def travel_time(self, origin: int, destination: int) -> float:
        return float(with_stop(self.pace * self.lengths[origin, destination], self.stop_time))

    def travel_times(self, tasks: NDArray[np.intp]) -> Floats:
        """From each of these tasks to each."""
        return with_stop(self.pace * self.lengths[np.ix_(tasks, tasks)], self.stop_time)

    def purchase_cost(self, count: int) -> float:
        return self.cost * max(0, count - self.owned)


class Trip(NamedTuple):
    """One robot: the index of its vehicle, and of its tasks in order. Never empty."""

    vehicle: int
    tasks: tuple[int, ...]


class Schedule(NamedTuple):
    """When a tour reaches its tasks, starts serving them, and ends."""

    arrivals: list[float]
    starts: list[float]
    duration: float


@dataclass(frozen=True, eq=False, kw_only=True)
class TripProblem:
    """Tasks as parallel arrays, the vehicles on offer, and the budget."""

    reward: Floats
    release: Floats
    deadline: Floats  # may be infinite
    service_time: Floats
    vehicles: tuple[TripVehicle, ...]
    budget: float

    @property
    def task_count(self) -> int:
        return len(self.reward)

    def schedule(self, tour: Trip) -> Schedule:
        """The tour's earliest timetable, whether or not it keeps its deadlines."""
        vehicle = self.vehicles[tour.vehicle]
        arrivals, starts, clock = [], [], 0.0
        for index, task in enumerate(tour.tasks):
            if index:
                clock += vehicle.travel_time(tour.tasks[index - 1], task)
            else:
                clock = float(vehicle.outbound[task])
            arrivals.append(clock)
            starts.append(max(clock, float(self.release[task])))
            clock = starts[-1] + float(self.service_time[task])
        return Schedule(arrivals, starts, clock + float(vehicle.inbound[tour.tasks[-1]]))

    def score(self, tours: Iterable[Trip]) -> Score:
        reward = cost = duration = 0.0
        fleet: Counter[int] = Counter()
        for tour in tours:
            seconds = self.schedule(tour).duration
            reward += float(self.reward[list(tour.tasks)].sum())
            cost += self.vehicles[tour.vehicle].operating_cost * seconds
            duration += seconds
            fleet[tour.vehicle] += 1
        cost += sum(self.vehicles[index].purchase_cost(count) for index, count in fleet.items())
        return Score(reward, cost, duration)

    def can_drive(self, tour: Trip) -> bool:
        """Whether the tour suits its vehicle's capabilities and battery, and is on time."""
        vehicle, tasks = self.vehicles[tour.vehicle], list(tour.tasks)
        schedule = self.schedule(tour)
        return bool(
            vehicle.capable[tasks].all()
            and np.isfinite(schedule.duration)
            and schedule.duration <= vehicle.battery + TIME_SLACK
            and (np.array(schedule.starts) <= self.deadline[tasks] + TIME_SLACK).all()
        )

    def is_feasible(self, tours: Sequence[Trip]) -> bool:
        tasks = [task for tour in tours for task in tour.tasks]
        fleet = Counter(tour.vehicle for tour in tours)
        return (
            len(tasks) == len(set(tasks))
            and all(map(self.can_drive, tours))
            and all(count <= self.vehicles[index].max_count for index, count in fleet.items())
            and self.score(tours).cost <= self.budget + COST_SLACK
        )


AnyProblem = Problem | TripProblem
TripSolver = Callable[[TripProblem, Search], Solution]

# The bounds and the search then share what either has proved.
_restated: WeakKeyDictionary[Problem, TripProblem] = WeakKeyDictionary()


def fits_as_trips(problem: Problem) -> bool:
    """Their matrices are of tasks, however few places those share, so they must fit in memory."""
    matrices, count = len({id(each.lengths) for each in problem.vehicles}), problem.task_count
    has_room = count <= limits.MAX_TASKS and 8 * matrices * count**2 <= limits.MAX_MATRIX_BYTES
    return has_room and problem.is_single_trip


def single_trips(problem: Problem) -> TripProblem:
    """The same problem, given that it `is_single_trip`."""
    if problem not in _restated:
        places, count = problem.drops.place, problem.task_count
        is_in_order = np.array_equal(places, np.arange(count))
        chosen = (slice(count),) * 2 if is_in_order else np.ix_(places, places)
        grounds = {id(each.lengths): each.lengths for each in problem.vehicles}
        between = {key: lengths[chosen] for key, lengths in grounds.items()}
        _restated[problem] = TripProblem(
            reward=problem.reward,
            release=problem.drops.release,
            deadline=problem.drops.deadline,
            service_time=problem.drops.service_time,
            vehicles=tuple(_vehicle(problem, v, between[id(v.lengths)]) for v in problem.vehicles),
            budget=problem.budget,
        )
    return _restated[problem]


def via_trips(solver: TripSolver, problem: Problem, search: Search) -> Solution:
    """What a solver of single trips makes of the problem."""

    def timed(trips: Iterable[Trip]) -> tuple[Tour, ...]:
        return tuple(problem.timed(trip.vehicle, trip.tasks) for trip in trips)

    def report(progress: Progress) -> None:
        if search.on_progress:
            search.on_progress(Progress(progress.fraction, timed(progress.best)))

    initial = tuple(Trip(tour.vehicle, tour.tasks) for tour in search.initial)
    restated = replace(search, initial=initial, on_progress=search.on_progress and report)
    solution = solver(single_trips(problem), restated)
    return replace(solution, tours=timed(solution.tours))


def _vehicle(problem: Problem, vehicle: VehicleType, lengths: Floats) -> TripVehicle:
    places, pace, climb = problem.drops.place, vehicle.pace, vehicle.climb_time
    return TripVehicle(
        lengths=lengths,
        pace=pace,
        stop_time=vehicle.stop_time,
        outbound=with_stop(
            climb + pace * vehicle.lengths[vehicle.start, places], vehicle.stop_time
        ),
        inbound=pace * vehicle.lengths[places, vehicle.end] + climb,
        capable=vehicle.capable,
        battery=vehicle.battery,
        cost=vehicle.cost,
        max_count=vehicle.max_count,
        owned=vehicle.owned,
        operating_cost=vehicle.operating_cost,
    )
