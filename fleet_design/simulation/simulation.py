"""A whole mission in the built-in simulator, without ROS and as fast as it will go."""

import math
from collections.abc import Callable, Iterable

from fleet_design.execution.following import manager_for
from fleet_design.execution.journal import Journal
from fleet_design.execution.log import mission_logger
from fleet_design.execution.progress import MissionStatus
from fleet_design.execution.settings import Settings
from fleet_design.model import Mission, Plan
from fleet_design.simulation.handling import Disturbances, driver_for
from fleet_design.simulation.world import Breakdown, World

_log = mission_logger(__name__)

STEP = 0.1  # seconds
# New plans then end by their count of iterations, so a run is the same on every computer.
_REPEATABLE = Settings(replan_time_limit=math.inf)
_CALM = Disturbances()


class Simulation:
    """The fleet manager and the simulated world, wired to each other."""

    def __init__(
        self,
        mission: Mission,
        plan: Plan,
        breakdowns: Iterable[Breakdown] = (),
        *,
        settings: Settings | None = None,
        setpoints: bool = False,
        disturbances: Disturbances = _CALM,
    ) -> None:
        """With `setpoints`, UAVs are flown as an autopilot would be."""
        self.world = World(mission, plan)
        for breakdown in breakdowns:
            self.world.schedule(breakdown)
        for name, factor in disturbances.speeds.items():
            self.world.robots[name].condition = min(1.0, factor)
        self._drivers = {
            name: driver_for(robot, disturbances, STEP, setpoints=setpoints)
            for name, robot in self.world.robots.items()
        }
        self._settings = settings or _REPEATABLE
        self.restart(mission, plan, None)

    def restart(self, mission: Mission, plan: Plan, journal: Journal | None) -> None:
        """Put a new fleet manager in charge of the robots as they are."""
        self.manager = manager_for(mission, plan, self._drivers, self._settings)
        self.manager.start(self.world.time, journal)

    def step(self) -> None:
        """Advance by one control step. The world waits for a new plan that is being made."""
        self.manager.step(self.world.time)
        if new_plan := self.manager.policy.pending:
            new_plan.result()
        for mishap in self.world.step(STEP):
            _log.warning("At %.1f s, %s", self.world.time, mishap)
        for driver in self._drivers.values():
            driver.listen()

    def run(
        self, observer: Callable[["Simulation"], object] | None = None, until: float = math.inf
    ) -> MissionStatus:
        """Go on until the mission ends or the clock reads `until`, and return the report.

        The observer is called before the first step, and after each.
        """
        if observer:
            observer(self)
        while self.manager.state == "running" and self.world.time < until - STEP / 2:
            self.step()
            if observer:
                observer(self)
        return self.manager.status()
