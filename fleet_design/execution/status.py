"""A running mission's robots and tasks, as they are reported."""

from collections.abc import Mapping
from dataclasses import replace

from fleet_design.execution.ledger import Ledger
from fleet_design.execution.progress import RobotStatus, TaskStatus
from fleet_design.execution.robot import Robot


def robot_status(robot: Robot, planned_end: float) -> RobotStatus:
    traffic = robot.waiting_for and f"giving way to {robot.waiting_for}"
    return RobotStatus(
        name=robot.name,
        type=robot.type.name,
        state=robot.state,
        task=robot.task.id if robot.task and not robot.is_parked else "",
        position=robot.position,
        battery_left=robot.battery_left,
        distance=robot.health.distance,
        planned_end=planned_end,
        actual_end=robot.home_at if robot.is_parked and not robot.stops else None,
        detail=robot.failure or robot.driver.recovery or traffic or "",
        loads=tuple(task.id for task in robot.ledger.loads_of(robot.name)),
        waited=robot.waited,
        yaw=robot.driver.sample.pose.yaw if robot.driver.sample else robot.legs.spot.heading,
    )


def task_statuses(
    ledger: Ledger, robots: Mapping[str, Robot], *, is_active: bool
) -> tuple[TaskStatus, ...]:
    """A task is under way while its robot heads for it, or has its load."""
    entries = dict(ledger.entries)
    in_hand = {r.task.id: name for name, r in robots.items() if r.task and not r.is_parked}
    for id_, name in (
        in_hand | {id_: name for id_, (name, _) in ledger.begun.items()} | ledger.aboard
    ).items():
        entry = entries[id_]
        if entry.state == "stranded" and name in robots:
            entries[id_] = replace(entry, stranded_at=robots[name].position[:2])
        elif entry.state == "pending" and is_active:
            entries[id_] = replace(entry, state="under_way", robot=name)
    return tuple(entries.values())
