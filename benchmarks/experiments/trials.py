"""One trial: a draw of tasks, solved by every method at every budget."""

import threading
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from benchmarks.missions import campus_mission
from fleet_design.planning import prepare
from fleet_design.solvers import Search, solve

TASK_COUNTS = (20, 60, 100)
BUDGETS = {
    1: (25, 40, 55, 70, 85, 100),
    2: tuple(range(40, 201, 20)),
    3: tuple(range(40, 201, 20)),
}
# By iterations, so that every machine gives the same outcomes.
METHODS = {
    "lns": Search(iterations=10_000),  # about a tenth of a second
    "paper": Search(iterations=1000),
    "greedy": Search(iterations=1000),
    "random": Search(iterations=1000),
}


class Trial(NamedTuple):
    experiment: int
    task_count: int
    seed: int


class Outcome(NamedTuple):
    """Of one method at one budget."""

    experiment: int
    task_count: int
    seed: int
    budget: float
    method: str
    served: int
    cost: float
    iterations: int  # over all the fleets that it tried


def run_trial(methods: Sequence[str], trial: Trial, stop: threading.Event) -> list[Outcome]:
    instance = prepare(campus_mission(trial.experiment, trial.task_count, 0, trial.seed))
    outcomes = []
    for budget in BUDGETS[trial.experiment]:
        problem = instance.with_budget(budget).problem
        for method in methods:
            search = replace(METHODS[method], seed=trial.seed, cancel=stop)
            solution = solve(problem, search, method)
            tours = solution.tours
            if not problem.is_feasible(tours):
                raise RuntimeError(f"{method} broke a limit in {trial} at budget {budget}")
            served, cost = sum(len(tour.tasks) for tour in tours), problem.score(tours).cost
            outcomes.append(Outcome(*trial, budget, method, served, cost, solution.iterations))
    return outcomes
