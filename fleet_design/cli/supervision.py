"""The fleet manager on the wall clock: waiting for the vehicles, the run, and stopping them."""

import logging
import signal
import time
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress

from fleet_design.drivers.vda5050 import Vda5050Driver
from fleet_design.execution import MissionStatus
from fleet_design.execution.heap import freeze_heap
from fleet_design.execution.journal import Journal
from fleet_design.execution.manager import FleetManager
from fleet_design.execution.records import Records
from fleet_design.execution.settings import Settings
from fleet_design.model import Fault, InputError, Mission, Plan

_log = logging.getLogger(__name__)

Drivers = Mapping[str, Vda5050Driver]

_PERIOD = 0.05  # seconds between control steps, as in the dispatcher
_NEWS_PERIOD = 1.0  # seconds; the status of a long shift takes a while to put together
_WIND_DOWN = 10.0  # seconds for the vehicles to confirm that they have stopped


def supervise(
    mission: Mission,
    plan: Plan,
    drivers: Drivers,
    records: Records,
    journal: Journal | None,
    ready_timeout: float,
) -> MissionStatus:
    """Run the mission to its end or to a signal. However it ends, every order is cancelled."""
    control = FleetManager(mission, plan, drivers, Settings())
    freeze_heap()
    if lacks := _settle(drivers, ready_timeout, until_ready=True):
        late = f"not ready after {ready_timeout:g} s"
        raise InputError(Fault(name, f"{late}: {lack}") for name, lack in lacks.items())
    with _signals() as signals:
        control.start(time.time(), journal)
        _say(f"{'going on' if journal else 'starting'} with {', '.join(drivers) or 'no robot'}")
        try:
            _run(control, drivers, records, signals)
        finally:
            if control.is_active:
                control.cancel()
            records.keep(control)
            for name, lack in _settle(drivers, _WIND_DOWN, until_ready=False).items():
                _log.warning("%s may drive on to the end of its base: %s", name, lack)
    return control.status()


def _run(control: FleetManager, drivers: Drivers, records: Records, signals: deque[int]) -> None:
    told, told_at = _news(control.status(), drivers), 0.0
    for now in _ticks():
        for driver in drivers.values():
            driver.listen()
        number = signals.popleft() if signals else None
        if number == signal.SIGUSR1:
            control.pause()
        elif number == signal.SIGUSR2:
            control.resume()
        elif number:
            return
        control.step(time.time())
        records.keep(control)
        if now - told_at >= _NEWS_PERIOD or not control.is_active:
            status = control.status()
            news = _news(status, drivers)
            for subject, text in news.items():
                if text != told.get(subject, ""):
                    _say(f"{status.elapsed:6.0f} s  {subject}: {text or 'goes on'}")
            told, told_at = news, now
        if not control.is_active:
            return


def _news(status: MissionStatus, drivers: Drivers) -> dict[str, str]:
    """How each task has ended, if it has, and what ails each vehicle."""
    news = {"the mission": "is paused" if status.state == "paused" else ""}
    news |= {name: driver.fault or driver.recovery for name, driver in drivers.items()}
    for task in status.tasks:
        if task.state not in ("pending", "under_way"):
            detail = task.detail or task.robot
            news[f"task {task.id}"] = f"{task.state} ({detail})" if detail else task.state
    return news


def _settle(drivers: Drivers, timeout: float, *, until_ready: bool) -> dict[str, str]:
    """Have the vehicles stand. Gives what is still wrong with any when the time is up."""
    deadline = time.monotonic() + timeout
    lacks: dict[str, str] = {}
    for now in _ticks():
        lacks = {}
        for name, driver in drivers.items():
            driver.listen()
            driver.stop()
            driver.resume()
            if driver.is_stopping or (until_ready and driver.missing()):
                lacks[name] = driver.missing() or "it has not confirmed that it stands"
        is_hopeless = not until_ready and all(drivers[name].fault for name in lacks)
        if not lacks or is_hopeless or now > deadline:
            break
    return lacks


def _ticks() -> Iterator[float]:
    while True:
        yield (now := time.monotonic())
        time.sleep(max(0.0, now + _PERIOD - time.monotonic()))


def _say(line: str) -> None:
    """A terminal that has gone away must not stop the floor."""
    with suppress(OSError):
        print(line, flush=True)


@contextmanager
def _signals() -> Iterator[deque[int]]:
    """They are queued, so that none breaks into a control step or into the stopping."""
    queue: deque[int] = deque()
    numbers = [signal.SIGINT, signal.SIGTERM, signal.SIGUSR1, signal.SIGUSR2]
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # as it is under nohup
        numbers.append(signal.SIGHUP)
    handlers = {each: signal.signal(each, lambda got, _: queue.append(got)) for each in numbers}
    try:
        yield queue
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
