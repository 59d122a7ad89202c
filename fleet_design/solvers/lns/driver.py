"""Runs a search on each thread, while the calling thread reports progress and keeps time."""

import math
import time
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait

from fleet_design.solvers.compiled.arrays import Arrays
from fleet_design.solvers.lns import strategy
from fleet_design.solvers.lns.allowance import Allowance
from fleet_design.solvers.lns.completion import Completion
from fleet_design.solvers.lns.engine import Engine
from fleet_design.solvers.lns.scales import Scales
from fleet_design.solvers.problem import Problem
from fleet_design.solvers.search import Progress, Search, Solution

_POLL_SECONDS = 0.02
_REPORT_SECONDS = 0.1
_COMPLETION_SECONDS = 4e-9  # per pair of tasks, kept back from the time limit: 0.1 s for 5,000


def default_seconds(problem: Problem) -> float:
    """A second per 100 tasks, from 1 to 30."""
    return min(max(problem.task_count / 100, 1.0), 30.0)


def solve(problem: Problem, search: Search) -> Solution:
    """Choose the fleet and its tours. Ctrl-C sets `search.cancel` and returns the best so far."""
    if not any(vehicle.max_count and vehicle.capable.any() for vehicle in problem.vehicles):
        return Solution(())
    allowance = _allowance(problem, search)
    arrays, scales = Arrays(problem), Scales.of(problem)
    engines = [
        Engine(problem, arrays, scales, allowance, search.seed, thread)
        for thread in range(search.threads)
    ]
    with ThreadPoolExecutor(search.threads, "lns") as pool:
        try:
            running = [pool.submit(_search, engine, search) for engine in engines]
            _supervise(running, engines, allowance, search)
        except KeyboardInterrupt:
            search.cancel.set()
        finally:
            for engine in engines:
                engine.stop()
    for future in running:
        future.result()
    best = min(engines, key=lambda engine: engine.best_score.rank).best.tours
    Completion(arrays).complete(best)
    return Solution(best.export(), sum(engine.iterations for engine in engines))


def _allowance(problem: Problem, search: Search) -> Allowance:
    if search.time_limit is None and search.iterations is None:
        return Allowance(seconds=default_seconds(problem))
    seconds = math.inf if search.time_limit is None else search.time_limit
    for_completion = min(_COMPLETION_SECONDS * problem.task_count**2, 0.2 * seconds)
    return Allowance(
        seconds - for_completion, math.inf if search.iterations is None else search.iterations
    )


def _search(engine: Engine, search: Search) -> None:
    engine.begin(search.initial)
    strategy.run(engine)


def _supervise(
    running: list[Future[None]], engines: list[Engine], allowance: Allowance, search: Search
) -> None:
    """Return when the threads are done, or should be."""
    next_report = time.monotonic() + _REPORT_SECONDS
    while not search.cancel.is_set() and (left := allowance.seconds - allowance.elapsed) > 0:
        done, busy = wait(running, min(left, _POLL_SECONDS), FIRST_EXCEPTION)
        if not busy or any(future.exception() for future in done):
            return
        if search.on_progress is None:
            continue
        for engine in engines:
            engine.wants_snapshot = True
        snapshots = [engine.snapshot for engine in engines if engine.snapshot]
        if snapshots and time.monotonic() >= next_report:
            _, tours = min(snapshots, key=lambda snapshot: snapshot[0].rank)
            spent = allowance.spent(min(engine.iterations for engine in engines))
            search.on_progress(Progress(spent, tours))
            next_report = time.monotonic() + _REPORT_SECONDS
