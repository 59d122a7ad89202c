"""Timed, checked runs of each solver on one mission."""

import logging
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from benchmarks.missions import allowed_seconds
from benchmarks.peers.answer import LEAST_PEER_SHARE, Answer
from fleet_design import solvers
from fleet_design.planning import Instance, assemble
from fleet_design.solvers import Search, Solution
from fleet_design.solvers.fleets import fleet_of
from fleet_design.solvers.trips import single_trips

PEER_TIME = 10  # times ours
OUR_TIMES = (0.01, 0.03, 0.1, 0.3, 1)  # the shorter ones are for the plot
SEEDS = (0, 1, 2)
PILOT_SHARE = 0.06  # of a peer's time, for each of its settings, and not taken from it
_LEAST_OWN_SHARE = 0.85  # of a core; our solver is timed on the wall clock
_ATTEMPTS = 2

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Run:
    """One checked answer."""

    seconds: float  # allowed
    reward: float
    cost: float
    fleet: list[int]
    cpu_share: float
    trace: list[tuple[float, float]]
    settings: dict[str, Any]


def run_ours(instance: Instance) -> list[Run]:
    def solve(seconds: float, seed: int) -> Answer:
        return Answer(
            solvers.solve(instance.problem, Search(time_limit=seconds, seed=seed)).tours, []
        )

    allowed = allowed_seconds(instance.mission)
    return [
        _measure(
            instance, partial(solve, seed=seed), share * allowed, {"seed": seed}, _LEAST_OWN_SHARE
        )
        for share in OUR_TIMES
        for seed in SEEDS
    ]


def run_ortools(instance: Instance) -> list[Run]:
    from benchmarks.peers import ortools_model

    return [_run_peer(instance, ortools_model.solve, ortools_model.SETTINGS)]


def run_pyvrp_given(instance: Instance, fleet: Sequence[int]) -> list[Run]:
    from benchmarks.peers import pyvrp_model

    return [_run_peer(instance, partial(pyvrp_model.solve, fleet=fleet), pyvrp_model.SETTINGS)]


def run_pyvrp_race(instance: Instance) -> list[Run]:
    from benchmarks.peers import pyvrp_model

    return [_run_peer(instance, pyvrp_model.race_fleets, [pyvrp_model.RACE_SETTINGS])]


def _run_peer(instance: Instance, solve: Callable[..., Answer], choices: Sequence[Any]) -> Run:
    """A short pilot of each choice of settings, then the full run with the best of them."""
    seconds = PEER_TIME * allowed_seconds(instance.mission)

    def run(settings: Any, seconds: float) -> Run:
        with_settings = partial(solve, single_trips(instance.problem), settings=settings)
        return _measure(instance, with_settings, seconds, settings._asdict(), LEAST_PEER_SHARE)

    if len(choices) > 1:
        choices = [max(choices, key=lambda each: run(each, PILOT_SHARE * seconds).reward)]
    return run(choices[0], seconds)


def _measure(
    instance: Instance,
    solve: Callable[[float], Answer],
    seconds: float,
    settings: dict[str, Any],
    least_share: float,
) -> Run:
    """A run that gets less than `least_share` of a core is repeated."""
    for _ in range(_ATTEMPTS):
        wall, cpu = time.perf_counter(), time.process_time()
        answer = solve(seconds)
        cpu_share = (time.process_time() - cpu) / (time.perf_counter() - wall)
        if cpu_share >= least_share:
            break
        _log.warning("A run of %g s had only %.0f%% of a core", seconds, 100 * cpu_share)
    tours = tuple(instance.problem.timed(each.vehicle, each.tasks) for each in answer.tours)
    plan = assemble(instance, Solution(tours))  # raises unless the plan checker accepts it
    fleet = fleet_of(instance.problem, tours)
    return Run(seconds, plan.reward, plan.cost, fleet, cpu_share, answer.trace, settings)
