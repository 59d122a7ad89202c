"""Which of a robot's events call for a new plan."""

import logging

from fleet_design.execution.assignment import Assignment
from fleet_design.execution.exclusions import Exclusion
from fleet_design.execution.robot import Event, Robot


def react(assignment: Assignment, robot: Robot, event: Event) -> None:
    name, stop = robot.name, event.stop
    if event.kind == "failed":
        assignment.outdate(f"{name} has failed: {event.cause}", logging.WARNING)
    elif stop is None:
        if event.kind == "back":  # one that was only trapped has been in nobody's way
            assignment.exclusions.lift()
        assignment.outdate(f"{name} is back", logging.WARNING)
    elif event.kind != "done":
        exclusion = Exclusion(f"{name} {event.cause}", may_pass=event.kind == "cut_off")
        assignment.exclusions.add(robot, stop, exclusion)
        assignment.outdate(exclusion.cause, logging.WARNING)
    elif stop.kind == "pickup" and all(each.task != stop.task for each in robot.stops):
        assignment.outdate(f"{name} has a load that its tour does not deliver")
    elif stop.task and not robot.stops and robot.ledger.has_failures:
        assignment.outdate(f"{name} is free, and may save a failed task")
