"""Run independent jobs on this machine's cores or on a Dask cluster, through the same code."""

import logging
import pickle
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, Generic, TypeVar

from fleet_design.analysis.processes import open_processes
from fleet_design.model import InputError
from fleet_design.planning import available_cores

Job = TypeVar("Job")
Result = TypeVar("Result")

CONNECT_SECONDS = 10.0
NO_WORKER_SECONDS = 120.0  # time for a cluster to start a worker, or to replace a lost one
_POLL_SECONDS = 0.05

_log = logging.getLogger(__name__)


class ClusterError(ConnectionError):
    """The cluster can no longer run jobs."""


class Workers(ABC, Generic[Job, Result]):
    """Places where one function runs, on one job after another."""

    threads = 1  # that the jobs running at one time may share between them

    def run(
        self, jobs: Iterable[Job], cancel: threading.Event | None = None
    ) -> Iterator[tuple[Job, Result]]:
        """Yield each job with its result, as they finish, until `cancel` is set.

        An error in a job is raised here. Jobs that are not done by then are given up.
        """
        stop = threading.Event()
        finished: SimpleQueue[Any] = SimpleQueue()
        pending = {}
        try:
            for job in jobs:
                future = self._submit(job, stop)
                pending[future] = job
                future.add_done_callback(finished.put)
            while pending and not (cancel and cancel.is_set()):
                try:
                    future = finished.get(timeout=_POLL_SECONDS)
                except Empty:
                    self._check_health()
                else:
                    yield pending.pop(future), self._result(future)
        finally:
            stop.set()
            self._give_up(list(pending))

    @abstractmethod
    def _submit(self, job: Job, stop: threading.Event) -> Any:
        """The job's future."""

    def _result(self, future: Any) -> Result:
        return future.result()

    def _give_up(self, futures: list[Any]) -> None:
        for future in futures:
            future.cancel()

    def _check_health(self) -> None:
        """Raise a `ClusterError` if waiting is of no use."""


@contextmanager
def open_workers(
    function: Callable[[Job, threading.Event], Result],
    *,
    scheduler: str | None = None,
    threads: int | None = None,
    apart: bool = False,
) -> Iterator[Workers[Job, Result]]:
    """Workers that call `function(job, stop)`, where `stop` is set if the job is given up.

    Without the address of a Dask scheduler they are threads, one per core by default: the compiled
    solvers release the GIL, and threads share the travel times. Jobs that hold it run `apart`, in
    processes. Those and a cluster are sent the function only once, so bind large data to it with
    `functools.partial` and keep the jobs small.
    """
    threads = threads or available_cores()
    if scheduler is not None:
        with _connect(scheduler) as client:
            yield _Cluster(function, client, scheduler)
    elif apart:
        with open_processes(function, threads) as submit:
            yield _Local(lambda job, _stop: submit(job), threads)
    else:
        with ThreadPoolExecutor(threads, thread_name_prefix="fleet_design") as pool:
            yield _Local(lambda job, stop: pool.submit(function, job, stop), threads)


class _Local(Workers[Job, Result]):
    def __init__(self, submit: Callable[[Job, threading.Event], Any], threads: int) -> None:
        self._submit_job, self.threads = submit, threads

    def _submit(self, job: Job, stop: threading.Event) -> Any:
        return self._submit_job(job, stop)


class _Cluster(Workers[Job, Result]):
    def __init__(
        self, function: Callable[[Job, threading.Event], Result], client: Any, address: str
    ) -> None:
        import cloudpickle

        self._client, self._address = client, address
        # A task rather than scattered data: the scheduler can make it again if its worker is lost.
        self._function = client.submit(pickle.loads, cloudpickle.dumps(function), pure=False)
        self._last_check = self._last_staffed = time.monotonic()
        self._has_warned = False

    def _submit(self, job: Job, stop: threading.Event) -> Any:
        with self._connection():
            # Bound in a partial, the job is safe from Dask's search of arguments for tasks.
            return self._client.submit(partial(_run_remotely, job), self._function, pure=False)

    def _result(self, future: Any) -> Result:
        with self._connection():
            return future.result(timeout=NO_WORKER_SECONDS)

    def _give_up(self, futures: list[Any]) -> None:
        for future in futures:
            future.release()  # unlike cancelling, this needs no answer from the scheduler

    def _check_health(self) -> None:
        now = time.monotonic()
        if now - self._last_check < 1:
            return
        self._last_check = now
        with self._connection():
            staffed = bool(self._client.nthreads())
        if staffed:
            self._last_staffed = now
        elif now - self._last_staffed > NO_WORKER_SECONDS:
            raise ClusterError(f"{self._address} had no worker for {NO_WORKER_SECONDS:g} s")
        elif not self._has_warned:
            _log.warning("Waiting for a worker to join %s", self._address)
        self._has_warned = not staffed

    @contextmanager
    def _connection(self) -> Iterator[None]:
        from distributed import KilledWorker

        if self._client.status != "running":
            raise ClusterError(f"lost the scheduler at {self._address}")
        try:
            yield
        except (OSError, CancelledError, KilledWorker) as error:
            raise ClusterError(f"the cluster at {self._address} failed: {error}") from error


def _run_remotely(job: Job, function: Callable[[Job, threading.Event], Result]) -> Result:
    return function(job, threading.Event())


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        cause = "needs Dask's 'distributed' package, which the extra 'dask' installs"
        raise InputError.at("scheduler", cause) from None
    if not address.strip():  # Dask would take this as a wish for a new cluster
        raise InputError.at("scheduler", "must be an address such as tcp://localhost:8786")
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError.at("scheduler", f"cannot connect to {address!r}: {error}") from error
