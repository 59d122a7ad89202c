"""Keeping a robot above its battery's reserve, which cannot wait for a new plan."""

from collections.abc import Container, Sequence
from dataclasses import replace
from typing import Literal

from fleet_design.execution.chargers import Chargers
from fleet_design.execution.forecast import Outlook, lacks_battery
from fleet_design.execution.log import mission_logger
from fleet_design.execution.outlook import outlook_of
from fleet_design.execution.robot import Robot
from fleet_design.execution.stops import PendingStop, Subject

_log = mission_logger(__name__)


def guard_battery(
    robot: Robot,
    outlook: Outlook,
    stops: Sequence[PendingStop],
    chargers: Chargers,
    excluded: Container[Subject],
) -> Literal["safe", "short", "turned_back"]:
    """Add a charge where one helps. Else drop the next stop, if it leaves no way back.

    A robot is `short` if it has to give up some later stop, which a new plan can choose.
    """
    if not lacks_battery(outlook, stops):
        return "safe"
    in_hand = robot.stops[: len(robot.stops) - len(stops)]
    here, _ = outlook_of(robot, may_turn=True)
    found = chargers.top_up(robot, here, stops, excluded)
    if found and found[0] == 0 and (times := sum(map(found[1].is_same_stop, robot.charges))):
        # It has come from there, so its way is longer than forecast, as round a disabled robot.
        # It fills up. If that was not enough either, a third time will not be.
        is_due = not stops or stops[0].release <= robot.now
        found = None if times > 1 and is_due else (0, _to_the_full(robot, found[1]))
    if found:
        index, charge = found
        if index <= 1:  # else the forecast has time to get better
            _log.info("%s will go to %s, to keep its reserve", robot.name, charge.label)
            robot.assign([*in_hand, *stops[:index], charge, *stops[index:]])
        return "safe"
    if not stops or stops[0].kind == "charge":
        return "safe"  # it has nothing to give up
    charges = [stop for stop in stops if stop.kind == "charge"]
    if not lacks_battery(outlook, [stops[0], *charges]):
        return "short"
    robot.assign([*in_hand, *stops[1:]])
    return "turned_back"


def _to_the_full(robot: Robot, charge: PendingStop) -> PendingStop:
    kind = robot.type
    return replace(charge, end=charge.end + (kind.charge_time or 0.0), level=kind.battery)
