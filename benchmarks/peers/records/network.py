"""A shift as nodes and whole numbers. Rounding never makes a late tour timely, or a load fit."""

import math
from typing import NamedTuple

import numpy as np

from benchmarks.peers.integers import TICKS_PER_SECOND, ticks_down, ticks_up
from benchmarks.peers.records.routes import Route, Stop, window
from fleet_design.solvers import Problem
from fleet_design.solvers.problem import NOWHERE

DEPOT = 0
HORIZON = 10**9  # ticks: never reached, and within VROOM's 32 bits
# Solomon's and Li and Lim's files offer 25 vehicles for 100 stops, and as many again for each 100.
_LEAST_OFFER, _STOPS_PER_ROBOT = 25, 4


class Kind(NamedTuple):
    count: int  # on offer
    capacity: int
    price: int


class Network:
    """Node 0 is the depot, then come the drops by task, and then any pickups, by task too.

    A tick of travel costs 1, and loads have the scale of ticks.
    """

    def __init__(self, problem: Problem) -> None:
        vehicle, self.task_count = problem.vehicles[0], problem.task_count
        self.has_pickups = bool((problem.pickups.place != NOWHERE).any())
        ends = ("task", "pickup") if self.has_pickups else ("task",)
        self.stops: list[Stop] = [(end, task) for end in ends for task in range(self.task_count)]
        depot = vehicle.start, 0.0, problem.shift, 0.0
        places, opens, closes, services = zip(
            depot, *(window(problem, stop) for stop in self.stops), strict=True
        )
        self.travel = ticks_up(vehicle.pace * vehicle.lengths[np.ix_(places, places)])
        self.opens, self.services = ticks_up(opens).tolist(), ticks_up(services).tolist()
        self.closes = np.minimum(ticks_down(closes), HORIZON).tolist()
        self.has_windows = min(self.closes) < HORIZON or max(self.opens) > 0
        self.loads = ticks_up(problem.load).tolist()
        ticks_per_cost = TICKS_PER_SECOND * vehicle.pace / vehicle.distance_cost
        self.kinds = []
        for each in problem.vehicles:
            capacity = min(int(ticks_down(each.capacity)), sum(self.loads))
            count = min(each.max_count, self._enough(capacity))
            self.kinds.append(Kind(count, capacity, round(each.cost * ticks_per_cost)))

    def drop(self, task: int) -> int:
        return 1 + task

    def pickup(self, task: int) -> int:
        return 1 + self.task_count + task

    def route(self, kind: int, nodes: list[int]) -> Route:
        return Route(kind, [self.stops[node - 1] for node in nodes])

    def _enough(self, capacity: int) -> int:
        """More robots than a good plan has. Many more would only slow a peer down."""
        if self.has_windows:
            return max(_LEAST_OFFER, len(self.stops) // _STOPS_PER_ROBOT)
        return 2 + math.ceil(sum(load for load in self.loads if load <= capacity) / (capacity or 1))
