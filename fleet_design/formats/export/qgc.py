"""QGroundControl's .plan files: https://docs.qgroundcontrol.com, "Plan File Format".

ArduPilot keeps a hold in whole seconds, and flies through a waypoint that has none. It takes the
speeds up and down from the mission, but lands the last 10 m at a slow speed of its own. PX4 reads
every speed as the one over ground, so that one is set again before the first leg.
"""

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from fleet_design.formats.export.events import end_of, stops_of
from fleet_design.formats.geo import DECIMALS, to_degrees
from fleet_design.model import GeoOrigin, Mission, Plan, Point, RobotPlan, RobotType, Task

# MAVLink's MAV_CMD, MAV_FRAME, MAV_AUTOPILOT and MAV_TYPE.
_WAYPOINT, _LAND, _TAKE_OFF, _CHANGE_SPEED = 16, 21, 22, 178
_NO_POSITION, _ABOVE_HOME = 2, 3
AUTOPILOTS = {"generic": 0, "ardupilot": 3, "px4": 12}
_QUADROTOR = 2
_GROUND_SPEED, _CLIMB_SPEED, _DESCENT_SPEED, _KEEP_THROTTLE = 1, 2, 3, -1
_RELATIVE_ALTITUDE = 1  # QGroundControl's own name for _ABOVE_HOME
_FINAL_DESCENT = 3.0  # metres that are left to the autopilot's own landing


@dataclass
class _Corner:
    point: Point
    speed: float  # on the way to it
    hold: float = 0.0  # seconds
    is_stop: bool = False


def flights_as_qgc(mission: Mission, plan: Plan, autopilot: str = "generic") -> dict[str, bytes]:
    """By name. A landing ends a file, so that no UAV takes off by itself from under a hand."""
    origin, tasks = mission.geo_origin, {task.id: task for task in mission.all_tasks}
    assert origin is not None
    files = {}
    for robot in plan.robots:
        if not (uav := mission.robot_type(robot.type)).is_aerial:
            continue
        if not uav.altitude:
            raise ValueError(f"the type {uav.name!r} needs an altitude above 0 to be flown")
        flights = list(_flights(robot, uav, tasks))
        for number, corners in enumerate(flights, 1):
            suffix = f"-flight{number:0{len(str(len(flights)))}}" if flights[1:] else ""
            content = json.dumps(_file(origin, uav, corners, autopilot), indent=2)
            files[robot.name + suffix] = f"{content}\n".encode()
    if not files:
        raise ValueError("the plan has no UAV; geojson shows the tours of all robots")
    return files


def _flights(
    robot: RobotPlan, uav: RobotType, tasks: Mapping[str, Task]
) -> Iterator[list[_Corner]]:
    """The corners from each take-off to its landing, at the plan's own speeds."""
    stops = {id(point): stop for point, stop in stops_of(robot)}
    corners, has_work = [_Corner(robot.waypoints[0].position, uav.speed)], False
    clock, height = robot.departure, 0.0
    for point in robot.waypoints:
        stop = stops.get(id(point))
        seconds = point.time - clock - (uav.stop_time if stop else 0.0)
        if metres := math.dist(point.position, corners[-1].point):
            speed = metres / max(seconds, metres / uav.speed)
            corners.append(_Corner(point.position, speed))
        elif point.z and point.z == height:
            corners[-1].hold += max(0.0, seconds)
        clock, height = point.time, point.z
        if stop is not None:
            clock = end_of(stop, tasks.get(stop.task), uav.reload_time)
            if stop.kind in ("task", "pickup"):
                corners[-1].hold += clock - point.time
                corners[-1].is_stop = has_work = True
                continue
            if has_work or corners[1:]:
                yield corners
            corners, has_work = [_Corner(point.position, uav.speed)], False
    if has_work or corners[1:]:
        yield corners


def _with_whole_holds(corners: list[_Corner], top_speed: float) -> Iterator[_Corner]:
    """Holds are rounded up, and what that loses is made up for as far as the speed allows."""
    late = 0.0
    for before, corner in pairwise([corners[0], *corners]):
        speed = corner.speed
        if late and (metres := math.dist(before.point, corner.point)):
            seconds = max(metres / speed - late, metres / top_speed)
            late, speed = late - (metres / speed - seconds), metres / seconds
        hold = max(math.ceil(round(corner.hold, 3)), int(corner.is_stop))
        late += hold - corner.hold
        yield replace(corner, speed=speed, hold=hold)


def _file(
    origin: GeoOrigin, uav: RobotType, corners: list[_Corner], autopilot: str
) -> dict[str, Any]:
    def at(corner: _Corner) -> list[float]:
        return [round(angle, DECIMALS) for angle in to_degrees(origin, corner.point)]

    climb_speed = None
    if autopilot != "px4":
        corners, climb_speed = list(_with_whole_holds(corners, uav.speed)), uav.climb_speed
    items = [_change_speed(_CLIMB_SPEED, climb_speed)] if climb_speed else []
    items.append(_go(_TAKE_OFF, at(corners[0]), uav.altitude))
    speed = None
    for number, corner in enumerate(corners):
        if number and (wanted := float(f"{corner.speed:.3g}")) != speed:
            speed = wanted
            items.append(_change_speed(_GROUND_SPEED, speed))
        if number or corner.hold:
            items.append(_go(_WAYPOINT, at(corner), uav.altitude, round(corner.hold, 3)))
    if climb_speed:
        items.append(_change_speed(_DESCENT_SPEED, climb_speed))
        if uav.altitude > _FINAL_DESCENT:
            items.append(_go(_WAYPOINT, at(corners[-1]), _FINAL_DESCENT))
    items.append(_go(_LAND, at(corners[-1]), 0))
    return {
        "fileType": "Plan",
        "version": 1,
        "groundStation": "fleet_design",
        "mission": {
            "version": 2,
            "firmwareType": AUTOPILOTS[autopilot],
            "vehicleType": _QUADROTOR,
            "cruiseSpeed": uav.speed,
            "hoverSpeed": uav.speed,
            "plannedHomePosition": [*at(corners[0]), 0],
            "items": [
                {"type": "SimpleItem", "doJumpId": number, "autoContinue": True} | item
                for number, item in enumerate(items, 1)
            ],
        },
        "geoFence": {"version": 2, "circles": [], "polygons": []},
        "rallyPoints": {"version": 2, "points": []},
    }


def _change_speed(kind: int, speed: float) -> dict[str, Any]:
    parameters = [kind, speed, _KEEP_THROTTLE, 0, 0, 0, 0]
    return {"command": _CHANGE_SPEED, "frame": _NO_POSITION, "params": parameters}


def _go(command: int, angles: list[float], altitude: float, hold: float = 0) -> dict[str, Any]:
    return {
        "command": command,
        "frame": _ABOVE_HOME,
        "params": [hold, 0, 0, None, *angles, altitude],  # no yaw: it faces the way it flies
        "Altitude": altitude,
        "AltitudeMode": _RELATIVE_ALTITUDE,
        "AMSLAltAboveTerrain": None,
    }
