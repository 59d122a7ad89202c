"""The one way from a mission to a plan."""

import logging
import math
import os
import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral

from fleet_design.model import Fault, InputError, Mission, Plan, validate
from fleet_design.planning.assembly import assemble
from fleet_design.planning.instance import Instance, prepare
from fleet_design.planning.stations import overloaded_stations
from fleet_design.solvers import (
    Progress,
    Score,
    Search,
    Solution,
    default_seconds,
    solve,
    solver_named,
)
from fleet_design.travel import parking_warnings, require_usable_lanes, site_warnings

_log = logging.getLogger(__name__)

_SECONDS_PER_ITERATION = 5e-6  # about the quickest that any solver takes


@dataclass(frozen=True)
class Update:
    """News from a running search. Its `plan` is built only when asked for."""

    _instance: Instance
    _progress: Progress

    @property
    def fraction(self) -> float:
        """How much of the allowed time or iterations is spent, from 0 to 1."""
        return self._progress.fraction

    @property
    def served(self) -> int:
        return sum(len(tour.tasks) for tour in self._progress.best)

    @property
    def reward(self) -> float:
        return self._score.reward

    @property
    def cost(self) -> float:
        return self._score.cost

    @cached_property
    def plan(self) -> Plan:
        """The best plan so far, without a bound."""
        return assemble(self._instance, Solution(self._progress.best), with_bound=False)

    @cached_property
    def _score(self) -> Score:
        return self._instance.problem.score(self._progress.best)


def design(
    mission: Mission,
    *,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    solver: str = "lns",
    time_margin: float = 0.0,
    cancel: threading.Event | None = None,
    on_progress: Callable[[Update], None] | None = None,
    is_repeat: bool = False,
) -> Plan:
    """As the public `design`, less `verify`. A repeat goes without warnings and bounds."""
    solver_named(solver)
    check_search_options(time_limit=time_limit, iterations=iterations, seed=seed, threads=threads)
    validate(mission)
    if not is_repeat:
        warn_of_the_site(mission)
    instance = prepare(mission, time_margin)
    if solver != "lns" and not instance.problem.is_single_trip:
        cause = f"the solver {solver!r} is the paper's, and cannot honour it; 'lns' can"
        raise InputError(Fault(key, cause) for key in mission.shift_keys)
    search = Search(
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        threads=threads or available_cores(),
        cancel=cancel or threading.Event(),
        on_progress=on_progress and (lambda progress: on_progress(Update(instance, progress))),
    )
    solution = solve(instance.problem, search, solver)
    seconds = _seconds_for_bounds(instance, search)
    plan = assemble(instance, solution, with_bound=not is_repeat, seconds=seconds)
    if not is_repeat:
        for warning in parking_warnings(mission, plan):
            _log.warning("%s", warning)
    return plan


def warn_of_the_site(mission: Mission) -> None:
    """Log where a depot or a charger is hard to get to, and which stations are overloaded.

    Raises:
        InputError: A type cannot use the lanes at all.
    """
    require_usable_lanes(mission)
    for warning in (*site_warnings(mission), *overloaded_stations(mission)):
        _log.warning("%s", warning)


def _seconds_for_bounds(instance: Instance, search: Search) -> float:
    """What the search was allowed. No clock is read, so that iterations still repeat a plan."""
    seconds = default_seconds(instance.problem) if search.time_limit is None else search.time_limit
    if search.iterations is not None:
        seconds = min(seconds, search.iterations * _SECONDS_PER_ITERATION)
    return 0.0 if search.cancel.is_set() else seconds


def available_cores() -> int:
    """The cores that this process may use, which in a container can be fewer than there are."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def check_search_options(
    *,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> None:
    """Raise an `InputError` for options that no search can run with."""
    faults = []
    if time_limit is not None and not 0 <= time_limit < math.inf:
        faults.append(Fault("time_limit", f"must be 0 seconds or more, not {time_limit}"))
    for name, value, least, most in (
        ("iterations", iterations, 0, 2**63 - 1),
        ("seed", seed, 0, 2**63 - 1),
        ("threads", threads, 1, 1024),
    ):
        if value is not None and not (isinstance(value, Integral) and least <= value <= most):
            faults.append(
                Fault(name, f"must be a whole number from {least} to {most}, not {value}")
            )
    if faults:
        raise InputError(faults)
