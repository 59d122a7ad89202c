"""PyVRP, which has no budget: on a fleet that it is given, or on a race of candidate fleets."""

import time
import warnings
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyvrp
from pyvrp.exceptions import PenaltyBoundWarning
from pyvrp.IteratedLocalSearch import IteratedLocalSearchCallbacks
from pyvrp.search import NeighbourhoodParams

from benchmarks.peers.answer import Answer
from benchmarks.peers.integers import (
    END,
    FIRST_TASK,
    START,
    prizes,
    ticks_down,
    ticks_up,
    travel_ticks,
)
from fleet_design.solvers.random_fleet import random_fleet
from fleet_design.solvers.trips import Trip, TripProblem

CANDIDATE_FLEETS = 32


class Settings(NamedTuple):
    prize_seconds: float
    max_penalty: float  # per tick late; the search starts at half of it
    neighbours: int


SETTINGS = (
    Settings(200, 300, 100),
    Settings(600, 1000, 100),
    Settings(60, 100, 50),
    Settings(3000, 100_000, 50),  # PyVRP's own penalty and neighbours
)
RACE_SETTINGS = SETTINGS[1]  # the steadiest in short runs


def solve(problem: TripProblem, seconds: float, settings: Settings, fleet: Sequence[int]) -> Answer:
    """`fleet` has the number of robots of each type."""
    search = _FleetSearch(problem, fleet, settings)
    search.run(seconds)
    return Answer(search.tours, search.trace)


def race_fleets(problem: TripProblem, seconds: float, settings: Settings) -> Answer:
    """Successive halving: each round has the same time, and the better half goes on from its
    best tours. The candidates are the commonest of many random fleets that use up the budget."""
    rng = np.random.default_rng(0)
    drawn = Counter(tuple(random_fleet(problem, rng)) for _ in range(1000))
    searches = [
        _FleetSearch(problem, fleet, settings) for fleet, _ in drawn.most_common(CANDIDATE_FLEETS)
    ]
    rounds = 1 + (len(searches) - 1).bit_length()
    spent, trace = 0.0, [(0.0, 0.0)]
    for _ in range(rounds):
        for search in searches:
            search.run(share := seconds / rounds / len(searches))
            spent += share
            if search.reward > trace[-1][1]:
                trace.append((spent, search.reward))
        searches.sort(key=lambda search: -search.reward)
        del searches[(len(searches) + 1) // 2 :]
    return Answer(searches[0].tours, trace)


class _CpuLimit:
    """Like PyVRP's `MaxRuntime`, in CPU time."""

    def __init__(self, seconds: float) -> None:
        self._seconds, self._end = seconds, 0.0

    def __call__(self, best_cost: int) -> bool:
        self._end = self._end or time.process_time() + self._seconds
        return time.process_time() > self._end


class _FleetSearch(IteratedLocalSearchCallbacks):
    """Its model leaves out the types that are not in the fleet, and tasks that only they serve."""

    def __init__(self, problem: TripProblem, fleet: Sequence[int], settings: Settings) -> None:
        self._problem, self._fleet, self._settings = problem, fleet, settings
        self._types = [index for index, count in enumerate(fleet) if count]
        capable = np.array([problem.vehicles[index].capable for index in self._types], bool)
        self._tasks = np.flatnonzero(
            capable.any(axis=0) & (ticks_up(problem.release) <= ticks_down(problem.deadline))
        )
        self._best: pyvrp.Solution | None = None
        self.tours: tuple[Trip, ...] = ()
        self.trace = [(0.0, 0.0)]

    @property
    def reward(self) -> float:
        return self.trace[-1][1]

    def run(self, seconds: float) -> None:
        """Building the model and the first solution are not counted in `seconds`."""
        if not len(self._tasks):
            return
        params = pyvrp.SolveParams(
            ils=pyvrp.IteratedLocalSearchParams(callbacks=self),
            penalty=pyvrp.PenaltyParams(max_penalty=self._settings.max_penalty),
            neighbourhood=NeighbourhoodParams(num_neighbours=self._settings.neighbours),
        )
        data = self._data()
        self._started = time.process_time()
        with warnings.catch_warnings(action="ignore", category=PenaltyBoundWarning):
            pyvrp.solve(data, _CpuLimit(seconds), 0, False, False, params, self._best)

    def on_start(self, ils: pyvrp.IteratedLocalSearch) -> None:
        self._consider(ils.initial_solution)

    def on_iteration(self, current: object, candidate: pyvrp.Solution, *_: object) -> None:
        self._consider(candidate)

    def _consider(self, solution: pyvrp.Solution) -> None:
        if solution.is_feasible() and (not self._best or solution.prizes() > self._best.prizes()):
            self._best = solution
            self.tours = tuple(
                Trip(
                    self._types[route.vehicle_type()],
                    tuple(int(self._tasks[stop.idx]) for stop in route if stop.is_client()),
                )
                for route in solution.routes()
            )
            served = [task for tour in self.tours for task in tour.tasks]
            reward = float(self._problem.reward[served].sum())
            self.trace.append((time.process_time() - self._started, reward))

    def _data(self) -> pyvrp.ProblemData:
        """Skills are load dimensions: one for each set of types that some tasks are limited to.
        Such a task weighs a prize in it, and the other types have no capacity in it."""
        problem, tasks = self._problem, self._tasks
        vehicles = [problem.vehicles[index] for index in self._types]
        capable = np.array([vehicle.capable[tasks] for vehicle in vehicles])
        skills = np.unique(capable[:, ~capable.all(axis=0)], axis=1).T
        task_prizes = prizes(problem, self._settings.prize_seconds)
        weight = int(task_prizes.max())
        clients = [
            pyvrp.Client(
                FIRST_TASK + client,
                delivery=(weight * (skills == capable[:, client]).all(axis=1)).tolist(),
                service_duration=ticks_up(problem.service_time[task]),
                tw_early=ticks_up(problem.release[task]),
                tw_late=ticks_down(problem.deadline[task]),
                prize=task_prizes[task],
                required=False,
            )
            for client, task in enumerate(tasks)
        ]
        vehicle_types = [
            pyvrp.VehicleType(
                self._fleet[index],
                capacity=(weight * len(tasks) * skills[:, profile]).tolist(),
                start_depot=START,
                end_depot=END,
                tw_late=ticks_down(problem.vehicles[index].battery),
                profile=profile,
            )
            for profile, index in enumerate(self._types)
        ]
        nodes = [START, END, *(FIRST_TASK + tasks)]
        matrices = [travel_ticks(vehicle)[np.ix_(nodes, nodes)] for vehicle in vehicles]
        locations = [pyvrp.Location(0, 0) for _ in nodes]  # it needs positions only to draw
        depots = [pyvrp.Depot(START), pyvrp.Depot(END)]
        return pyvrp.ProblemData(locations, clients, depots, vehicle_types, matrices, matrices)
