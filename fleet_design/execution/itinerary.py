"""Telling traffic where each robot wants to go."""

from collections.abc import Mapping

from fleet_design.execution.chargers import Chargers
from fleet_design.execution.forecast import latest_starts
from fleet_design.execution.robot import Robot
from fleet_design.execution.visits import Visit
from fleet_design.model import Mission, Plan
from fleet_design.traffic import Berth, Clearance, Goal, Handling, Motion, Traffic

_GOALS = 6  # of each robot: traffic reads only the first few
_REFRESH = 5.0  # seconds after which a turn at a charger, or a stay's length, is worked out again


class Itineraries:
    """Traffic hears of a robot's visits whenever they have changed."""

    def __init__(
        self,
        mission: Mission,
        plan: Plan,
        berths: Mapping[str, Berth],
        robots: Mapping[str, Robot],
        chargers: Chargers,
    ) -> None:
        handling = {
            name: Handling(robot.driver.lead, robot.driver.precision, robot.driver.astray)
            for name, robot in robots.items()
        }
        self._traffic = Traffic(mission, plan, berths, handling=handling)
        self._robots, self._chargers = robots, chargers
        self._told: dict[str, tuple[list[Visit], bool, float]] = {}
        self._wrecks: set[str] = set()

    def clearances(self, now: float) -> Mapping[str, Clearance]:
        self._chargers.share()
        motions = {}
        for name, robot in self._robots.items():
            is_wreck = robot.health.trouble not in (None, "trapped")
            if is_wreck and name not in self._wrecks:
                self._traffic.break_down(name)
                self._wrecks.add(name)
                self._told.pop(name, None)
            elif not is_wreck and (robot.has_left or name in self._wrecks):
                self._wrecks.discard(name)
                self._tell(robot, now)
            sample = robot.driver.sample
            speed = sample.speed if sample and robot.health.is_heard else 0.0
            motions[name] = Motion(robot.position, speed)
        return self._traffic.update(now, motions)

    def _tell(self, robot: Robot, now: float) -> None:
        visits, was_parked, told_at = self._told.get(robot.name, (None, False, now))
        is_stale = now > told_at + _REFRESH and any(v.kind == "charge" for v in robot.visits[:2])
        if visits is robot.visits and was_parked == robot.is_parked and not is_stale:
            return
        self._told[robot.name] = robot.visits, robot.is_parked, now
        ahead = [] if robot.is_parked else robot.visits[: 2 * _GOALS]
        pairs = zip(
            ahead[:_GOALS], latest_starts(robot.legs, robot.meter.drag, ahead), strict=False
        )
        self._traffic.assign(robot.name, [self._goal(robot, *pair) for pair in pairs])

    def _goal(self, robot: Robot, visit: Visit, deadline: float) -> Goal:
        key = visit.kind, visit.subject and visit.subject.id
        if visit.kind != "charge":
            return Goal(key, visit.position, visit.release, visit.seconds, deadline)
        if robot.stay and visit is robot.visits[0]:
            stay = robot.stay.leaving(robot.visits[1:])[0] - robot.stay.start
            return Goal(key, visit.position, 0.0, stay)
        return Goal(key, visit.position, self._chargers.turn(robot, visit), visit.stay, deadline)
