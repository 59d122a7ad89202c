"""Runs a search on each thread, while the calling thread reports progress and keeps time."""

import math
import time
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait

from fleet_design.solvers.compiled.arrays import Arrays
from fleet_design.solvers.lns.allowance import Allowance
from fleet_design.solvers.lns.scales import Scales
from fleet_design.solvers.lns.strategy import Strategy
from fleet_design.solvers.problem import Problem, Tour
from fleet_design.solvers.search import Progress, Search, Solution

_POLL_SECONDS = 0.02
_REPORT_SECONDS = 0.1


def default_seconds(problem: Problem) -> float:
    """A second per 100 tasks, from 1 to 30."""
    return min(max(problem.task_count / 100, 1.0), 30.0)


def solve(problem: Problem, search: Search) -> Solution:
    """Choose the fleet and its tours."""
    if not problem.task_count or not any(vehicle.max_count for vehicle in problem.vehicles):
        return Solution(())
    allowance = _allowance(problem, search)
    arrays, scales = Arrays(problem), Scales.of(problem)
    strategies = [
        Strategy(problem, arrays, scales, allowance, search, thread)
        for thread in range(search.threads)
    ]
    with ThreadPoolExecutor(search.threads, "lns") as pool:
        running = [pool.submit(strategy.run) for strategy in strategies]
        try:
            _supervise(running, strategies, allowance, search)
        except KeyboardInterrupt:
            search.cancel.set()
        finally:
            for strategy in strategies:
                strategy.stop()
    results = [future.result() for future in running]
    tours = min(results, key=lambda tours: problem.score(tours).rank)
    return Solution(tours, sum(strategy.iterations for strategy in strategies))


def _allowance(problem: Problem, search: Search) -> Allowance:
    if search.time_limit is None and search.iterations is None:
        return Allowance(seconds=default_seconds(problem))
    return Allowance(
        math.inf if search.time_limit is None else search.time_limit,
        math.inf if search.iterations is None else search.iterations,
    )


def _supervise(
    running: list[Future[tuple[Tour, ...]]],
    strategies: list[Strategy],
    allowance: Allowance,
    search: Search,
) -> None:
    """Return when the threads are done, or should be."""
    next_report = time.monotonic() + _REPORT_SECONDS
    while not search.cancel.is_set() and (left := allowance.seconds - allowance.elapsed) > 0:
        done, busy = wait(running, min(left, _POLL_SECONDS), FIRST_EXCEPTION)
        if not busy or any(future.exception() for future in done):
            return
        if search.on_progress and time.monotonic() >= next_report:
            leader = min(strategies, key=lambda strategy: strategy.rank)
            search.on_progress(Progress(allowance.spent(leader.iterations), leader.best_tours()))
            next_report = time.monotonic() + _REPORT_SECONDS
