"""A pool of processes, for jobs that hold the GIL."""

import logging
import multiprocessing
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any

_in_this_process: dict[str, Any] = {}


@contextmanager
def open_processes(function: Callable[..., Any], count: int) -> Iterator[Callable[[Any], Future]]:
    """Gives a function that submits a job to `function(job, stop)`. Leaving sets `stop`."""
    context = multiprocessing.get_context("spawn")  # forking is unsafe beside threads
    stop = context.Event()
    with ProcessPoolExecutor(count, context, _set_up, (function, stop)) as pool:
        try:
            yield lambda job: pool.submit(_work, job)
        finally:
            stop.set()


def _set_up(function: Callable[..., Any], stop: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to answer
    logging.disable(logging.WARNING)  # the jobs' warnings would come mixed, and unasked for
    _in_this_process.update(function=function, stop=stop)


def _work(job: Any) -> Any:
    return _in_this_process["function"](job, _in_this_process["stop"])
