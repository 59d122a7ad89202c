"""Searches a shift on as many threads as are asked for."""

import logging

from fleet_design.solvers import supervision
from fleet_design.solvers.allowance import Allowance
from fleet_design.solvers.problem import Problem, Tour
from fleet_design.solvers.search import Search, Solution
from fleet_design.solvers.shifts import strategy
from fleet_design.solvers.shifts.engine import Engine
from fleet_design.solvers.shifts.opening import complete
from fleet_design.solvers.shifts.scales import Scales
from fleet_design.solvers.shifts.team import Team

_log = logging.getLogger(__name__)

_COMPLETION_SECONDS = 4e-5  # per task, kept back from the time limit to write and check the tours


def solve(problem: Problem, search: Search, allowance: Allowance | None = None) -> Solution:
    """Choose the fleet and its tours. Ctrl-C sets `search.cancel` and returns the best so far.

    An `allowance` that is already running stands in for the search's limits.
    """
    if not any(vehicle.max_count and vehicle.capable.any() for vehicle in problem.vehicles):
        return Solution(())
    kept_back = _COMPLETION_SECONDS * problem.task_count
    allowance = allowance or supervision.allowance_for(problem, search, kept_back)
    scales, team = Scales.of(problem), Team(search.threads)
    initial = search.initial
    engines = [
        Engine(problem, scales, allowance, team, search.seed, thread)
        for thread in range(search.threads)
    ]

    def work(engine: Engine) -> None:
        strategy.run(engine, initial)
        engine.keep_in_touch(1.0)  # the others wait for it at each meeting

    supervision.run(work, engines, problem, allowance, search)
    tours = complete(min(engines, key=lambda engine: engine.best.score.rank))
    if not problem.is_feasible(tours):
        tours = _salvaged(problem, tours)
    if _is_better(problem, initial, tours):
        tours = initial
    return Solution(tours, sum(engine.iterations for engine in engines))


def _salvaged(problem: Problem, tours: tuple[Tour, ...]) -> tuple[Tour, ...]:
    """No known mission needs this. It keeps a fault of the search from reaching a robot."""
    _log.warning("some tours broke a rule and were left out; please report this mission")
    kept: tuple[Tour, ...] = ()
    for tour in tours:
        if problem.is_feasible((*kept, tour)):
            kept += (tour,)
    return kept


def _is_better(problem: Problem, given: tuple[Tour, ...], found: tuple[Tour, ...]) -> bool:
    """The given tours may share their slots more cleverly than the search's timetables do."""
    try:
        if not given or not problem.is_feasible(given):
            return False
    except IndexError:  # a hint from another problem
        return False
    return problem.score(given).rank < problem.score(found).rank
