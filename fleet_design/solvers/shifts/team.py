"""Lets threads share their best plans, at fixed shares of their allowances.

They wait for each other there, so a search by iterations gives the same plan on every run.
"""

import contextlib
import threading

from fleet_design.solvers.shifts.record import Record

MEETINGS = 40  # often enough that no thread goes on long with a fleet that another has beaten


class Team:
    def __init__(self, size: int) -> None:
        self._barrier = threading.Barrier(size)
        self._records: dict[int, Record] = {}
        self._attended = [0] * size

    def meet(self, thread: int, record: Record, spent: float) -> bool:
        """Attend the meetings that are due. Returns whether the record was replaced."""
        has_changed = False
        self._records[thread] = record
        while self._barrier.parties > 1 and self._attended[thread] + 1 <= spent * MEETINGS:
            self._attended[thread] += 1
            with contextlib.suppress(threading.BrokenBarrierError):
                self._barrier.wait()
                records = [self._records[each] for each in range(self._barrier.parties)]
                best = min(records, key=lambda each: each.score.rank)
                offer = (best.copy(), best.score) if best.score.rank < record.score.rank else None
                self._barrier.wait()
                if offer:
                    record.adopt(*offer)
                    has_changed = True
        return has_changed

    def disband(self) -> None:
        """From any thread. Nobody waits after this."""
        self._barrier.abort()
