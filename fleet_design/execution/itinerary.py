"""Telling traffic where each robot wants to go."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from fleet_design.execution.chargers import Chargers
from fleet_design.execution.forecast import latest_starts
from fleet_design.execution.robot import Robot
from fleet_design.execution.stops import PendingStop, loaded_legs
from fleet_design.model import Mission
from fleet_design.traffic import Grant, Handling, Observation, StopRequest, Traffic
from fleet_design.travel import Fleet

_STOPS = 12  # of each robot, whose deadlines set its priority
_SHORT_WAIT = 10.0  # seconds: less than it takes to make way at a station and to come back
_REFRESH = 5.0  # seconds after which a turn at a charger, or a stay's length, is worked out again


class Itineraries:
    """Traffic hears of a robot's stops whenever they have changed."""

    def __init__(
        self,
        mission: Mission,
        fleet: Fleet,
        robots: Mapping[str, Robot],
        chargers: Chargers,
    ) -> None:
        handling = {
            name: Handling(robot.driver.lead, robot.driver.precision, robot.driver.astray)
            for name, robot in robots.items()
        }
        self._traffic = Traffic(mission, fleet, handling=handling)
        self._robots, self._chargers = robots, chargers
        self._told: dict[str, tuple[list[PendingStop], bool, float]] = {}
        self._first_groups: dict[str, list[PendingStop]] = {}
        self._disabled: set[str] = set()

    def grants(self, now: float) -> Mapping[str, Grant]:
        self._chargers.share()
        observations = {}
        for name, robot in self._robots.items():
            is_disabled = robot.health.trouble not in (None, "trapped")
            if is_disabled and name not in self._disabled:
                self._traffic.disable(name)
                self._disabled.add(name)
                self._told.pop(name, None)
            elif not is_disabled and (robot.has_left or name in self._disabled):
                self._disabled.discard(name)
                self._tell(robot, now)
            sample = robot.driver.sample
            speed = sample.speed if sample and robot.health.is_heard else 0.0
            observations[name] = Observation(robot.position, speed, sample and sample.pose.yaw)
        return self._traffic.update(now, observations)

    def _tell(self, robot: Robot, now: float) -> None:
        stops, was_parked, told_at = self._told.get(robot.name, (None, False, now))
        is_stale = now > told_at + _REFRESH and any(v.kind == "charge" for v in robot.stops[:2])
        if stops is robot.stops and was_parked == robot.is_parked and not is_stale:
            return
        self._told[robot.name] = robot.stops, robot.is_parked, now
        ahead = [] if robot.is_parked else robot.stops[:_STOPS]
        deadlines = latest_starts(robot.legs, robot.meter.drag, ahead)
        # A request that is partly done stays the same request, so that the robot keeps its place.
        done = _done_of(self._first_groups.get(robot.name, []), ahead)
        groups = _grouped([*done, *ahead], now, len(done))
        self._first_groups[robot.name] = groups[0] if groups else []
        requests, index = [], -len(done)
        loaded = loaded_legs(robot.type, ahead)
        for group in groups:
            request = self._request(robot, group, deadlines[max(0, index)])
            requests.append(replace(request, is_loaded=loaded[max(0, index)]))
            index += len(group)
        self._traffic.assign(robot.name, requests)

    def _request(self, robot: Robot, group: Sequence[PendingStop], deadline: float) -> StopRequest:
        stop = group[0]
        key = stop.kind, stop.subject and stop.subject.id
        if stop.kind != "charge":
            stay = sum(each.seconds for each in group)
            return StopRequest(key, stop.position, stop.release, stay, deadline)
        if robot.stay and stop is robot.stops[0]:
            stay = robot.stay.leaving(robot.stops[1:])[0] - robot.stay.start
            return StopRequest(key, stop.position, 0.0, stay)
        return StopRequest(
            key, stop.position, self._chargers.turn(robot, stop), stop.stay, deadline
        )


def _done_of(group: list[PendingStop], ahead: Sequence[PendingStop]) -> list[PendingStop]:
    for index, stop in enumerate(group if ahead else ()):
        if stop.is_same_stop(ahead[0]) and stop.position == ahead[0].position:
            return group[:index]
    return []


def _grouped(stops: Sequence[PendingStop], now: float, done: int) -> list[list[PendingStop]]:
    """The stops, with those together that follow each other at one place without a long wait.

    Traffic looks only two requests ahead, and would give the place to another robot between them.
    """
    groups: list[list[PendingStop]] = []
    for index, stop in enumerate(stops):
        last = stops[index - 1]
        is_there = last.position == stop.position and "charge" not in (last.kind, stop.kind)
        if index and (index <= done or (is_there and stop.release < now + _SHORT_WAIT)):
            groups[-1].append(stop)
        else:
            groups.append([stop])
        if index >= done:
            now = max(now, stop.release) + stop.stay
    return groups
