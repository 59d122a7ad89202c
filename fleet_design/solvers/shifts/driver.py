"""Runs a search on each thread, while the calling thread reports progress and keeps time."""

import math
import time
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait

from fleet_design.solvers.lns import default_seconds
from fleet_design.solvers.lns.allowance import Allowance
from fleet_design.solvers.search import Progress, Search, Solution
from fleet_design.solvers.shift_problem import ShiftProblem, ShiftTour
from fleet_design.solvers.shifts import strategy
from fleet_design.solvers.shifts.engine import Engine
from fleet_design.solvers.shifts.opening import complete
from fleet_design.solvers.shifts.scales import Scales
from fleet_design.solvers.shifts.team import Team

_POLL_SECONDS = 0.02
_REPORT_SECONDS = 0.1
_REPORT_SECONDS_PER_TASK = 1e-4  # writing out a long shift takes time from the search


def solve(problem: ShiftProblem, search: Search) -> Solution:
    """Choose the fleet and its tours. Ctrl-C sets `search.cancel` and returns the best so far."""
    if not any(vehicle.max_count and vehicle.capable.any() for vehicle in problem.vehicles):
        return Solution(())
    allowance, scales, team = _allowance(problem, search), Scales.of(problem), Team(search.threads)
    initial = tuple(tour for tour in search.initial if isinstance(tour, ShiftTour))
    engines = [
        Engine(problem, scales, allowance, team, search.seed, thread)
        for thread in range(search.threads)
    ]
    with ThreadPoolExecutor(search.threads, "lns") as pool:
        try:
            running = [pool.submit(_search, engine, initial) for engine in engines]
            _supervise(running, engines, allowance, search)
        except KeyboardInterrupt:
            search.cancel.set()
        finally:
            for engine in engines:
                engine.stop()
            team.disband()
    for future in running:
        future.result()
    tours = complete(min(engines, key=lambda engine: engine.best.score.rank))
    if _is_better(problem, initial, tours):
        tours = initial
    return Solution(tours, sum(engine.iterations for engine in engines))


def _allowance(problem: ShiftProblem, search: Search) -> Allowance:
    if search.time_limit is None and search.iterations is None:
        return Allowance(seconds=default_seconds(problem))
    seconds = math.inf if search.time_limit is None else search.time_limit
    return Allowance(seconds, math.inf if search.iterations is None else search.iterations)


def _search(engine: Engine, initial: tuple[ShiftTour, ...]) -> None:
    strategy.run(engine, initial)
    engine.keep_in_touch(1.0)  # the others wait for it at each meeting


def _is_better(
    problem: ShiftProblem, given: tuple[ShiftTour, ...], found: tuple[ShiftTour, ...]
) -> bool:
    """The given tours may share their slots more cleverly than the search's timetables do."""
    try:
        if not given or not problem.is_feasible(given):
            return False
    except IndexError:  # a hint from another problem
        return False
    return problem.score(given).rank < problem.score(found).rank


def _supervise(
    running: list[Future[None]], engines: list[Engine], allowance: Allowance, search: Search
) -> None:
    """Return when the threads are done, or should be."""
    interval = max(_REPORT_SECONDS, _REPORT_SECONDS_PER_TASK * engines[0].problem.task_count)
    next_report = time.monotonic() + _REPORT_SECONDS
    while not search.cancel.is_set() and (left := allowance.seconds - allowance.elapsed) > 0:
        done, busy = wait(running, min(left, _POLL_SECONDS), FIRST_EXCEPTION)
        if not busy or any(future.exception() for future in done):
            return
        if search.on_progress is None:
            continue
        if time.monotonic() + 2 * _POLL_SECONDS >= next_report:
            for engine in engines:
                engine.wants_snapshot = True
        snapshots = [engine.snapshot for engine in engines if engine.snapshot]
        if snapshots and time.monotonic() >= next_report:
            _, tours = min(snapshots, key=lambda snapshot: snapshot[0].rank)
            spent = allowance.spent(min(engine.iterations for engine in engines))
            search.on_progress(Progress(spent, tours.export()))
            next_report = time.monotonic() + interval
