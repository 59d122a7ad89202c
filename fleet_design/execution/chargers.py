"""Sharing the chargers' slots, and finding one for a robot that would run short."""

import math
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import replace

from fleet_design.execution.forecast import Outlook, follow, lacks_battery
from fleet_design.execution.robot import Robot
from fleet_design.execution.visits import Subject, Visit, charge_visit
from fleet_design.model import Charger, Mission, Plan, Point
from fleet_design.traffic import charging_bays

_LOOKAHEAD = 8  # visits of each robot in which a claim to a slot counts
_FOR_A_QUEUE = 20.0  # seconds of battery with which a robot had better come to a charger


class Chargers:
    """A running mission buys nothing: it has the plan's slots, and one of each free charger."""

    def __init__(self, mission: Mission, plan: Plan, robots: Sequence[Robot]) -> None:
        bays = charging_bays(mission, plan)
        self.bays = {
            charger.id: tuple(bays.get(charger.id) or [charger.position])
            for charger in mission.chargers
            if plan.chargers.get(charger.id) or (charger.cost == 0 and charger.slots != 0)
        }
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
            if robot.visits and isinstance(charger := robot.visits[0].subject, Charger):
                queues[charger.id].append(robot)
        for id_, queue in queues.items():
            queue.sort(key=lambda robot: (robot.stay is None, robot.visits[0].release))
            users: dict[Point, Robot] = {}
            for robot in queue:
                visit, robot.is_awaited = robot.visits[0], False
                bay = visit.position[:2]
                if bay in users:
                    bay = min(
                        self.bays[id_], key=lambda b: users[b].visits[0].end if b in users else -1
                    )
                if bay in users:
                    users[bay].is_awaited = True
                users[bay] = robot
                if bay != visit.position[:2]:
                    robot.visits = [replace(visit, position=(*bay, 0.0)), *robot.visits[1:]]
                    robot.pilot.aim_anew()

    def turn(self, robot: Robot, visit: Visit) -> float:
        """When it may have its slot: at once, unless the plan has others there before it."""
        assert visit.subject is not None
        earlier = [each for each in self._claims(robot, visit) if each.release < visit.release]
        return visit.release if len(earlier) >= len(self.bays[visit.subject.id]) else 0.0

    def top_up(
        self, robot: Robot, outlook: Outlook, visits: Sequence[Visit], barred: Container[Subject]
    ) -> tuple[int, Visit] | None:
        """The charge to make, and before which visit, if there is one that saves the battery."""
        halts = list(follow(outlook, visits, charging=False))
        chargers = [c for c in self._chargers if c.takes(robot.type) and c not in barred]
        options = []
        for index in range(len(halts)):
            here = outlook
            if index:
                position, (_, end, _, level) = visits[index - 1].position, halts[index - 1]
                here = outlook._replace(position=position, time=end, level=level)
            for charger in chargers:
                if option := self._detour(robot, here, charger, visits[index:]):
                    options.append((option[0], index, option[1]))
        return min(options, key=lambda option: option[:2])[1:] if options else None

    def _detour(
        self, robot: Robot, here: Outlook, charger: Charger, rest: Sequence[Visit]
    ) -> tuple[tuple[float, ...], Visit] | None:
        """A visit to the charger, and how bad it is. None if it does not help."""
        if rest and rest[0].subject == charger:
            return None
        legs, visit = here.legs, charge_visit(robot.type, charger)
        onward = rest[0].position if rest else legs.home
        there, on = (
            legs.seconds(here.position, visit.position),
            legs.seconds(visit.position, onward),
        )
        if math.isinf(there + on):
            return None
        start = arrival = next(follow(here, [visit], charging=False)).start
        for claim in sorted(self._claims(robot, visit), key=lambda each: each.release):
            if len(self.bays[charger.id]) == 1 and claim.release <= start + visit.seconds:
                start = max(start, claim.end)
        visit = replace(visit, release=start)
        halt = next(follow(here, [visit, *rest]))
        lack = max(0.0, here.floor + _FOR_A_QUEUE - halt.lowest)
        *_, without = follow(here, rest, charging=False)
        if halt.lowest <= without.lowest or halt.level <= here.level:
            return None
        full = Outlook(legs, visit.position, halt.end, robot.type.battery, here.drag)
        lost = there + on - legs.seconds(here.position, onward) + start - arrival
        return (lack, lacks_battery(full, rest), lost), replace(visit, end=halt.end)

    def _claims(self, robot: Robot, visit: Visit) -> Iterator[Visit]:
        for other in self._robots:
            if other is not robot:
                yield from (v for v in other.visits[:_LOOKAHEAD] if v.is_same_stop(visit))
