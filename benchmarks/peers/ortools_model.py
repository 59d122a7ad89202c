"""OR-Tools routing over the base fleet, with the budget as a side constraint."""

import math
import time
from typing import NamedTuple

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from benchmarks.peers.answer import LEAST_PEER_SHARE, Answer
from benchmarks.peers.integers import (
    END,
    ENDLESS,
    FIRST_TASK,
    START,
    prizes,
    ticks_down,
    ticks_up,
    travel_ticks,
)
from fleet_design.solvers.trips import Trip, TripProblem

_COST_UNITS = 1000


class Settings(NamedTuple):
    prize_seconds: float
    # The fixed cost of a fleet that takes the whole budget, as a share of all the prizes. It makes
    # the search weigh a robot's price, which the side constraint alone does not.
    fleet_weight: float
    first_solution: str


# None of these is best everywhere: the search seldom leaves the fleet that it starts with.
SETTINGS = (
    Settings(1000, 0.0, "LOCAL_CHEAPEST_INSERTION"),
    Settings(1000, 0.3, "LOCAL_CHEAPEST_INSERTION"),
    Settings(100, 0.0, "PARALLEL_CHEAPEST_INSERTION"),
    Settings(1000, 0.05, "SEQUENTIAL_CHEAPEST_INSERTION"),
    Settings(1000, 0.05, "ALL_UNPERFORMED"),
    Settings(10_000, 0.05, "PATH_CHEAPEST_ARC"),
)


def solve(problem: TripProblem, seconds: float, settings: Settings) -> Answer:
    """Guided local search for `seconds` of CPU time, not counting the building of the model."""
    model = _Model(problem, settings)
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = getattr(
        routing_enums_pb2.FirstSolutionStrategy, settings.first_solution
    )
    parameters.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    # Its own limit is on the wall clock, so it only backs up the one in `on_solution`.
    parameters.time_limit.FromMilliseconds(round(1000 * seconds / LEAST_PEER_SHARE))
    model.routing.CloseModelWithParameters(parameters)

    best: tuple[Trip, ...] = ()
    trace = [(0.0, 0.0)]

    def on_solution() -> None:
        nonlocal best
        if time.process_time() - started > seconds:
            model.routing.CancelSearch()
            return
        tours = model.current_tours()
        reward = float(problem.reward[[task for tour in tours for task in tour.tasks]].sum())
        if reward > trace[-1][1]:
            best = tours
            trace.append((time.process_time() - started, reward))

    model.routing.AddAtSolutionCallback(on_solution)
    started = time.process_time()
    model.routing.SolveWithParameters(parameters)
    return Answer(best, trace)


class _Model:
    def __init__(self, problem: TripProblem, settings: Settings) -> None:
        self._problem = problem
        robots = [
            (number, index, vehicle.cost if number >= vehicle.owned else 0.0)
            for index, vehicle in enumerate(problem.vehicles)
            for number in range(vehicle.max_count)
        ]
        # The types take turns, so that a construction that fills robots in order buys a mix.
        _, self._types, prices = zip(*sorted(robots), strict=True)
        count = len(robots)
        self._nodes = pywrapcp.RoutingIndexManager(
            FIRST_TASK + problem.task_count, count, [START] * count, [END] * count
        )
        self.routing = pywrapcp.RoutingModel(self._nodes)
        self._indices = [
            self._nodes.NodeToIndex(FIRST_TASK + task) for task in range(problem.task_count)
        ]
        self._tasks = {index: task for task, index in enumerate(self._indices)}
        self._next = [self.routing.NextVar(index) for index in range(self.routing.Size())]
        self._add_time()
        task_prizes = prizes(problem, settings.prize_seconds)
        self._add_tasks(task_prizes.tolist())
        self._add_budget(prices, settings.fleet_weight * task_prizes.sum() / (problem.budget or 1))

    def current_tours(self) -> tuple[Trip, ...]:
        tours = []
        for robot, vehicle in enumerate(self._types):
            tasks, index = [], self.routing.Start(robot)
            while (index := self._next[index].Value()) in self._tasks:
                tasks.append(self._tasks[index])
            if tasks:
                tours.append(Trip(vehicle, tuple(tasks)))
        return tuple(tours)

    def _add_time(self) -> None:
        """Matrices, not callbacks, so that the search never has to call Python for a time."""
        problem, routing = self._problem, self.routing
        service = np.pad(ticks_up(problem.service_time), (FIRST_TASK, 0))[:, None]
        matrices = [travel_ticks(vehicle) for vehicle in problem.vehicles]
        costs = [routing.RegisterTransitMatrix(matrix.tolist()) for matrix in matrices]
        times = [routing.RegisterTransitMatrix((matrix + service).tolist()) for matrix in matrices]
        for robot, vehicle in enumerate(self._types):
            routing.SetArcCostEvaluatorOfVehicle(costs[vehicle], robot)
        batteries = ticks_down([problem.vehicles[vehicle].battery for vehicle in self._types])
        longest_wait = ENDLESS if problem.release.any() else 0
        routing.AddDimensionWithVehicleTransitAndCapacity(
            [times[vehicle] for vehicle in self._types],
            longest_wait,
            batteries.tolist(),
            True,
            "time",
        )

    def _add_tasks(self, task_prizes: list[int]) -> None:
        problem, routing = self._problem, self.routing
        clock = routing.GetDimensionOrDie("time")
        opens, closes = ticks_up(problem.release).tolist(), ticks_down(problem.deadline).tolist()
        for task, index in enumerate(self._indices):
            routing.AddDisjunction([index], task_prizes[task])
            able = [
                robot
                for robot, vehicle in enumerate(self._types)
                if problem.vehicles[vehicle].capable[task]
            ]
            if opens[task] <= min(closes[task], clock.CumulVar(index).Max()):
                clock.CumulVar(index).SetRange(opens[task], closes[task])
            else:
                able = []
            routing.VehicleVar(index).SetValues([-1, *able])  # -1: unserved

    def _add_budget(self, prices: tuple[float, ...], ticks_per_cost: float) -> None:
        routing, solver = self.routing, self.routing.solver()
        used = [routing.ActiveVehicleVar(robot) for robot in range(len(prices))]
        units = [math.ceil(price * _COST_UNITS) for price in prices]
        solver.Add(solver.ScalProd(used, units) <= int(self._problem.budget * _COST_UNITS))
        for robot, price in enumerate(prices):
            routing.SetFixedCostOfVehicle(round(price * ticks_per_cost), robot)
