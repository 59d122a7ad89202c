"""Plans, alone and with the mission that they answer."""

import math
from dataclasses import replace

from geometry_msgs.msg import Pose, PoseStamped, Quaternion
from nav_msgs import msg as nav
from rclpy.duration import Duration
from rclpy.time import Time
from std_msgs.msg import Header

from fleet_design import msg
from fleet_design.model import (
    Mission,
    Plan,
    RobotPlan,
    Stop,
    Unserved,
    Waypoint,
)
from fleet_design.ros.conversions.fields import count_or_none, float_or_none, optional, point_to_msg
from fleet_design.ros.conversions.graph import graph_from_msg, graph_to_fields, lane_users
from fleet_design.ros.conversions.grid import grid_from_msg, grid_to_msg
from fleet_design.ros.conversions.mission import mission_from_msgs, mission_to_fields

_LAST_STAMP = 2**31 - 1  # seconds


def plan_to_msg(plan: Plan, budget: float, header: Header) -> msg.FleetPlan:
    return msg.FleetPlan(
        header=header,
        reward=float(plan.reward),
        served=plan.served,
        cost=float(plan.cost),
        budget=float(budget),
        bound=float_or_none(plan.bound),
        optimal=bool(plan.optimal),
        time_margin=float(plan.time_margin),
        robots=[_robot_to_msg(robot) for robot in plan.robots],
        unserved=[
            msg.Unserved(task=each.task, reason=each.reason, detail=each.detail)
            for each in plan.unserved
        ],
        chargers=[msg.ChargerSlots(charger=id_, slots=n) for id_, n in plan.chargers.items()],
        cost_bound=float_or_none(plan.cost_bound),
        robots_bound=count_or_none(plan.robots_bound),
    )


def plan_from_msg(plan: msg.FleetPlan) -> Plan:
    return Plan(
        reward=plan.reward,
        cost=plan.cost,
        bound=optional(plan.bound),
        optimal=plan.optimal,
        time_margin=plan.time_margin,
        robots=tuple(_robot_from_msg(robot) for robot in plan.robots),
        unserved=tuple(Unserved(each.task, each.reason, each.detail) for each in plan.unserved),
        chargers={each.charger: each.slots for each in plan.chargers},
        cost_bound=optional(plan.cost_bound),
        robots_bound=optional(plan.robots_bound),
    )


def planned_mission_to_msg(mission: Mission, plan: Plan, header: Header) -> msg.PlannedMission:
    return msg.PlannedMission(
        **mission_to_fields(mission, header),
        map=[grid_to_msg(mission.map, header)] if mission.map else [],
        **(graph_to_fields(mission.graph) if mission.graph else {}),
        plan=plan_to_msg(plan, mission.budget, header),
    )


def planned_mission_from_msg(planned: msg.PlannedMission) -> tuple[Mission, Plan]:
    unplaced = mission_from_msgs(planned.tasks, planned.catalogue, planned.flows)
    mission = replace(
        unplaced,
        map=grid_from_msg(planned.map[0]) if planned.map else None,
        graph=graph_from_msg(planned, lane_users(unplaced)) if planned.graph else None,
    )
    return mission, plan_from_msg(planned.plan)


def path_to_msg(robot: RobotPlan, header: Header) -> nav.Path:
    """Each pose is stamped with its arrival for a start at the header's stamp, and faces onward."""
    start = Time.from_msg(header.stamp)
    longest = _LAST_STAMP - header.stamp.sec - 1
    poses, yaw = [], 0.0
    for here, ahead in zip(robot.waypoints, (*robot.waypoints[1:], None), strict=False):
        if ahead and ahead.position != here.position:
            yaw = math.atan2(ahead.y - here.y, ahead.x - here.x)
        arrival = start + Duration(seconds=min(here.time, longest))
        pose = Pose(
            position=point_to_msg(here.position, here.z),
            orientation=Quaternion(z=math.sin(yaw / 2), w=math.cos(yaw / 2)),
        )
        stamped = Header(stamp=arrival.to_msg(), frame_id=header.frame_id)
        poses.append(PoseStamped(header=stamped, pose=pose))
    return nav.Path(header=header, poses=poses)


def _robot_to_msg(robot: RobotPlan) -> msg.RobotPlan:
    return msg.RobotPlan(
        name=robot.name,
        type=robot.type,
        duration=float(robot.duration),
        stops=[
            msg.Stop(
                task=stop.task,
                arrival=float(stop.arrival),
                start=float(stop.start),
                end=float_or_none(stop.end),
                kind=stop.kind,
                charger=stop.charger or "",
            )
            for stop in robot.stops
        ],
        waypoints=[
            msg.Waypoint(
                x=float(at.x),
                y=float(at.y),
                z=float(at.z),
                time=float(at.time),
                task=at.task or "",
                stop=count_or_none(at.stop),
            )
            for at in robot.waypoints
        ],
    )


def _robot_from_msg(robot: msg.RobotPlan) -> RobotPlan:
    return RobotPlan(
        robot.name,
        robot.type,
        robot.duration,
        tuple(
            Stop(at.task, at.arrival, at.start, optional(at.end), at.kind, at.charger or None)
            for at in robot.stops
        ),
        tuple(
            Waypoint(at.x, at.y, at.z, at.time, at.task or None, optional(at.stop))
            for at in robot.waypoints
        ),
    )
