"""Missions and plans as the page's scripts want them. Tasks go by index, to keep the file small."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fleet_design.model import Mission, Plan, RobotPlan, Stop, Task
from fleet_design.planning.usage import Usage, usage_of
from fleet_design.report import tally
from fleet_design.report.palette import type_colours
from fleet_design.report.wording import assumptions, fleet_bound

Content = dict[str, Any]

_PLACES = 3  # decimals that are kept of metres, seconds and shares


def scene_content(mission: Mission) -> Content:
    """What all plans of a mission share."""
    colours = type_colours(mission)
    return {
        "tasks": [_task(task) for task in mission.all_tasks],
        "hasUnitRewards": mission.has_unit_rewards,
        "assumptions": assumptions(mission),
        "types": [
            {
                "name": robot_type.name,
                "colour": colours[robot_type.name],
                "isAerial": robot_type.is_aerial,
                "capabilities": sorted(robot_type.capabilities),
                "cost": robot_type.cost,
                "owned": robot_type.owned,
                "battery": robot_type.battery,
                "reserve": robot_type.battery_reserve,
                "radius": robot_type.radius,
                "sides": robot_type.length and (robot_type.length, robot_type.width),
            }
            for robot_type in mission.robot_types
        ],
        "stations": [
            {"name": name, "position": point} for point, name in tally.stations_of(mission).items()
        ],
        "chargers": [{"id": each.id, "position": each.position} for each in mission.chargers],
    }


def plan_content(mission: Mission, plan: Plan, unverified: Plan | None = None) -> Content:
    """`unverified` is what would do the same job if robots never met."""
    tasks = task_numbers(mission)
    usages = [usage_of(mission, robot) for robot in plan.robots]
    robots = [
        _robot(mission, robot, usage, tasks)
        for robot, usage in zip(plan.robots, usages, strict=True)
    ]
    return fleet_content(mission, plan, usages) | {
        "robots": robots,
        "flows": flows_content(mission, tally.planned_starts(plan)),
        "routes": routes_content(plan) if tally.stations_of(mission) else None,
        "unserved": [vars(entry) | {"task": tasks[entry.task]} for entry in plan.unserved],
        "unverified": unverified
        and {
            "reward": unverified.reward,
            "cost": unverified.cost,
            "robots": len(unverified.robots),
        },
    }


def fleet_content(mission: Mission, plan: Plan, usages: list[Usage]) -> Content:
    """What is bought, and what is proved of that."""
    return {
        "budget": mission.budget,
        "reward": plan.reward,
        "cost": plan.cost,
        "bound": plan.bound,
        "costBound": plan.cost_bound,
        "robotsBound": plan.robots_bound,
        "fleetBound": fleet_bound(mission, plan),
        "optimal": bool(plan.optimal),
        "timeMargin": plan.time_margin,
        "isShift": bool(mission.shift_keys),
        "fleet": [
            {
                "type": each.type.name,
                "count": each.robots,
                "purchase": each.purchase,
                "operating": each.operating,
            }
            for each in tally.tally_types(mission, plan, usages)
        ],
        "slots": [
            {"id": charger.id, "count": count, "price": charger.cost}
            for charger in mission.chargers
            if (count := plan.chargers.get(charger.id))
        ],
    }


def flows_content(mission: Mission, starts: Mapping[str, float]) -> list[Content]:
    return [
        each._asdict()
        | {
            "flow": each.flow.name,
            "from": each.flow.origin,
            "to": each.flow.destination,
            "perHour": each.flow.per_hour,
            "within": each.flow.within,
        }
        for each in tally.lead_times(mission, starts)
    ]


def routes_content(plan: Plan) -> list[Content]:
    """By type, each stretch as the x and y of its two ends, and how often it is driven."""
    routes = []
    for name in plan.fleet:
        trips = tally.trips_by_stretch(robot for robot in plan.robots if robot.type == name)
        stretches = [(*start, *end, count) for (start, end), count in trips.items()]
        routes.append({"type": name, "stretches": np.round(stretches, _PLACES)})
    return routes


def task_numbers(mission: Mission) -> dict[str, int]:
    return {task.id: index for index, task in enumerate(mission.all_tasks)}


def _task(task: Task) -> Content:
    return {
        "id": task.id,
        "position": task.position,
        "pickup": task.pickup and task.pickup.position,
        "requirements": sorted(task.requirements),
        "release": task.release or (task.pickup.release if task.pickup else 0),
        "deadline": task.deadline,
        "serviceTime": task.service_time,
        "reward": task.reward,
    }


def _robot(mission: Mission, robot: RobotPlan, usage: Usage, tasks: Mapping[str, int]) -> Content:
    content = {
        "name": robot.name,
        "type": robot.type,
        "duration": robot.duration,
        "end": round(robot.departure + robot.duration, _PLACES),
        "batteryUse": 1 - usage.lowest_level,
        "stops": [
            {
                "task": tasks[stop.task],
                "arrival": round(stop.arrival, _PLACES),
                "start": round(stop.start, _PLACES),
            }
            for stop in robot.stops
            if stop.kind == "task"
        ],
        "track": _track(mission, robot),
    }
    if mission.shift_keys:
        times = np.round([robot.departure, *(span.end for span in usage.spans)], 1)
        content["spans"] = {
            "times": times,
            "activities": [span.activity for span in usage.spans],
            "purposes": [_purpose(span.stop) for span in usage.spans],
        }
        content["battery"] = times, np.round([1, *(span.level for span in usage.spans)], _PLACES)
    return content


def _purpose(stop: Stop | None) -> str:
    if stop is None:
        return "going home"
    if stop.kind == "charge":
        return f"charger {stop.charger}"
    return {"pickup": f"pickup of {stop.task}", "reload": "reload"}.get(stop.kind, stop.task)


def _track(mission: Mission, robot: RobotPlan) -> np.ndarray:
    """Times, xs and ys, with steady motion between. A stop is there twice: arriving and leaving."""
    by_task = {stop.task: stop for stop in robot.stops if stop.kind == "task"}
    track = []
    for point in robot.waypoints:
        track.append((point.time, point.x, point.y))
        stop = by_task.get(point.task or "") if point.stop is None else robot.stops[point.stop]
        if stop:
            end = (
                stop.start + mission.task(stop.task).service_time if stop.end is None else stop.end
            )
            track.append((max(end, point.time), point.x, point.y))
    return np.round(track, _PLACES).T
