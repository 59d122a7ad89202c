"""Drivers for simulated robots, which also dock and do the work at stops."""

import random
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial

from fleet_design.drivers.driver import Driver, Job, Outcome, Sample, SetpointDriver, VelocityDriver
from fleet_design.simulation.robot import SimulatedRobot


@dataclass(frozen=True, kw_only=True)
class Disturbances:
    """How a day differs from the plan, breakdowns aside. The same seed gives the same day."""

    speeds: Mapping[str, float] = field(default_factory=dict)  # by robot: a factor of at most 1
    handling: float = 0.0  # the work at each stop takes up to this share longer
    failures: float = 0.0  # the share of the attempts at an action that fail
    seed: int = 0


class SimulatedDriver(Driver):
    """Every action can be done, in the time that the plan allows for it."""

    handles_every_stop = True

    def connect(self, robot: SimulatedRobot, disturbances: Disturbances) -> None:
        self._robot, self._disturbances = robot, disturbances
        self._begun_at: float | None = None
        self._seconds, self._succeeds = 0.0, True
        robot.seeks_charge = False

    def listen(self) -> None:
        """Take the robot's report, if it makes one."""
        if not (robot := self._robot).silent:
            self.sample = Sample(robot.body.pose, robot.body.velocity.speed)
            self.charge = robot.charge

    def begin(self, job: Job) -> None:
        # Dice of its own, so that a job's luck does not depend on the jobs before it.
        dice = random.Random(f"{self._disturbances.seed} {job.kind} {job.subject} {job.attempt}")
        self._begun_at = None
        self._seconds = job.seconds * (1 + self._disturbances.handling * dice.random())
        self._succeeds = not job.action or dice.random() >= self._disturbances.failures
        self._robot.seeks_charge = job.kind == "dock"

    def work(self, now: float, job: Job) -> Outcome | None:
        self.stop()
        if job.kind == "dock":
            is_charging = self._robot.charger and self._robot.docked_for >= job.seconds
            return Outcome("done") if is_charging else None
        if self._begun_at is None:
            self._begun_at = now
        if self._robot.silent or now < self._begun_at + self._seconds - 1e-6:
            return None
        return Outcome("done") if self._succeeds else Outcome("retry", "the simulator failed it")


class _Velocity(VelocityDriver, SimulatedDriver):
    pass


class _Setpoint(SetpointDriver, SimulatedDriver):
    pass


def driver_for(
    robot: SimulatedRobot, disturbances: Disturbances, step: float, *, setpoints: bool
) -> SimulatedDriver:
    send, kind = partial(setattr, robot, "command"), robot.type
    driver: SimulatedDriver
    if kind.is_aerial and setpoints:
        driver = _Setpoint(send, kind)
    else:  # a rated vehicle's own controller makes full use of its limits
        driver = _Velocity(send, kind, step if kind.is_rated else None)
    driver.connect(robot, disturbances)
    driver.listen()
    return driver
