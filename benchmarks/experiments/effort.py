"""Why `greedy` serves more than `paper`: the effort that each gets, and the fleet that it finds."""

import numpy as np

from benchmarks.missions import campus_mission
from benchmarks.tables import markdown_table
from fleet_design.planning import prepare
from fleet_design.solvers import Search, greedy, paper
from fleet_design.solvers.fleets import fleet_of
from fleet_design.solvers.trips import single_trips

TASK_COUNT = 100
BUDGETS = {1: 100, 2: 80, 3: 100}  # by experiment: too little to serve every task
TRIALS = 20
COLUMNS = [
    "Mean tasks served",
    "`greedy`",
    "`paper`",
    "`paper`, as many iterations as `greedy`",
    "1,000 iterations on `greedy`'s fleet",
    "on `paper`'s fleet",
]


def served(experiment: int, seed: int) -> list[float]:
    problem = single_trips(
        prepare(campus_mission(experiment, TASK_COUNT, BUDGETS[experiment], seed)).problem
    )
    search = Search(seed=seed)
    baseline, short = greedy.solve(problem, search), paper.solve(problem, search)
    long = paper.solve(problem, Search(seed=seed, iterations=baseline.iterations))
    plans = [baseline.tours, short.tours, long.tours]
    plans += [paper.Runs(problem, search).anneal(fleet_of(problem, each)) for each in plans[:2]]
    return [problem.score(tours).reward for tours in plans]


def main() -> None:
    rows = []
    for experiment, budget in BUDGETS.items():
        means = np.mean([served(experiment, seed) for seed in range(TRIALS)], axis=0)
        rows.append([f"Exp. {experiment}, budget {budget}", *(f"{mean:.1f}" for mean in means)])
    print(markdown_table(COLUMNS, rows))


if __name__ == "__main__":
    main()
