"""Missions and plans as the page's scripts want them. Tasks go by index, to keep the file small."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from fleet_design.model import Mission, Plan, RobotPlan
from fleet_design.report.html.backdrop import backdrop_content
from fleet_design.report.palette import type_colours


def scene_content(mission: Mission, plans: Sequence[Plan]) -> dict[str, object]:
    """What all these plans of a mission share."""
    colours = type_colours(mission)
    everyone = replace(plans[0], robots=tuple(robot for plan in plans for robot in plan.robots))
    return backdrop_content(mission, everyone) | {
        "tasks": [
            {
                "id": task.id,
                "position": task.position,
                "requirements": sorted(task.requirements),
                "release": task.release,
                "deadline": task.deadline,
                "serviceTime": task.service_time,
                "reward": task.reward,
            }
            for task in mission.tasks
        ],
        "types": [
            {
                "name": robot_type.name,
                "colour": colours[robot_type.name],
                "isAerial": robot_type.is_aerial,
                "capabilities": sorted(robot_type.capabilities),
                "cost": robot_type.cost,
                "owned": robot_type.owned,
                "operatingCost": robot_type.operating_cost,
                "battery": robot_type.battery,
            }
            for robot_type in mission.robot_types
        ],
    }


def plan_content(mission: Mission, plan: Plan, budget: float) -> dict[str, object]:
    tasks = {task.id: index for index, task in enumerate(mission.tasks)}
    service_times = {task.id: task.service_time for task in mission.tasks}
    return {
        "budget": budget,
        "reward": plan.reward,
        "cost": plan.cost,
        "bound": plan.bound,
        "optimal": bool(plan.optimal),
        "timeMargin": plan.time_margin,
        "robots": [
            {
                "name": robot.name,
                "type": robot.type,
                "duration": robot.duration,
                "stops": [
                    {"task": tasks[stop.task], "arrival": stop.arrival, "start": stop.start}
                    for stop in robot.stops
                ],
                "track": _track(robot, service_times),
            }
            for robot in plan.robots
        ],
        "unserved": [vars(entry) | {"task": tasks[entry.task]} for entry in plan.unserved],
    }


def _track(robot: RobotPlan, service_times: Mapping[str, float]) -> list[list[float]]:
    """Time, x and y, with steady motion in between. A stop is there twice: arriving and leaving."""
    leaving = {stop.task: stop.start + service_times[stop.task] for stop in robot.stops}
    track = []
    for point in robot.waypoints:
        track.append((point.time, point.x, point.y))
        if point.task is not None and leaving[point.task] > point.time:
            track.append((leaving[point.task], point.x, point.y))
    return [[round(value, 3) for value in entry] for entry in track]
