"""Runs searches in threads, so that the executor stays free to answer."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

from rclpy import task
from rclpy.node import Node

Result = TypeVar("Result")


class RefusedError(Exception):
    """There is nothing wrong with the request, but it was not worked on."""


class Jobs:
    """First come, first served. A job is known by the event that cancels it.

    Use it only on the executor's thread.
    """

    def __init__(self, node: Node, max_running: int, max_queued: int) -> None:
        self._node = node
        self._max_running = max_running
        self._max_queued = max_queued
        self._pool = ThreadPoolExecutor(max_running, thread_name_prefix="search")
        self._futures: dict[threading.Event, Future] = {}  # oldest first
        self.is_closed = False

    @property
    def open(self) -> int:
        return len(self._futures)

    @property
    def running(self) -> int:
        return min(self.open, self._max_running)

    @property
    def queued(self) -> int:
        return self.open - self.running

    async def run(
        self, work: Callable[[], Result], cancel: threading.Event, *, may_refuse: bool = True
    ) -> Result:
        """What `work` returns or raises, once it has had its turn."""
        if self.is_closed:
            raise RefusedError("the planner is shutting down")
        if may_refuse and self.open >= self._max_running + self._max_queued:
            raise RefusedError(
                f"the planner is busy: {self.running} requests are running and {self.queued} are "
                "queued, which is the limit (max_queued_requests). Try again later."
            )
        executor = self._node.executor
        ended = task.Future(executor=executor)

        def wake(_: Future) -> None:
            ended.set_result(None)
            executor.wake()

        self._futures[cancel] = future = self._pool.submit(work)
        future.add_done_callback(wake)
        await ended
        del self._futures[cancel]
        if future.cancelled():
            raise RefusedError("cancelled while it was queued")
        return future.result()

    def cancel(self, cancel: threading.Event) -> None:
        """A running job ends with what it has; a queued one is dropped."""
        cancel.set()
        if cancel in list(self._futures)[self._max_running :]:
            self._futures[cancel].cancel()

    def close(self) -> None:
        """Cancel every job, and refuse new ones."""
        self.is_closed = True
        for cancel in reversed(self._futures):
            self.cancel(cancel)
        self._pool.shutdown(wait=False)
