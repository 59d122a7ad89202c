"""The points of a sweep, each with its traffic."""

import threading
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from fleet_design.analysis.cover import Cover
from fleet_design.analysis.designing import design_verified
from fleet_design.analysis.trials import CancelledError, Effort
from fleet_design.analysis.workers import open_workers
from fleet_design.model import Mission, Plan

_MOST_RAISES = 8  # robots more than the cheapest fleet has without traffic


class Verifier:
    """Verifies plans under a sweep's options. The plans carry their own time margin."""

    def __init__(
        self, effort: Effort, cancel: threading.Event | None, scheduler: str | None
    ) -> None:
        self._effort, self._cancel, self._scheduler = effort, cancel, scheduler

    def each(self, points: Sequence[tuple[Mission, Plan]]) -> Iterator[tuple[int, Plan]]:
        """The index of each mission with its verified plan, as they finish."""
        effort, scheduler = self._effort, self._scheduler
        verify = partial(_verified, tuple(points), replace(effort, threads=1))
        with open_workers(verify, scheduler=scheduler, threads=effort.threads) as workers:
            yield from workers.run(range(len(points)), self._cancel)
        if self._cancel and self._cancel.is_set():
            raise CancelledError

    def cover(self, mission: Mission, cover: Cover) -> Cover:
        """Raise the budget by a robot at a time, until the share is served in traffic too."""
        if cover.plan is None:
            return cover
        first, goal = cover.plan, f"{cover.share * 100:.6g}% of the reward in traffic"
        price = max((mission.robot_type(name).cost for name in first.fleet), default=0.0)
        for raises in range(_MOST_RAISES + 1 if price else 1):
            funded = replace(mission, budget=first.cost + raises * price)
            ((_, plan),) = self.each([(funded, first)])
            if plan.reward >= cover.needed_reward * (1 - 1e-9):
                detail = (
                    f"A fleet that costs {plan.cost:,.8g} serves {goal}; "
                    f"without traffic, {first.cost:,.8g} would do."
                )
                proved = cover.proved and plan.cost <= first.cost
                return replace(cover, plan=plan, proved=proved, detail=detail)
        detail = f"Found no fleet that serves {goal}; without it, {first.cost:,.8g} would do."
        return replace(cover, plan=None, proved=False, detail=detail)


def _verified(
    points: Sequence[tuple[Mission, Plan]], effort: Effort, index: int, stop: threading.Event
) -> Plan:
    mission, plan = points[index]
    return design_verified(
        mission, plan, time_margin=plan.time_margin, cancel=stop, **vars(effort)
    ).plan
