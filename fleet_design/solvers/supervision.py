"""Runs a search on each thread, while the calling thread reports progress and keeps time."""

import math
import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from typing import Any, Protocol, TypeVar

from fleet_design.solvers.allowance import Allowance
from fleet_design.solvers.problem import Problem, Score
from fleet_design.solvers.search import Progress, Search
from fleet_design.solvers.trips import AnyProblem

_POLL_SECONDS = 0.02
_REPORT_SECONDS = 0.1
_REPORT_SECONDS_PER_TASK = 5e-5  # writing out a very large plan takes time from the search


class Worker(Protocol):
    """Another thread asks for its best tours by setting the flag, and finds them here later."""

    wants_snapshot: bool
    snapshot: tuple[Score, tuple[Any, ...]] | None

    @property
    def iterations(self) -> int: ...

    def stop(self) -> None: ...


W = TypeVar("W", bound=Worker)


def seconds_by_default(task_count: int, *, is_single_trip: bool) -> float:
    """A second per 100 tasks, from 1 to 30. A shift of some size needs 3 to settle its fleet."""
    least = 1.0 if is_single_trip or task_count <= 30 else 3.0
    return min(max(task_count / 100, least), 30.0)


def allowance_for(problem: AnyProblem, search: Search, kept_back: float) -> Allowance:
    """Up to `kept_back` seconds of a time limit are left for what follows the search."""
    if search.time_limit is None and search.iterations is None:
        is_single = not isinstance(problem, Problem)
        return Allowance(seconds_by_default(problem.task_count, is_single_trip=is_single))
    seconds = math.inf if search.time_limit is None else search.time_limit
    iterations = math.inf if search.iterations is None else search.iterations
    return Allowance(seconds - min(kept_back, 0.2 * seconds), iterations)


def run(
    work: Callable[[W], None],
    workers: Sequence[W],
    problem: AnyProblem,
    allowance: Allowance,
    search: Search,
) -> None:
    """Return when all have stopped. Ctrl-C sets `search.cancel`, and stops them."""
    interval = max(_REPORT_SECONDS, _REPORT_SECONDS_PER_TASK * problem.task_count)
    running = []
    with ThreadPoolExecutor(len(workers), "lns") as pool:
        try:
            running = [pool.submit(work, worker) for worker in workers]
            _watch(running, workers, allowance, search, interval)
        except KeyboardInterrupt:
            search.cancel.set()
        finally:
            for worker in workers:
                worker.stop()
    for future in running:
        future.result()


def _watch(
    running: list[Future[None]],
    workers: Sequence[Worker],
    allowance: Allowance,
    search: Search,
    interval: float,
) -> None:
    """Return when the threads are done, or should be."""
    next_report = time.monotonic() + _REPORT_SECONDS
    while not search.cancel.is_set() and (left := allowance.left) > 0:
        done, busy = wait(running, min(left, _POLL_SECONDS), FIRST_EXCEPTION)
        if not busy or any(future.exception() for future in done):
            return
        if search.on_progress is None or time.monotonic() + 2 * _POLL_SECONDS < next_report:
            continue
        for worker in workers:
            worker.wants_snapshot = True
        snapshots = [worker.snapshot for worker in workers if worker.snapshot]
        if snapshots and time.monotonic() >= next_report:
            _, tours = min(snapshots, key=lambda snapshot: snapshot[0].rank)
            spent = allowance.spent(min(worker.iterations for worker in workers))
            search.on_progress(Progress(spent, tours))
            next_report = time.monotonic() + interval
