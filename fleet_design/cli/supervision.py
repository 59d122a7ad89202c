"""The fleet manager on the wall clock: waiting for the vehicles, the run, and stopping them."""

import logging
import signal
import time
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress

from fleet_design.drivers.vda5050 import Vda5050Driver
from fleet_design.execution.events import Event, MissionEvent, TaskEvent
from fleet_design.execution.session import Session
from fleet_design.model import Fault, InputError

_log = logging.getLogger(__name__)

Drivers = Mapping[str, Vda5050Driver]

_PERIOD = 0.05  # seconds between control steps, as in the dispatcher
_WIND_DOWN = 10.0  # seconds for the vehicles to confirm that they have stopped


def supervise(session: Session, drivers: Drivers, ready_timeout: float) -> None:
    """Run the mission to its end or to a signal. However it ends, every order is cancelled."""
    for _ in _ticks():
        lacks = _lacks(drivers, until_ready=True)
        if lacks and session.is_overdue:
            late = f"not ready after {ready_timeout:g} s"
            raise InputError(Fault(name, f"{late}: {lack}") for name, lack in lacks.items())
        if session.try_to_start(time.time(), is_ready=not lacks):
            break
    with _signals() as signals:
        verb = "going on" if session.journal else "starting"
        _say(f"{verb} with {', '.join(drivers) or 'no robot'}")
        try:
            _run(session, drivers, signals)
        finally:
            session.cancel()
            _wind_down(drivers)


def _run(session: Session, drivers: Drivers, signals: deque[int]) -> None:
    manager, told = session.manager, dict.fromkeys(drivers, "")
    assert manager is not None

    def tell(subject: str, text: str) -> None:
        if text != told.get(subject, ""):
            _say(f"{manager.elapsed:6.0f} s  {subject}: {text or 'goes on'}")
        told[subject] = text

    def notice(event: Event) -> None:
        if isinstance(event, MissionEvent) and event.kind in ("paused", "resumed"):
            tell("the mission", "is paused" * (event.kind == "paused"))
        elif isinstance(event, TaskEvent) and (task := event.status).state != "pending":
            detail = task.detail or task.robot
            tell(f"task {task.id}", f"{task.state} ({detail})" if detail else task.state)

    manager.listeners.append(notice)
    commands = {signal.SIGUSR1: manager.pause, signal.SIGUSR2: manager.resume}
    for _ in _ticks():
        for name, driver in drivers.items():
            driver.listen()
            tell(name, driver.fault or driver.recovery)
        if signals:
            commands.get(signal.Signals(signals.popleft()), session.cancel)()
        if not session.ending:
            session.step(time.time())
        if session.ending:
            return


def _wind_down(drivers: Drivers) -> None:
    deadline = time.monotonic() + _WIND_DOWN
    for now in _ticks():
        lacks = _lacks(drivers, until_ready=False)
        if now > deadline or all(drivers[name].fault for name in lacks):
            break
    for name, lack in lacks.items():
        _log.warning("%s may drive on to the end of its base: %s", name, lack)


def _lacks(drivers: Drivers, *, until_ready: bool) -> dict[str, str]:
    """Have the vehicles stand. Gives what is still wrong with any."""
    lacks = {}
    for name, driver in drivers.items():
        driver.listen()
        driver.stop()
        driver.resume()
        if driver.is_stopping or (until_ready and driver.missing()):
            lacks[name] = driver.missing() or "it has not confirmed that it stands"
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
