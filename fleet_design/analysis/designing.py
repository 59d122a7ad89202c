"""`design()` as the public has it: planning's, or verified in the simulator on top of that."""

import logging
import threading
from collections.abc import Callable
from typing import Any

from fleet_design import planning
from fleet_design.analysis.verification import VerificationStopped, Verified, verified_design
from fleet_design.model import Mission, Plan
from fleet_design.planning import Update

_log = logging.getLogger(__name__)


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
    verify: bool = False,
) -> Plan:
    """Choose the fleet and its tours. The plan has passed the plan checker.

    Args:
        mission: The tasks, catalogue, budget and site.
        time_limit: Seconds of search, not counting the roadmap. By default `lns` takes a second
            per 100 tasks, from 1 to 30, and at least 3 for a shift of over 30 tasks.
        iterations: Stop after this many per thread. With no time limit, the same seed and threads
            then give the same plan.
        seed: Of the search's random numbers.
        threads: By default, one per core.
        solver: "lns", "paper", "greedy", "random" or "milp".
        time_margin: Plan as if all travel took this share longer: 0.2 is 20%.
        cancel: Set it to get the best plan so far. Ctrl-C during the search does the same.
        on_progress: Called with an `Update` up to about ten times a second.
        verify: Give only a plan that has come through a clean simulated run. That takes several
            searches and runs. What traffic cost is logged.

    Raises:
        InputError: The mission or an option is invalid, or the solver cannot honour it.
        InterruptedError: With `verify`, it was cancelled before a plan had run clean.
    """
    options = {key: value for key, value in locals().items() if key not in ("mission", "verify")}
    if not verify:
        return planning.design(mission, **options)
    verified = design_verified(mission, on_round=_log.info, **options)
    _log.info("%s", verified.summary)
    return verified.plan


def design_verified(
    mission: Mission,
    unverified: Plan | None = None,
    *,
    time_margin: float = 0.0,
    cancel: threading.Event | None = None,
    on_round: Callable[[str], None] | None = None,
    **options: Any,
) -> Verified:
    """The options are those of `design`. The plan without traffic may be known already."""
    stop = cancel or threading.Event()

    def designed(asked: Mission, margin: float) -> Plan:
        is_first = asked is mission and not margin
        if is_first and unverified:
            return unverified
        margin = max(margin, time_margin) if margin else time_margin
        return planning.design(
            asked, time_margin=margin, cancel=stop, is_repeat=not is_first, **options
        )

    try:
        return verified_design(mission, designed, on_round=on_round, should_stop=stop.is_set)
    except VerificationStopped as error:
        raise InterruptedError(str(error)) from None
