"""Which of a robot's events call for a new plan."""

import logging

from fleet_design.execution.assignment import Assignment
from fleet_design.execution.bars import Bar
from fleet_design.execution.robot import Event, Robot


def react(assignment: Assignment, robot: Robot, event: Event) -> None:
    name, visit = robot.name, event.visit
    if event.kind == "failed":
        assignment.outdate(f"{name} has failed: {event.cause}", logging.WARNING)
    elif visit is None:
        if event.kind == "back":  # one that was only trapped has been in nobody's way
            assignment.bars.lift()
        assignment.outdate(f"{name} is back", logging.WARNING)
    elif event.kind != "done":
        bar = Bar(f"{name} {event.cause}", may_pass=event.kind == "cut_off")
        assignment.bars.add(robot, visit, bar)
        assignment.outdate(bar.cause, logging.WARNING)
    elif visit.kind == "pickup" and all(each.task != visit.task for each in robot.visits):
        assignment.outdate(f"{name} has a load that its tour does not deliver")
    elif visit.task and not robot.visits and robot.ledger.has_failures:
        assignment.outdate(f"{name} is free, and may save a failed task")
