"""Sharing the chargers' slots, and finding one for a robot that would run short."""

import math
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import replace

from fleet_design.execution.forecast import Outlook, follow, lacks_battery
from fleet_design.execution.robot import Robot
from fleet_design.execution.stops import PendingStop, Subject, charge_stop
from fleet_design.model import Charger, Mission, Point
from fleet_design.travel import Fleet

_LOOKAHEAD = 8  # stops of each robot in which a claim to a slot counts
_FOR_A_QUEUE = 20.0  # seconds of battery with which a robot had better come to a charger


class Chargers:
    """A running mission buys nothing: it has the slots of its fleet."""

    def __init__(self, mission: Mission, fleet: Fleet, robots: Sequence[Robot]) -> None:
        self.bays = fleet.bays
        self._chargers = [each for each in mission.chargers if each.id in self.bays]
        self._robots = robots

    def at(self, point: Point, reach: float) -> Charger | None:
        near = (
            c for c in self._chargers for bay in self.bays[c.id] if math.dist(bay, point) < reach
        )
        return next(near, None)

    def share(self) -> None:
        """Give a bay to each robot that is bound for a charger. Traffic queues those that share."""
        queues: dict[str, list[Robot]] = defaultdict(list)
        for robot in self._robots:
            if robot.stops and isinstance(charger := robot.stops[0].subject, Charger):
                queues[charger.id].append(robot)
        for id_, queue in queues.items():
            queue.sort(key=lambda robot: (robot.stay is None, robot.stops[0].release))
            users: dict[Point, Robot] = {}
            for robot in queue:
                bay = robot.stops[0].position[:2]
                if bay in users:
                    bay = min(
                        self.bays[id_], key=lambda b: users[b].stops[0].end if b in users else -1
                    )
                if bay in users:
                    users[bay].charge_at(bay, is_awaited=True)
                users[bay] = robot
                robot.charge_at(bay, is_awaited=False)

    def turn(self, robot: Robot, stop: PendingStop) -> float:
        """When it may have its slot: at once, unless the plan has others there before it."""
        assert stop.subject is not None
        earlier = [each for each in self._claims(robot, stop) if each.release < stop.release]
        return stop.release if len(earlier) >= len(self.bays[stop.subject.id]) else 0.0

    def top_up(
        self,
        robot: Robot,
        outlook: Outlook,
        stops: Sequence[PendingStop],
        excluded: Container[Subject],
    ) -> tuple[int, PendingStop] | None:
        """The charge to make, and before which stop, if there is one that saves the battery."""
        forecasts = list(follow(outlook, stops, charging=False))
        chargers = [c for c in self._chargers if c.takes(robot.type) and c not in excluded]
        options = []
        for index in range(len(forecasts)):
            here = outlook
            if index:
                position, (_, end, _, level) = stops[index - 1].position, forecasts[index - 1]
                here = outlook._replace(position=position, time=end, level=level)
            for charger in chargers:
                if option := self._detour(robot, here, charger, stops[index:]):
                    options.append((option[0], index, option[1]))
        return min(options, key=lambda option: option[:2])[1:] if options else None

    def _detour(
        self, robot: Robot, here: Outlook, charger: Charger, rest: Sequence[PendingStop]
    ) -> tuple[tuple[float, ...], PendingStop] | None:
        """A stop at the charger, and how bad it is. None if it does not help."""
        if rest and rest[0].subject == charger:
            return None
        legs, stop = here.legs, charge_stop(robot.type, charger)
        onward = rest[0].position if rest else legs.home
        there = legs.seconds(here.position, stop.position)
        on = legs.seconds(stop.position, onward)
        if math.isinf(there + on):
            return None
        start = arrival = next(follow(here, [stop], charging=False)).start
        for claim in sorted(self._claims(robot, stop), key=lambda each: each.release):
            if len(self.bays[charger.id]) == 1 and claim.release <= start + stop.seconds:
                start = max(start, claim.end)
        stop = replace(stop, release=start)
        forecast = next(follow(here, [stop, *rest]))
        lack = max(0.0, here.floor + _FOR_A_QUEUE - forecast.lowest)
        *_, without = follow(here, rest, charging=False)
        if forecast.lowest <= without.lowest or forecast.level <= here.level:
            return None
        full = Outlook(legs, stop.position, forecast.end, robot.type.battery, here.drag)
        lost = there + on - legs.seconds(here.position, onward) + start - arrival
        return (lack, lacks_battery(full, rest), lost), replace(stop, end=forecast.end)

    def _claims(self, robot: Robot, stop: PendingStop) -> Iterator[PendingStop]:
        for other in self._robots:
            if other is not robot:
                yield from (v for v in other.stops[:_LOOKAHEAD] if v.is_same_stop(stop))
