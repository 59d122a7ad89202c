"""The many short searches of an analysis: their effort, and running them side by side."""

import math
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from itertools import count

from fleet_design.analysis.workers import Workers, open_workers
from fleet_design.planning import Problem, check_search_options
from fleet_design.planning.trial import Tours, Trial

_SEED_STRIDE = 1_000_003  # keeps the trials of neighbouring seeds apart


class CancelledError(Exception):
    """The caller's `cancel` event is set."""


@dataclass(frozen=True)
class Effort:
    """An analysis's search options. Each trial gets a share of the time or the iterations."""

    time_limit: float | None
    iterations: int | None
    seed: int
    threads: int | None

    def __post_init__(self) -> None:
        check_search_options(**vars(self))

    def by_default(self, seconds: float) -> "Effort":
        is_open = self.time_limit is None and self.iterations is None
        return replace(self, time_limit=seconds) if is_open else self

    def times(self, share: float) -> "Effort":
        return replace(
            self,
            time_limit=self.time_limit and self.time_limit * share,
            iterations=self.iterations and min(math.ceil(self.iterations * share), self.iterations),
        )


class Runner:
    """Runs batches of trials on workers."""

    def __init__(
        self,
        workers: Workers[tuple[Trial, Effort], Tours],
        effort: Effort,
        cancel: threading.Event | None,
    ) -> None:
        self._workers, self._effort = workers, effort
        self._cancel = cancel or threading.Event()
        self._seeds = (seed % 2**63 for seed in count(effort.seed, _SEED_STRIDE))

    def run(self, trials: Sequence[Trial], share: float) -> Iterator[tuple[Trial, Tours]]:
        """Give each trial this share of the effort, and yield their tours as they finish."""
        threads = max(1, self._workers.threads // max(1, len(trials)))
        effort = replace(self._effort.times(share), threads=threads)
        jobs = [(trial, replace(effort, seed=next(self._seeds))) for trial in trials]
        if not self._cancel.is_set():
            for (trial, _), tours in self._workers.run(jobs, self._cancel):
                yield trial, tours
        if self._cancel.is_set():
            raise CancelledError

    def run_within(self, trials: Sequence[Trial], share: float) -> dict[Trial, Tours]:
        """Give the whole batch this share of the effort."""
        turns = math.ceil(len(trials) / self._workers.threads)
        return dict(self.run(trials, share / max(1, turns)))


@contextmanager
def open_runner(
    problems: Sequence[Problem],
    effort: Effort,
    cancel: threading.Event | None = None,
    scheduler: str | None = None,
) -> Iterator[Runner]:
    """A runner of trials on these problems, on local cores or the scheduler's cluster."""
    search = partial(_search, tuple(problems))
    with open_workers(search, scheduler=scheduler, threads=effort.threads) as workers:
        yield Runner(workers, effort, cancel)


def _search(problems: Sequence[Problem], job: tuple[Trial, Effort], stop: threading.Event) -> Tours:
    trial, effort = job
    return trial.search(problems[trial.problem], **vars(effort), cancel=stop)
