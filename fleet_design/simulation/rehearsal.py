"""A whole mission in the built-in simulator, without ROS and as fast as it will go."""

import logging
from collections.abc import Iterable
from functools import partial

from fleet_design.drivers.driver import Driver, Sample, SetpointDriver, VelocityDriver
from fleet_design.execution.control import MissionControl
from fleet_design.execution.progress import MissionStatus
from fleet_design.execution.settings import Settings
from fleet_design.model import Mission, Plan
from fleet_design.simulation.world import Breakdown, World

_log = logging.getLogger(__name__)

STEP = 0.1  # seconds
_REPLANNING_TIMEOUT = 600.0


class Rehearsal:
    """Mission control and the simulated world, wired to each other."""

    def __init__(
        self,
        mission: Mission,
        plan: Plan,
        breakdowns: Iterable[Breakdown] = (),
        *,
        settings: Settings | None = None,
        setpoints: bool = False,
    ) -> None:
        """With `setpoints`, UAVs are flown as an autopilot would be."""
        self.world = World(mission, plan)
        for breakdown in breakdowns:
            self.world.schedule(breakdown)
        self._drivers: dict[str, Driver] = {}
        for name, robot in self.world.robots.items():
            send, aerial = partial(setattr, robot, "command"), robot.type.is_aerial
            self._drivers[name] = (
                SetpointDriver(send)
                if aerial and setpoints
                else VelocityDriver(send, aerial=aerial)
            )
        self.control = MissionControl(mission, plan, self._drivers, settings or Settings())
        self._report_poses()
        self.control.start(self.world.time)

    def step(self) -> None:
        """Advance by one control step. The world waits for a new plan that is being made."""
        self.control.step(self.world.time)
        if new_plan := self.control.assignment.new_plan:
            new_plan.result(_REPLANNING_TIMEOUT)
        for mishap in self.world.step(STEP):
            _log.warning("At %.1f s, %s", self.world.time, mishap)
        self._report_poses()

    def run(self) -> MissionStatus:
        """Go on until the mission ends, and return its report."""
        while self.control.state == "running":
            self.step()
        return self.control.status()

    def _report_poses(self) -> None:
        for name, robot in self.world.robots.items():
            if not robot.silent:
                self._drivers[name].sample = Sample(robot.body.pose, robot.body.velocity.speed)
