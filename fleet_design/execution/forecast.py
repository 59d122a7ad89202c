"""Whether a robot's tour still holds, at the rate that it has been getting on."""

from fleet_design.execution.robot import Robot

# A robot on its way home has nothing left to give up, so it sets out with battery to spare.
RESERVE = 2.0  # seconds
HOMEWARD = 1.1  # times what that way is expected to take


def foreseen_trouble(robot: Robot, now: float) -> str | None:
    """The deadline that the robot will miss, or its lack of battery; None if all is well."""
    if not robot.is_on_a_leg and robot.arrived_at is None:
        return None  # between legs, with an unknown part of the way behind it
    clock = max(now, robot.free_at)
    for index, visit in enumerate(robot.visits):
        if index == 0 and robot.arrived_at is not None:
            continue
        seconds = robot.meter.drag * (visit.seconds if index else robot.driver.seconds_left)
        if (task := visit.task) is None:
            clock += seconds * HOMEWARD + RESERVE
            continue
        clock += seconds + (robot.type.stop_time if index else 0.0)
        if visit.in_time and clock > task.deadline:
            return f"{robot.name} would be {clock - task.deadline:.1f} s late at {task.id}"
        clock = max(clock, task.release) + task.service_time
    has_tasks_to_shed = len(robot.visits) > (2 if robot.state == "serving" else 1)
    if has_tasks_to_shed and clock - now > robot.battery_left:
        return f"{robot.name} would lack the battery to get home"
    return None
