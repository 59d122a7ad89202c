"""Measure how our solver uses threads, keeps its time limit, and copes with 5,000 tasks.

Run it on a quiet machine. The exit status is 1 if a figure misses its target.
"""

import argparse
import resource
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from statistics import median
from typing import NamedTuple

from benchmarks.missions import site_mission
from benchmarks.tables import markdown_table
from fleet_design import design
from fleet_design.planning import prepare
from fleet_design.solvers import Search, lns
from fleet_design.solvers.trips import TripProblem, single_trips

REPEATS = 7
PAIRS = 25  # of runs, for a ratio: on a virtual machine, one run's speed varies by a third


class Figure(NamedTuple):
    name: str
    value: str
    target: str
    is_met: bool


def threads() -> Iterator[Figure]:
    """Two separate processes share nothing, so they show the most that this machine allows."""
    for task_count in (100, 1000):
        count = partial(_iterations, single_trips(prepare(site_mission(task_count)).problem))
        of_threads, of_processes = [], []
        with ProcessPoolExecutor(2) as pool:
            for seed in range(PAIRS):
                two_threads, one = count(seed, threads=2), count(seed)
                of_threads.append(two_threads / one)
                of_processes.append(sum(pool.map(count, [seed, seed])) / one)
        ratio = median(of_threads)
        name = f"Iterations of two threads over one, {task_count:,} tasks"
        yield Figure(name, f"{ratio:.2f}", "1.8", ratio >= 1.8)
        yield Figure("The same for two processes", f"{median(of_processes):.2f}", "", is_met=True)


def _iterations(problem: TripProblem, seed: int, threads: int = 1) -> int:
    return lns.solve(problem, Search(time_limit=1, seed=seed, threads=threads)).iterations


def overshoot() -> Iterator[Figure]:
    for task_count, seconds in ((100, 0.01), (100, 1), (1000, 0.1), (1000, 1), (5000, 2)):
        problem = single_trips(prepare(site_mission(task_count)).problem)
        worst = 0.0
        for seed in range(REPEATS):
            start = time.perf_counter()
            lns.solve(problem, Search(time_limit=seconds, seed=seed, threads=2))
            worst = max(worst, time.perf_counter() - start - seconds)
        allowed = max(0.05, 0.05 * seconds)
        name = f"Time over a limit of {seconds:g} s, {task_count:,} tasks"
        yield Figure(name, f"{1000 * worst:.0f} ms", f"{1000 * allowed:.0f} ms", worst <= allowed)


def size() -> Iterator[Figure]:
    """From the mission to the checked plan with its bound, with every option at its default."""
    mission = site_mission(5000)
    start = time.perf_counter()
    design(mission)
    seconds = time.perf_counter() - start
    gigabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9
    yield Figure("5,000 tasks and 8 types: time in all", f"{seconds:.1f} s", "60 s", seconds <= 60)
    yield Figure("5,000 tasks and 8 types: memory", f"{gigabytes:.2f} GB", "2 GB", gigabytes <= 2)


PARTS = {"size": size, "threads": threads, "overshoot": overshoot}  # size first, for its memory


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scaling", description=__doc__)
    parser.add_argument("--only", choices=PARTS, help="default: all")
    args = parser.parse_args()
    figures = [each for name, part in PARTS.items() if args.only in (None, name) for each in part()]
    print(markdown_table(["", "Measured", "Target"], [figure[:3] for figure in figures]))
    return int(not all(figure.is_met for figure in figures))


if __name__ == "__main__":
    sys.exit(main())
