"""The problem as solvers see it: arrays in, tours out."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# Sums taken in another order differ in their last bits, so limits are met within these.
TIME_SLACK = 1e-7
COST_SLACK = 1e-10


_Seconds = TypeVar("_Seconds", float, Floats)


def with_stop(travel: _Seconds, stop_time: float) -> _Seconds:
    """The seconds to a stop. A robot that has not moved loses none to braking and turning."""
    return travel + stop_time * (travel > 0)


@dataclass(frozen=True, eq=False, kw_only=True)
class Vehicle:
    """A robot type. Its times may be asymmetric, infinite, or break the triangle inequality.

    From task i to task j takes `pace * lengths[i, j]`, and `stop_time` unless that is 0. Types
    that cross the same ground share one `lengths` array, so thousands of tasks fit in memory: do
    not copy it.
    """

    lengths: Floats  # (tasks, tasks), C order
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


class Tour(NamedTuple):
    """One robot: the index of its vehicle, and of its tasks in order. Never empty."""

    vehicle: int
    tasks: tuple[int, ...]


class Schedule(NamedTuple):
    """When a tour reaches its tasks, starts serving them, and ends."""

    arrivals: list[float]
    starts: list[float]
    duration: float


class Score(NamedTuple):
    """What plans rank by: the highest reward, then the lowest cost, then the least time."""

    reward: float
    cost: float
    duration: float
    finish: float = 0.0  # when the last robot is home, where that ranks before the cost

    @property
    def rank(self) -> tuple[float, ...]:
        """A sort key, lower for the better plan, that rounding noise does not sway."""
        reward, finish = round(self.reward, 8), round(self.finish, 6)
        return -reward, finish, round(self.cost, 8), round(self.duration, 6)


@dataclass(frozen=True, eq=False, kw_only=True)
class Problem:
    """Tasks as parallel arrays, the vehicles on offer, and the budget."""

    reward: Floats
    release: Floats
    deadline: Floats  # may be infinite
    service_time: Floats
    vehicles: tuple[Vehicle, ...]
    budget: float

    @property
    def task_count(self) -> int:
        return len(self.reward)

    def schedule(self, tour: Tour) -> Schedule:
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

    def score(self, tours: Iterable[Tour]) -> Score:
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

    def can_drive(self, tour: Tour) -> bool:
        """Whether the tour suits its vehicle's capabilities and battery, and is on time."""
        vehicle, tasks = self.vehicles[tour.vehicle], list(tour.tasks)
        schedule = self.schedule(tour)
        return bool(
            vehicle.capable[tasks].all()
            and np.isfinite(schedule.duration)
            and schedule.duration <= vehicle.battery + TIME_SLACK
            and (np.array(schedule.starts) <= self.deadline[tasks] + TIME_SLACK).all()
        )

    def is_feasible(self, tours: Sequence[Tour]) -> bool:
        tasks = [task for tour in tours for task in tour.tasks]
        fleet = Counter(tour.vehicle for tour in tours)
        return (
            len(tasks) == len(set(tasks))
            and all(map(self.can_drive, tours))
            and all(count <= self.vehicles[index].max_count for index, count in fleet.items())
            and self.score(tours).cost <= self.budget + COST_SLACK
        )
