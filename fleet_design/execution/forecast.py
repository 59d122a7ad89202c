"""Whether a robot's tour still holds, at the pace that it has shown."""

from fleet_design.execution.robot import Robot

RESERVE = 3.0  # seconds of battery to come home with


def foreseen_trouble(robot: Robot, now: float) -> str | None:
    """The deadline that the robot will miss, or its lack of battery; None if all is well."""
    pace, clock = robot.meter.pace, max(now, robot.free_at)
    for index, visit in enumerate(robot.visits):
        if index:
            clock += pace * visit.seconds + (robot.type.stop_time if visit.task else 0.0)
        elif robot.is_on_a_leg:
            clock += pace * robot.driver.seconds_left
        elif robot.arrived_at is not None:
            continue
        else:  # between legs or paused, with an unknown part of the way behind it
            return None
        if task := visit.task:
            if visit.in_time and clock > task.deadline:
                return f"{robot.name} would be {clock - task.deadline:.1f} s late at {task.id}"
            clock = max(clock, task.release) + task.service_time
    has_tasks_to_shed = len(robot.visits) > (2 if robot.state == "serving" else 1)
    if has_tasks_to_shed and clock - now > robot.battery_left - RESERVE:
        return f"{robot.name} would lack the battery to get home"
    return None
