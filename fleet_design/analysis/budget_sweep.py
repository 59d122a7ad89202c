"""Reward and fleet against budget."""

import logging
import math
import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

from fleet_design.analysis.budgets import default_budgets, rising_numbers
from fleet_design.analysis.cover import Cover, cover_from, cover_trials
from fleet_design.analysis.findings import Findings
from fleet_design.analysis.trials import CancelledError, Effort, Runner, open_runner
from fleet_design.analysis.verified_points import Verifier
from fleet_design.analysis.workers import ClusterError
from fleet_design.model import InputError, Mission, Plan
from fleet_design.planning import Instance, default_seconds, prepare
from fleet_design.planning.trial import Trial

# Each pass searches every budget for a share of its time, from the best plan so far of the budget
# below (-1), above (1), or of its own (0). The first pass has no plans to start from.
_PASSES = ((0, 0.35), (-1, 0.2), (1, 0.2), (0, 0.25))
_PROBE_SHARE = 0.35  # of one budget's time, for each trial that is not on the curve
_DEFAULT_SEARCHES = 2.2  # as long as this many runs of `design`, for each budget
_TYPICAL_PROBES = 12

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class SweepPoint:
    """The best plan found for one budget."""

    budget: float
    plan: Plan
    unverified: Plan | None = None  # where `plan` is verified: the one that ignores traffic


@dataclass(frozen=True)
class Sweep:
    """Plans by rising budget. Their reward never falls."""

    points: tuple[SweepPoint, ...]
    total_reward: float
    cover: Cover | None = None
    complete: bool = True  # False if it was cut short; `points` are then the budgets that it did


@dataclass(frozen=True)
class SweepUpdate:
    """News from a running sweep."""

    fraction: float  # of the work, from 0 to 1
    sweep: Sweep


def sweep(
    mission: Mission,
    budgets: Iterable[float] | None = None,
    *,
    cover: float | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    time_margin: float = 0.0,
    scheduler: str | None = None,
    cancel: threading.Event | None = None,
    on_progress: Callable[[SweepUpdate], None] | None = None,
    verify: bool = False,
) -> Sweep:
    """Design a fleet for each budget. The options not described here are those of `design`.

    Args:
        mission: Its own budget sets no limit.
        budgets: By default, about ten from the first robot to all that money can buy.
        cover: Also find the cheapest fleet that serves this share of the reward: 0.95 is 95%.
        time_limit: Seconds of search for each budget; budgets run side by side. By default 2.2
            times that of `design`.
        iterations: For each budget, in place of a time limit.
        scheduler: The address of a Dask scheduler, to run on its workers.
        cancel: Set it to get the budgets finished so far. Ctrl-C does the same.
        on_progress: Called with a `SweepUpdate` after each search.
        verify: Give only plans that have come through a clean simulated run.

    Raises:
        InputError: The mission or an option is invalid, or the scheduler does not answer.
    """
    effort = Effort(time_limit, iterations, seed, threads)
    listed = None if budgets is None else rising_numbers("budgets", budgets)
    if cover is not None and not (isinstance(cover, Real) and 0 < float(cover) <= 1):
        raise InputError.at("cover", f"must be above 0 and at most 1 (100%), not {cover!r}")
    instance = prepare(mission, time_margin)
    effort = effort.by_default(_DEFAULT_SEARCHES * default_seconds(instance.problem))
    verifier = Verifier(effort.times(1 / _DEFAULT_SEARCHES), cancel, scheduler) if verify else None
    sweeper = _Sweeper(instance, listed, cover, on_progress, verifier)
    try:
        with open_runner([instance.problem], effort, cancel, scheduler) as runner:
            return sweeper.run(runner)
    except ClusterError as error:
        _log.warning("The sweep ends early: %s", error)
    except (CancelledError, KeyboardInterrupt):
        pass
    return sweeper.so_far()


def cheapest_fleet(mission: Mission, share: float = 1.0, **options: Any) -> Cover:
    """The cheapest fleet that serves this share of the reward. It takes the options of `sweep`."""
    found = sweep(mission, (), cover=share, **options).cover
    needed = share * math.fsum(task.reward for task in mission.all_tasks)
    return found or Cover(share, needed, None, False, "The search ended before it found a fleet.")


class _Sweeper:
    def __init__(
        self,
        instance: Instance,
        budgets: list[float] | None,
        share: float | None,
        on_progress: Callable[[SweepUpdate], None] | None,
        verifier: Verifier | None,
    ) -> None:
        self._verifier = verifier
        self._verified: dict[float, Plan] = {}
        self._mission, self._findings = instance.mission, Findings(instance)
        self._budgets, self._share, self._on_progress = budgets, share, on_progress

    def run(self, runner: Runner) -> Sweep:
        findings, ample = self._findings, self._findings.ample_budget
        if self._budgets is None or self._share:
            self._search(runner, [findings.trial(ample, ())], _PROBE_SHARE)
        if self._budgets is None:
            full_cost = findings.score(findings.best_within(ample)).cost
            self._budgets = default_budgets(findings.instance, full_cost)

        for side, share in _PASSES:
            neighbours = [0.0, *self._budgets, ample][1 + side :]
            trials = [
                findings.trial(budget, findings.best_within(neighbour))
                for budget, neighbour in zip(self._budgets, neighbours, strict=False)
            ]
            self._search(runner, trials, share)
        if self._share:
            for trials in cover_trials(self._mission, findings, self._share):
                self._search(runner, trials, _PROBE_SHARE)
        if self._verifier:
            self._verify(self._verifier)
        result = self._result(complete=True, with_cover=True)
        if self._verifier and result.cover:
            result = replace(result, cover=self._verifier.cover(self._mission, result.cover))
        if self._on_progress:
            self._on_progress(SweepUpdate(1.0, result))
        return result

    def so_far(self) -> Sweep:
        """With the cheapest fleet only if there is one yet: "none" would be a claim."""
        result = self._result(complete=False, with_cover=True)
        has_fleet = result.cover and result.cover.plan and not self._verifier
        return result if has_fleet else self._result(complete=False, with_cover=False)

    def _search(self, runner: Runner, trials: list[Trial], share: float) -> None:
        for trial, tours in runner.run(trials, share):
            self._findings.add(trial.budget, tours)
            self._tell()

    def _verify(self, verifier: Verifier) -> None:
        budgets = self._budgets or []
        missions = [self._findings.instance_at(budget).mission for budget in budgets]
        points = list(zip(missions, self._findings.plans_at(budgets), strict=True))
        for index, plan in verifier.each(points):
            self._verified[budgets[index]] = plan
            self._tell()

    def _tell(self) -> None:
        if self._on_progress:
            result = self._result(complete=False, with_cover=False)
            self._on_progress(SweepUpdate(self._fraction(), result))

    def _with_traffic(self, point: SweepPoint) -> SweepPoint:
        """The best verified plan that its budget pays for, so this curve cannot fall either."""
        plans = (plan for budget, plan in self._verified.items() if budget <= point.budget)
        best = min(plans, key=lambda plan: (-round(plan.reward, 8), plan.cost, plan.time_margin))
        if best is not self._verified[point.budget]:  # its bounds are those of a lower budget
            best = replace(best, bound=point.plan.bound, robots_bound=None, optimal=False)
        return SweepPoint(point.budget, best, point.plan)

    def _fraction(self) -> float:
        if self._budgets is None:
            return 0.0
        expected = len(_PASSES) * len(self._budgets) + 1 + (_TYPICAL_PROBES if self._share else 0)
        searched = min(len(self._findings.searched) / expected, 0.99)
        if not self._verifier:
            return searched
        return 0.2 * searched + 0.8 * len(self._verified) / max(1, len(self._budgets))

    def _result(self, *, complete: bool, with_cover: bool) -> Sweep:
        mission, findings = self._mission, self._findings
        searched = set(findings.searched)
        done = [budget for budget in self._budgets or () if budget in searched]
        points = list(map(SweepPoint, done, findings.plans_at(done, is_final=complete)))
        if self._verifier:
            points = [self._with_traffic(each) for each in points if each.budget in self._verified]
        return Sweep(
            points=tuple(points),
            total_reward=math.fsum(task.reward for task in mission.all_tasks),
            cover=cover_from(mission, findings, self._share)
            if with_cover and self._share
            else None,
            complete=complete,
        )
