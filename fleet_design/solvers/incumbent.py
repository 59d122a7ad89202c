"""The bookkeeping that the paper's solvers share: the best tours so far, and when to stop."""

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from fleet_design.solvers.search import Progress, Search
from fleet_design.solvers.trips import Trip, TripProblem

_REPORT_INTERVAL = 0.1


class Incumbent:
    """The best feasible tours offered, starting with the search's own. Its clock starts at once.

    `default_seconds` applies when the search limits neither time nor iterations.
    """

    def __init__(
        self, problem: TripProblem, search: Search, default_seconds: float = math.inf
    ) -> None:
        self._problem, self._search = problem, search
        self._started = time.monotonic()
        self._next_report = self._started
        self._fraction = 0.0
        if search.time_limit is not None:
            self._seconds = search.time_limit
        else:
            self._seconds = default_seconds if search.iterations is None else math.inf
        self.tours: tuple[Trip, ...] = ()
        self.score = problem.score(())
        self.offer(search.initial)

    def offer(self, tours: Sequence[Trip]) -> None:
        """Keep the tours if they are feasible and the best yet."""
        score = self._problem.score(tours)
        if score.rank < self.score.rank and self._problem.is_feasible(tours):
            self.tours, self.score = tuple(tours), score

    @contextmanager
    def until_interrupted(self) -> Iterator[None]:
        """Ctrl-C ends the block and counts as a cancel."""
        try:
            yield
        except KeyboardInterrupt:
            self._search.cancel.set()

    @property
    def seconds_left(self) -> float:
        return self._started + self._seconds - time.monotonic()

    def keep_going(self, work_done: float = 0.0) -> bool:
        """Whether time is left and no cancel has come. Also reports progress when that is due."""
        if self._search.on_progress and time.monotonic() >= self._next_report:
            self._fraction = max(self._fraction, work_done, self._time_spent())
            self._search.on_progress(Progress(self._fraction, self.tours))
            self._next_report = time.monotonic() + _REPORT_INTERVAL
        return self.seconds_left > 0 and not self._search.cancel.is_set()

    def _time_spent(self) -> float:
        """As a share of the time limit; 0 when there is none."""
        elapsed = time.monotonic() - self._started
        return elapsed / self._seconds if elapsed < self._seconds else 1.0
