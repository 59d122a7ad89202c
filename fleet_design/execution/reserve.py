"""Keeping a robot above its battery's reserve, which cannot wait for a new plan."""

from collections.abc import Container, Sequence
from dataclasses import replace
from typing import Literal

from fleet_design.execution.chargers import Chargers
from fleet_design.execution.deployment import outlook_of
from fleet_design.execution.forecast import Outlook, lacks_battery
from fleet_design.execution.log import mission_logger
from fleet_design.execution.robot import Robot
from fleet_design.execution.visits import Subject, Visit

_log = mission_logger(__name__)


def guard_battery(
    robot: Robot,
    outlook: Outlook,
    visits: Sequence[Visit],
    chargers: Chargers,
    barred: Container[Subject],
) -> Literal["safe", "short", "turned_back"]:
    """Add a charge where one helps. Else drop the next stop, if it leaves no way back.

    A robot is `short` if it has to give up some later stop, which a new plan can choose.
    """
    if not lacks_battery(outlook, visits):
        return "safe"
    in_hand = robot.visits[: len(robot.visits) - len(visits)]
    here, _ = outlook_of(robot, may_turn=True)
    found = chargers.top_up(robot, here, visits, barred)
    if found and found[0] == 0 and (times := sum(map(found[1].is_same_stop, robot.charges))):
        # It has come from there, so its way is longer than the forecast knows, as round a wreck.
        # It fills up. If that was not enough either, a third time will not be.
        is_due = not visits or visits[0].release <= robot.now
        found = None if times > 1 and is_due else (0, _to_the_full(robot, found[1]))
    if found:
        index, charge = found
        if index <= 1:  # else the forecast has time to get better
            _log.info("%s will go to %s, to keep its reserve", robot.name, charge.label)
            robot.assign([*in_hand, *visits[:index], charge, *visits[index:]])
        return "safe"
    if not visits or visits[0].kind == "charge":
        return "safe"  # it has nothing to give up
    charges = [visit for visit in visits if visit.kind == "charge"]
    if not lacks_battery(outlook, [visits[0], *charges]):
        return "short"
    robot.assign([*in_hand, *visits[1:]])
    return "turned_back"


def _to_the_full(robot: Robot, charge: Visit) -> Visit:
    kind = robot.type
    return replace(charge, end=charge.end + (kind.charge_time or 0.0), level=kind.battery)
