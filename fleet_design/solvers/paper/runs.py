"""Runs of the paper's LNS: one over the base fleet, or many over fixed fleets."""

import math
import time
from collections.abc import Sequence
from dataclasses import replace

from fleet_design.solvers.compiled.rng import Rng
from fleet_design.solvers.incumbent import Incumbent
from fleet_design.solvers.paper.annealer import Annealer
from fleet_design.solvers.search import Search, Solution
from fleet_design.solvers.trips import Trip, TripProblem

PUBLISHED_ITERATIONS = 1000

_INSERTION_TESTS_PER_BATCH = 2_000_000  # some milliseconds between looks at the clock


def solve(problem: TripProblem, search: Search) -> Solution:
    """On one thread, and for the published 1,000 iterations unless the search has a limit."""
    runs = Runs(problem, search)
    with runs.best.until_interrupted():
        runs.anneal(start=runs.best.tours)
    return runs.solution()


class Runs:
    """Runs that share a search's clock, random numbers and best tours."""

    def __init__(self, problem: TripProblem, search: Search) -> None:
        self._problem, self._rng = problem, Rng(search.seed)
        self.best = Incumbent(problem, search)
        self._done = 0
        self._work_left = 1.0  # as a share, for progress reports
        self._allowed: float = PUBLISHED_ITERATIONS if search.time_limit is None else math.inf
        if search.iterations is not None:
            self._allowed = search.iterations

    def anneal(
        self,
        fleet: Sequence[int] | None = None,
        start: Sequence[Trip] = (),
        share: float = 1.0,
    ) -> tuple[Trip, ...]:
        """The best tours of one run, which takes `share` of the work that is left.

        `fleet` fixes how many robots of each type there are.
        """
        problem = self._problem
        if fleet is not None:
            counted = zip(problem.vehicles, fleet, strict=True)
            vehicles = tuple(replace(vehicle, max_count=count) for vehicle, count in counted)
            problem = replace(problem, vehicles=vehicles)
        started, seconds = time.monotonic(), share * self.best.seconds_left
        annealer = Annealer(problem, start, self._rng, fleet is not None)
        batch = 1 + _INSERTION_TESTS_PER_BATCH // (problem.task_count + 30) ** 2
        done, offered = 0, None
        while True:
            if (tours := annealer.best_tours()) != offered:
                self.best.offer(offered := tours)
            elapsed = time.monotonic() - started
            if done >= self._allowed or elapsed >= seconds or not problem.task_count:
                break
            if not self.best.keep_going(1 - self._work_left * (1 - share * done / self._allowed)):
                break
            count = int(min(batch, self._allowed - done))
            annealer.run(done, count, self._allowed, elapsed / seconds)
            done += count
            self._done += count
        self._work_left *= 1 - share
        return tours

    def solution(self) -> Solution:
        return Solution(self.best.tours, self._done)
