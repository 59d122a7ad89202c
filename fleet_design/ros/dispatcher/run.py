"""One request to execute: waiting for the plan and the robots, the mission, and its end."""

import logging
import math
import time
from concurrent.futures import Future, ThreadPoolExecutor

from rclpy import task

from fleet_design.execution import MissionStatus
from fleet_design.execution.heap import freeze_heap
from fleet_design.execution.journal import Journal
from fleet_design.execution.manager import FleetManager
from fleet_design.execution.records import Records
from fleet_design.model import InputError
from fleet_design.ros.dispatcher.fleet import Fleet
from fleet_design.ros.dispatcher.parameters import Parameters

_log = logging.getLogger(__name__)

_ELSEWHERE = 3.0  # metres from its parking place at which a robot's pose is in doubt


class Run:
    """`ended` resolves, with a message for people, when it is over for whatever reason."""

    def __init__(self, parameters: Parameters, records: Records, *, start_over: bool) -> None:
        self.ended = task.Future()
        self.manager: FleetManager | None = None  # once the robots have been set off
        self.fleet: Fleet | None = None
        self._parameters, self._records, self._start_over = parameters, records, start_over
        self._deadline = time.monotonic() + parameters["ready_timeout"]
        self._prepared: Future[FleetManager] | None = None
        self._journal: Journal | None = None
        self._is_cancelled = False

    def status(self) -> MissionStatus:
        if self.manager:
            return self.manager.status()
        if self._is_cancelled:
            return MissionStatus(state="cancelled")
        return MissionStatus(state="idle" if self.ended.done() else "starting")

    def try_to_start(self, fleet: Fleet | None, now: float, no_fleet: str) -> None:
        """Start if all is ready, and give up if it is not in time. `no_fleet` says why not."""
        missing = fleet.missing() if fleet else [no_fleet]
        if now == 0:
            missing.append("no time on /clock, although use_sim_time is set")
        try:
            control = self._control_for(fleet) if fleet else None
        except InputError as error:
            self._refuse(str(error))
            return
        if missing and time.monotonic() > self._deadline:
            timeout = self._parameters["ready_timeout"]
            self._refuse("\n".join([f"Not ready after {timeout:g} s:", *missing]))
        elif fleet and control and not missing:
            self._start(fleet, control, now)

    def step(self, now: float) -> None:
        assert self.manager is not None
        self.manager.step(now)
        self._keep_records(self.manager)

    def cancel(self) -> None:
        self._is_cancelled = True
        if self.manager:
            self.manager.cancel()
            self._keep_records(self.manager)
        else:
            self.ended.set_result("Cancelled before anything moved")

    def _control_for(self, fleet: Fleet) -> FleetManager | None:
        """Roadmaps can take seconds to build, and the setpoints must flow meanwhile."""
        if self._prepared is None:
            self.fleet = fleet
            self._journal = None if self._start_over else self._records.earlier_run(fleet.mission)
            thread = ThreadPoolExecutor(1, "preparing")
            self._prepared = thread.submit(
                FleetManager, fleet.mission, fleet.plan, fleet.drivers, self._parameters.settings
            )
            thread.shutdown(wait=False)
        return self._prepared.result() if self._prepared.done() else None

    def _start(self, fleet: Fleet, control: FleetManager, now: float) -> None:
        gaps = {
            name: math.dist(driver.sample.pose[:2], control.robots[name].parking)
            for name, driver in fleet.drivers.items()
            if driver.sample
        }
        strays = {
            name: f"{name} is {gap:.1f} m from its parking place"
            for name, gap in gaps.items()
            if gap > _ELSEWHERE and not (self._journal or fleet.has_run)
        }
        # Nothing but this shows a wrong origin, with which it would fly every leg somewhere else.
        if aircraft := [strays[name] for name in strays if fleet.links[name].driver == "setpoint"]:
            self._refuse("\n".join(f"{each}: move it, or mend its `origin`" for each in aircraft))
            return
        for stray in strays.values():
            _log.warning("%s: is that so?", stray)
        self.manager = control
        freeze_heap()
        fleet.engage()
        control.start(now, self._journal)
        if self._journal:
            _log.info("Going on from an earlier run; `start_over` would serve its tasks again")
        _log.info(
            "Executing %d tasks with %d robots",
            sum(task.is_open for task in control.status().tasks),
            len(fleet.drivers),
        )
        self._keep_records(control)

    def _keep_records(self, control: FleetManager) -> None:
        self._records.keep(control)
        if not control.is_active:
            report = control.status()
            message = f"Mission {report.state} after {report.elapsed:.0f} s: {report.summary}"
            _log.info("%s", message)
            self.ended.set_result(message)

    def _refuse(self, cause: str) -> None:
        _log.error("Nothing was started. %s", cause)
        self.ended.set_result(cause)
