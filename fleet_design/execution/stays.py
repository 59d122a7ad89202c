"""What a robot does at a stop, from its arrival until it may leave."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal

from fleet_design.drivers.driver import Job, Outcome
from fleet_design.execution.action_runner import ActionRunner
from fleet_design.execution.forecast import Outlook, charged, level_needed
from fleet_design.execution.stops import PendingStop, has_load
from fleet_design.model import Charger

if TYPE_CHECKING:
    from fleet_design.execution.robot import Robot

_DONE = Outcome("done")
_FULL = 0.999  # of the battery
_TAPERED = 0.9  # of the battery, from where real chargers slow down and may stop
_COARSEST_GAUGE = 0.03  # of the battery: the largest step in which a robot may report it
_REVIEW = 1.0  # seconds between two looks at whether it has charged enough
_EARLY = 20.0  # seconds by which a robot that has charged enough wants to be early, for traffic


class Stay(ABC):
    """It is for the robot's first stop, and ends with an outcome as a job does."""

    def __init__(self, robot: "Robot", arrival: float) -> None:
        self.start = arrival  # of the work
        self.runner: ActionRunner | None = None
        self._robot = robot

    @property
    def is_committed(self) -> bool:
        """Whether a new plan has to let the robot finish."""
        return self._robot.now >= self.start

    @abstractmethod
    def leaving(self, rest: Sequence[PendingStop]) -> tuple[float, float]:
        """The time and the battery level at which it is expected to end."""

    @abstractmethod
    def step(self, seconds: float, *, is_paused: bool) -> Outcome | None:
        """A control step, `seconds` after the last."""


class Service(Stay):
    """A pickup, a task or a reload: an action if it names one, and else a wait."""

    def __init__(self, robot: "Robot", arrival: float) -> None:
        super().__init__(robot, max(arrival, robot.stops[0].release))

    def leaving(self, rest: Sequence[PendingStop]) -> tuple[float, float]:
        robot = self._robot
        end = max(robot.now, self.start + robot.stops[0].seconds)
        return end, robot.legs.battery.drained(robot.battery_left, standing=end - robot.now)

    def step(self, seconds: float, *, is_paused: bool) -> Outcome | None:
        robot, stop = self._robot, self._robot.stops[0]
        work, task = stop.work, stop.task
        action = (work and work.action) or ""
        if robot.now < self.start or not (task and (action or robot.driver.handles_every_stop)):
            robot.driver.stop()
            return _DONE if robot.now >= self.start + stop.seconds else None
        if self.runner is None:
            assert work is not None and stop.kind in ("pickup", "task")
            place = stop.position[:2]
            job = Job(stop.kind, task.id, place, action, work.parameters, stop.seconds)
            self.runner = ActionRunner(robot.driver, job, robot.settings)
            if action and has_load(task):  # The journal is written before the next step.
                robot.ledger.record_attempt(task, robot.name, robot.now)
                robot.driver.stop()
                return None
        outcome = self.runner.step(robot.now, seconds, is_paused=is_paused and bool(action))
        if action and self.runner.begun_at is not None:
            self.start = self.runner.begun_at
        return outcome


class Charge(Stay):
    """Docking, charging by the battery's real level, and undocking."""

    def __init__(self, robot: "Robot", arrival: float) -> None:
        super().__init__(robot, arrival)
        self.runner = self._action("dock", robot.type.dock_time)
        self._ending = _DONE
        self._next_review, self._best, self._idle_for = 0.0, -math.inf, 0.0

    def undocking(self) -> ActionRunner:
        return self._action("undock", 0.0)

    def leaving(self, rest: Sequence[PendingStop]) -> tuple[float, float]:
        return charged(self._outlook(), self._robot.stops[0], rest)

    def step(self, seconds: float, *, is_paused: bool) -> Outcome | None:
        robot = self._robot
        if self.runner is None:
            robot.driver.stop()
            self._charge(seconds)
            if not is_paused and robot.now >= self._next_review and self._may_leave():
                self.runner = self.undocking()
            return None
        outcome = self.runner.step(robot.now, seconds, is_paused=is_paused)
        if outcome is None:
            return None
        if self.runner.job.kind == "undock":
            is_free = outcome.kind == "done"
            return self._ending if is_free else Outcome("failed", f"undocking: {outcome.cause}")
        if outcome.kind != "done":
            return outcome
        self.runner = None
        return None

    def _charge(self, seconds: float) -> None:
        robot = self._robot
        if robot.now < self.start + robot.type.dock_time:
            return
        robot.gauge.charge(seconds)
        if robot.battery_left > self._best:
            self._best, self._idle_for = robot.battery_left, 0.0
        elif not robot.driver.recovery:
            self._idle_for += seconds

    def _may_leave(self) -> bool:
        robot, (stop, *rest) = self._robot, self._robot.stops
        kind, level, outlook = robot.type, robot.battery_left, self._outlook()
        self._next_review = robot.now + _REVIEW
        if level >= _FULL * kind.battery:
            return True
        has_enough = level >= level_needed(outlook, rest)
        patience = robot.settings.action_timeout + _COARSEST_GAUGE * (kind.charge_time or 0.0)
        if self._idle_for > patience:
            if not has_enough and level < _TAPERED * kind.battery:
                self._ending = Outcome("impossible", f"no charge came for {patience:.0f} s")
            return True
        if rest and not robot.is_awaited:  # better to charge on than to wait at the next stop
            seconds = outlook.drag * outlook.legs.seconds(stop.position, rest[0].position)
            if robot.now + seconds + _EARLY < rest[0].release:
                return False
        return has_enough and (level >= stop.level or robot.now >= stop.end)

    def _outlook(self) -> Outlook:
        robot = self._robot
        time = max(robot.now, self.start + robot.type.dock_time)
        position = robot.stops[0].position
        return Outlook(robot.legs, position, time, robot.battery_left, robot.meter.drag)

    def _action(self, kind: Literal["dock", "undock"], seconds: float) -> ActionRunner:
        robot, stop = self._robot, self._robot.stops[0]
        assert isinstance(stop.subject, Charger)
        job = Job(kind, stop.subject.id, stop.position[:2], seconds=seconds)
        return ActionRunner(robot.driver, job, robot.settings)
