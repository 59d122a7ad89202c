"""The fleet that is needed as the flows grow."""

import logging
import math
import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from fleet_design.analysis.budgets import rising_numbers
from fleet_design.analysis.trials import CancelledError, Effort, open_runner
from fleet_design.analysis.verified_points import Verifier
from fleet_design.analysis.workers import ClusterError
from fleet_design.model import Fault, InputError, Mission, Plan, validate
from fleet_design.planning import (
    Instance,
    Solution,
    assemble,
    default_seconds,
    prepare,
    with_bounds,
)
from fleet_design.planning.trial import Trial

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class DemandPoint:
    """The cheapest fleet found for the flows at one share of their rates."""

    demand: float
    mission: Mission  # with those rates, and no limit on the budget
    plan: Plan
    unverified: Plan | None = None  # where `plan` is verified: the one that ignores traffic


@dataclass(frozen=True)
class DemandSweep:
    """Plans by rising demand."""

    points: tuple[DemandPoint, ...]
    complete: bool = True  # False if it was cut short; `points` are then the ones that it did


def sweep_demand(
    mission: Mission,
    demands: Iterable[float],
    *,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    time_margin: float = 0.0,
    scheduler: str | None = None,
    cancel: threading.Event | None = None,
    on_progress: Callable[[DemandSweep], None] | None = None,
    verify: bool = False,
) -> DemandSweep:
    """Design a fleet for each demand: 1.5 has every flow at 150% of its `per_hour`.

    Listed tasks stay as they are, and the mission's budget sets no limit. The options are those of
    `sweep`, but the time for each demand is by default that of `design` for the highest.

    Raises:
        InputError: The mission has no flows, or it or an option is invalid.
    """
    effort = Effort(time_limit, iterations, seed, threads)
    shares = rising_numbers("demands", demands)
    validate(mission)
    if not mission.flows:
        raise InputError.at("flows", "there are none, so there is no demand to vary")
    instances = [_prepared(mission, share, time_margin) for share in shares]
    problems = [instance.problem for instance in instances]
    effort = effort.by_default(max(map(default_seconds, problems), default=0.0))
    points: dict[int, DemandPoint] = {}

    def so_far() -> DemandSweep:
        return DemandSweep(
            tuple(map(points.__getitem__, sorted(points))), len(points) == len(shares)
        )

    def add(index: int, plan: Plan, unverified: Plan | None = None) -> None:
        points[index] = DemandPoint(shares[index], instances[index].mission, plan, unverified)
        if on_progress:
            on_progress(so_far())

    plans: dict[int, Plan] = {}
    try:
        with open_runner(problems, effort, cancel, scheduler) as runner:
            trials = [Trial.of(problem, index=index) for index, problem in enumerate(problems)]
            for trial, tours in runner.run(trials, 1.0):
                index, instance = trial.problem, instances[trial.problem]
                plan = assemble(instance, Solution(tours), with_bound=False)  # lets Ctrl-C through
                plans[index] = with_bounds(plan, instance, tours)
                if not verify:
                    add(index, plans[index])
        if verify:
            found = [(instance.mission, plans[index]) for index, instance in enumerate(instances)]
            for index, plan in Verifier(effort, cancel, scheduler).each(found):
                add(index, plan, plans[index])
    except ClusterError as error:
        _log.warning("The sweep ends early: %s", error)
    except (CancelledError, KeyboardInterrupt):
        pass
    return so_far()


def _prepared(mission: Mission, demand: float, time_margin: float) -> Instance:
    if not demand:
        raise InputError.at("demands", "must be above 0")
    flows = tuple(replace(flow, per_hour=flow.per_hour * demand) for flow in mission.flows)
    try:
        return prepare(replace(mission, flows=flows, budget=math.inf), time_margin)
    except InputError as error:
        raise InputError(Fault(f"at {demand:.0%} demand", str(f)) for f in error.faults) from error
