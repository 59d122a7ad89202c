"""The life cycle of one run on real robots: preparing, waiting for them, running and the end."""

import logging
import math
import time
from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor

from fleet_design.drivers.driver import Driver, SetpointDriver
from fleet_design.execution.following import manager_for
from fleet_design.execution.heap import freeze_heap
from fleet_design.execution.journal import Journal
from fleet_design.execution.manager import FleetManager
from fleet_design.execution.progress import MissionState, MissionStatus
from fleet_design.execution.records import Records
from fleet_design.execution.settings import Settings
from fleet_design.model import InputError, Mission, Plan

_log = logging.getLogger(__name__)

_ELSEWHERE = 3.0  # metres from its parking spot at which a robot's pose is in doubt


class Session:
    """No method blocks. Until `manager` is there, nothing has moved."""

    def __init__(
        self, settings: Settings, records: Records, ready_timeout: float, *, start_over: bool
    ) -> None:
        self.manager: FleetManager | None = None
        self.journal: Journal | None = None  # that it goes on from
        self.ending = ""  # for people, once it is over for whatever reason
        self._settings, self._records, self._start_over = settings, records, start_over
        self._deadline = time.monotonic() + ready_timeout
        self._prepared: Future[FleetManager] | None = None
        self._state: MissionState = "starting"

    @property
    def has_plan(self) -> bool:
        return self._prepared is not None

    @property
    def is_overdue(self) -> bool:
        """Whether the robots have had their time to get ready."""
        return time.monotonic() > self._deadline

    def status(self) -> MissionStatus:
        return self.manager.status() if self.manager else MissionStatus(state=self._state)

    def prepare(self, mission: Mission, plan: Plan, drivers: Mapping[str, Driver]) -> None:
        """On another thread: roadmaps can take seconds, and setpoints must flow meanwhile."""
        self.journal = None if self._start_over else self._records.earlier_run(mission)
        thread = ThreadPoolExecutor(1, "preparing")
        self._prepared = thread.submit(manager_for, mission, plan, drivers, self._settings)
        thread.shutdown(wait=False)

    def try_to_start(self, now: float, *, is_ready: bool, has_moved: bool = False) -> bool:
        """Raises an `InputError` if it never can. Robots that `has_moved` may be anywhere."""
        manager = self._prepared.result() if self._prepared and self._prepared.done() else None
        if not (manager and is_ready):
            return False
        if not (self.journal or has_moved):
            _check_places(manager)
        self.manager = manager
        freeze_heap()
        manager.start(now, self.journal)
        self._keep_records(manager)
        return True

    def step(self, now: float) -> None:
        if self.manager:
            self.manager.step(now)
            self._keep_records(self.manager)

    def cancel(self) -> None:
        if self.manager is None:
            self._state, self.ending = "cancelled", "Cancelled before anything moved"
        elif self.manager.is_active:
            self.manager.cancel()
            self._keep_records(self.manager)

    def refuse(self, cause: str) -> None:
        self._state, self.ending = "idle", cause

    def _keep_records(self, manager: FleetManager) -> None:
        self._records.keep(manager)
        if not manager.is_active:
            report = manager.status()
            self.ending = f"Mission {report.state} after {report.elapsed:.0f} s: {report.summary}"


def _check_places(manager: FleetManager) -> None:
    lost = []
    for name, robot in manager.robots.items():
        sample = robot.driver.sample
        if sample and (gap := math.dist(sample.pose[:2], robot.parking)) > _ELSEWHERE:
            stray = f"{name} is {gap:.1f} m from its parking place"
            # Nothing else shows a wrong origin, with which it would fly every leg somewhere else.
            if isinstance(robot.driver, SetpointDriver):
                lost.append(f"{stray}: move it, or mend its `origin`")
            else:
                _log.warning("%s: is that so?", stray)
    if lost:
        raise InputError.at("", "\n".join(lost))
