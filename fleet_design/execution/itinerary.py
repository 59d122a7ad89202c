"""Telling traffic where each robot wants to go."""

from collections.abc import Mapping, Sequence

from fleet_design.execution.chargers import Chargers
from fleet_design.execution.forecast import latest_starts
from fleet_design.execution.robot import Robot
from fleet_design.execution.visits import Visit
from fleet_design.model import Mission, Plan
from fleet_design.traffic import Berth, Clearance, Goal, Handling, Motion, Traffic

_VISITS = 12  # of each robot, whose deadlines set its priority
_SHORT_WAIT = 10.0  # seconds: less than it takes to make way at a station and to come back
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
        self._first_halts: dict[str, list[Visit]] = {}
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
        ahead = [] if robot.is_parked else robot.visits[:_VISITS]
        deadlines = latest_starts(robot.legs, robot.meter.drag, ahead)
        # A goal that is partly done stays the same goal, so that the robot keeps its place.
        done = _done_of(self._first_halts.get(robot.name, []), ahead)
        halts = _halts([*done, *ahead], now, len(done))
        self._first_halts[robot.name] = halts[0] if halts else []
        goals, index = [], -len(done)
        for halt in halts:
            goals.append(self._goal(robot, halt, deadlines[max(0, index)]))
            index += len(halt)
        self._traffic.assign(robot.name, goals)

    def _goal(self, robot: Robot, halt: Sequence[Visit], deadline: float) -> Goal:
        visit = halt[0]
        key = visit.kind, visit.subject and visit.subject.id
        if visit.kind != "charge":
            stay = sum(each.seconds for each in halt)
            return Goal(key, visit.position, visit.release, stay, deadline)
        if robot.stay and visit is robot.visits[0]:
            stay = robot.stay.leaving(robot.visits[1:])[0] - robot.stay.start
            return Goal(key, visit.position, 0.0, stay)
        return Goal(key, visit.position, self._chargers.turn(robot, visit), visit.stay, deadline)


def _done_of(halt: list[Visit], ahead: Sequence[Visit]) -> list[Visit]:
    for index, visit in enumerate(halt if ahead else ()):
        if visit.is_same_stop(ahead[0]) and visit.position == ahead[0].position:
            return halt[:index]
    return []


def _halts(visits: Sequence[Visit], now: float, done: int) -> list[list[Visit]]:
    """The visits, with those together that follow each other at one place without a long wait.

    Traffic looks only two goals ahead, and would give the place to another robot between them.
    """
    halts: list[list[Visit]] = []
    for index, visit in enumerate(visits):
        last = visits[index - 1]
        is_there = last.position == visit.position and "charge" not in (last.kind, visit.kind)
        if index and (index <= done or (is_there and visit.release < now + _SHORT_WAIT)):
            halts[-1].append(visit)
        else:
            halts.append([visit])
        if index >= done:
            now = max(now, visit.release) + visit.stay
    return halts
