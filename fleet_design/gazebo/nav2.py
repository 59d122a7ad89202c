"""Nav2's parameters for one AGV, as changes to the `nav2_params.yaml` of Nav2's own bringup.

Laying changes over the installed file keeps up with the servers that each release adds.
ROS does not take an integer for a float, hence the conversions.
"""

import copy
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from fleet_design.gazebo.agv import LIDAR_RANGE
from fleet_design.gazebo.robot import BASE_FRAME, Robot
from fleet_design.model import Grid, RobotType
from fleet_design.vehicle import Motion

Parameters = dict[str, Any]

NAV2_MARGIN = 0.5  # the time margin that Nav2 needs with these parameters
_HORIZON = 2.8  # seconds that the bringup's controller looks ahead
_PATIENCE = 1000  # ms for a server to answer; with Gazebo on the same cores, 20 ms aborts goals
# They take TwistStamped from Kilted on, unless told otherwise, and the bridge carries Twist.
_ON_CMD_VEL = (
    *("controller_server", "behavior_server", "velocity_smoother", "collision_monitor"),
    *("docking_server", "following_server"),
)
_ROLL = 0.1  # metres in which a vehicle halts, once its controller has reached the goal
_INFLATION = 0.5  # metres beyond the radius over which obstacles repel


class Mask(NamedTuple):
    """A costmap filter. It takes two servers: one for the grid, one to say how to read it."""

    name: str
    plugin: str
    grid: Grid
    kind: int = 0  # as in nav2_msgs/CostmapFilterInfo: 0 keepout, 1 percent, 2 metres per second
    base: float = 0.0
    multiplier: float = 1.0

    @property
    def grid_server(self) -> str:
        return f"{self.name}_mask_server"

    @property
    def info_server(self) -> str:
        return f"{self.name}_info_server"


def masks_of(robot_type: RobotType) -> list[Mask]:
    masks = []
    if robot_type.keepout is not None:
        masks.append(Mask("keepout", "KeepoutFilter", robot_type.keepout))
    if (slow := robot_type.speed_mask) is not None:
        kind = 1 if slow.percent else 2
        masks.append(Mask("speed", "SpeedFilter", slow.grid, kind, slow.base, slow.multiplier))
    return masks


def nav2_changes(robot: Robot, mask_files: Mapping[str, Path]) -> Parameters:
    """`mask_files` holds the YAML file of each of the type's masks, by the mask's name."""
    motion, (x, y) = robot.motion, robot.spot.start
    speed = motion.speed
    sight = max(1.7, _HORIZON * speed + 1, motion.halts_to_turn * _approach(motion) + 1)
    # Gazebo's true odometry reads 60 rad/s at a heading of -120°, and MPPI cannot turn past that.
    wheels = robot.topic("wheel_odom")
    nodes: Parameters = {
        "amcl": {
            "base_frame_id": BASE_FRAME,
            "laser_max_range": LIDAR_RANGE,
            "set_initial_pose": True,
            "initial_pose": {"x": float(x), "y": float(y), "z": 0.0, "yaw": robot.spot.heading},
        },
        "bt_navigator": {"odom_topic": wheels, "default_server_timeout": _PATIENCE},
        "controller_server": {
            "odom_topic": wheels,
            "general_goal_checker": {"yaw_goal_tolerance": math.pi},  # tasks have no heading
            "FollowPath": _mppi(speed, motion.turn_rate, sight),
        },
        "planner_server": {"GridBased": {"allow_unknown": False}},
        "velocity_smoother": {
            "max_velocity": [speed, 0.0, motion.turn_rate],
            "min_velocity": [-speed, 0.0, -motion.turn_rate],
            "max_accel": [motion.acceleration, 0.0, motion.turn_acceleration],
            "max_decel": [-motion.deceleration, 0.0, -motion.turn_acceleration],
        },
        "collision_monitor": {
            "base_frame_id": BASE_FRAME,
            "FootprintApproach": {
                "footprint_topic": robot.topic("local_costmap/published_footprint")
            },
        },
    }
    if motion.halts_to_turn:
        controller = nodes["controller_server"]
        controller["FollowPath"] = _pure_pursuit(motion, sight)
        controller["general_goal_checker"]["xy_goal_tolerance"] = _ROLL + 0.02
        controller["progress_checker"] = {"movement_time_allowance": 10.0 + motion.setting_off}
    for name in _ON_CMD_VEL:
        nodes.setdefault(name, {})["enable_stamped_cmd_vel"] = False
    masks = masks_of(robot.type)
    for mask in masks:
        nodes |= _mask_servers(robot, mask, mask_files[mask.name])
    side = math.ceil(2 * (sight + robot.footprint.radius))
    keepouts = [mask for mask in masks if mask.name == "keepout"]
    # The controller needs the map too, since the lidar looks over kerbs.
    layers = ["static_layer", "voxel_layer", "inflation_layer"]
    local = {"width": side, "height": side, "plugins": layers}
    costmaps = {
        "global_costmap": _costmap(robot, "obstacle_layer", sight, masks),
        "local_costmap": _costmap(robot, "voxel_layer", sight, keepouts) | local,
    }
    if robot.type.guided:  # it halts for what is in its lane, and plans no way round
        costmaps["global_costmap"]["plugins"] = ["static_layer", "inflation_layer"]
    return {name: {"ros__parameters": values} for name, values in nodes.items()} | {
        name: {name: {"ros__parameters": values}} for name, values in costmaps.items()
    }


def whole_parameters(defaults: Parameters, changes: Parameters) -> Parameters:
    """The changes laid over the bringup's defaults, each where that release of Nav2 has it."""
    whole = overlaid(defaults, copy.deepcopy(changes))
    controller = whole["controller_server"]["ros__parameters"]
    for name in controller.get("path_handler_plugins", ()):  # from Lyrical on
        controller[name] = controller[name] | {
            "prune_distance": controller["FollowPath"]["prune_distance"]
        }
    if "path_handler_plugins" in controller:
        del controller["FollowPath"]["prune_distance"]
    return whole


def overlaid(defaults: Parameters, changes: Parameters) -> Parameters:
    """The defaults with the changes laid over them, key by key."""
    return defaults | {
        key: overlaid(defaults[key], value) if key in defaults and type(value) is dict else value
        for key, value in changes.items()
    }


def _mppi(speed: float, turn_rate: float, sight: float) -> Parameters:
    """The bringup's MPPI, made to reach the catalogue's speed.

    Its cost of control holds it under `PathFollowCritic`'s weight * model_dt * vx_std² / gamma,
    which with the bringup's values is 0.67 m/s, whatever `vx_max` is. Its limits of acceleration
    stay above the robot's, which the velocity smoother keeps, as they also clip its samples.
    """
    return {
        "vx_max": speed,
        "vx_min": -min(speed, 0.35),
        "wz_max": turn_rate,
        "vx_std": 0.3 * math.sqrt(speed),
        "az_max": 7.0,
        "wz_std": 0.6,
        "gamma": 0.003,
        "temperature": 0.1,  # it settles on a new command sooner
        "prune_distance": sight,
        "visualize": False,
        "GoalAngleCritic": {"enabled": False},
        # With these it turns round near where it stands, and drives no leg in reverse.
        "PathAngleCritic": {"cost_weight": 6.0, "offset_from_furthest": 20},
        "PathFollowCritic": {"offset_from_furthest": 15},
    }


def _pure_pursuit(motion: Motion, sight: float) -> Parameters:
    """For a vehicle that turns on the spot. MPPI swings wide, and stalls in a hairpin."""
    return {
        "plugin": "nav2_regulated_pure_pursuit_controller::RegulatedPurePursuitController",
        "desired_linear_vel": motion.speed,
        "use_velocity_scaled_lookahead_dist": True,
        "lookahead_time": 1.0,
        "min_lookahead_dist": 0.8,
        "max_lookahead_dist": max(0.8, motion.speed),
        "rotate_to_heading_min_angle": 0.2,
        "rotate_to_heading_angular_vel": motion.turn_rate,
        "max_angular_accel": motion.turn_acceleration,
        "approach_velocity_scaling_dist": _approach(motion),
        "min_approach_linear_velocity": min(
            motion.speed, math.sqrt(2 * motion.deceleration * _ROLL)
        ),
        "regulated_linear_scaling_min_radius": motion.speed / motion.turn_rate,
        "use_cost_regulated_linear_velocity_scaling": False,
        "prune_distance": sight,
    }


def _approach(motion: Motion) -> float:
    """Pure pursuit slows in step with the metres that are left, so it brakes hardest at first."""
    return motion.speed**2 / motion.deceleration


def _costmap(robot: Robot, scan_layer: str, sight: float, masks: list[Mask]) -> Parameters:
    """A costmap has a namespace of its own below the robot's, so its topics are named in full."""
    radius = float(robot.footprint.radius)
    scan = {
        "topic": robot.topic("scan"),
        "obstacle_max_range": sight + radius,
        "raytrace_max_range": sight + radius + 0.5,
    }
    costmap: Parameters = {
        "robot_radius": radius,
        # Every cell that is not free is an obstacle, as in the plan. No map has the value 254.
        "lethal_cost_threshold": 1,
        "unknown_cost_value": 254,
        "inflation_layer": {"inflation_radius": radius + _INFLATION},
        scan_layer: {"scan": scan},
    }
    if robot.footprint.length:
        costmap["footprint"] = str(robot.footprint.corners(0.0, 0.0, 0.0).tolist())
    for mask in masks:
        costmap.setdefault("filters", []).append(f"{mask.name}_filter")
        costmap[f"{mask.name}_filter"] = {
            "enabled": True,  # from Kilted on, the bringup has a filter of this name, and it is off
            "plugin": f"nav2_costmap_2d::{mask.plugin}",
            "filter_info_topic": robot.topic(f"{mask.name}_info"),
        } | ({"speed_limit_topic": robot.topic("speed_limit")} if mask.name == "speed" else {})
    return costmap


def _mask_servers(robot: Robot, mask: Mask, file: Path) -> Parameters:
    topic = robot.topic(f"{mask.name}_mask")
    return {
        mask.grid_server: {"yaml_filename": str(file), "topic_name": topic},
        mask.info_server: {
            "type": mask.kind,
            "filter_info_topic": robot.topic(f"{mask.name}_info"),
            "mask_topic": topic,
            "base": float(mask.base),
            "multiplier": float(mask.multiplier),
        },
    }
