"""Plan a mission, build its Gazebo world with the fleet that was chosen, and run it."""

from pathlib import Path

import launch.logging
import yaml
from ament_index_python.packages import get_package_share_path, get_packages_with_prefixes
from launch import Action, LaunchContext, LaunchDescription
from launch.actions import (
    DeclareLaunchArgument,
    ExecuteProcess,
    GroupAction,
    IncludeLaunchDescription,
    LogInfo,
    OpaqueFunction,
    Shutdown,
)
from launch.conditions import evaluate_condition_expression
from launch.launch_description_sources import PythonLaunchDescriptionSource
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from fleet_design import design, load_mission, load_plan, save_mission, save_plan
from fleet_design.examples import DEMO_MISSION
from fleet_design.gazebo.export import WorldFolder, with_room_for_bodies, write_world
from fleet_design.gazebo.nav2 import masks_of, overlaid
from fleet_design.gazebo.programs import find_gazebo, what_to_install
from fleet_design.gazebo.robot import Robot
from fleet_design.model import InputError

ARGUMENTS = {
    "mission": (str(DEMO_MISSION), "The mission file."),
    "plan": ("", "A plan's file, to run in place of a new plan."),
    "time_margin": ("0.25", "Plan as if travel took this share longer."),
    "navigation": ("builtin", "What drives the AGVs: our own follower, or a Nav2 stack each."),
    "headless": ("false", "Run without a window."),
    "real_time_factor": ("1", "The most simulated seconds per second."),
    "auto_execute": ("true", "Start at once, without a goal on /dispatcher/execute."),
    "exit_when_done": (LaunchConfiguration("headless"), "Shut down when the mission has ended."),
    "output": ("", "The folder for the world, the plan and the report; by default the log's."),
}
CHOICES = {"navigation": ["builtin", "nav2"]}
READY_TIMEOUT = 180.0  # seconds: Gazebo's first start and several Nav2 stacks are slow


def generate_launch_description() -> LaunchDescription:
    arguments = [
        DeclareLaunchArgument(
            name, default_value=default, description=description, choices=CHOICES.get(name)
        )
        for name, (default, description) in ARGUMENTS.items()
    ]
    return LaunchDescription([*arguments, OpaqueFunction(function=simulate)])


def simulate(context: LaunchContext) -> list[Action]:
    given = context.launch_configurations
    uses_nav2, gazebo = given["navigation"] == "nav2", find_gazebo()
    if advice := what_to_install(gazebo, get_packages_with_prefixes(), nav2=uses_nav2):
        raise RuntimeError(advice)
    headless = evaluate_condition_expression(context, [LaunchConfiguration("headless")])
    real_time_factor = number(context, "real_time_factor")

    mission = load_mission(Path(given["mission"]).expanduser())
    if given["plan"]:
        plan = load_plan(Path(given["plan"]).expanduser())
    else:
        mission = with_room_for_bodies(mission)
        plan = design(mission, time_margin=number(context, "time_margin"))
    folder = write_world(
        mission,
        plan,
        Path(given["output"] or launch.logging.launch_config.log_dir).expanduser(),
        fortress=gazebo.is_fortress,
        nav2=uses_nav2,
        real_time_factor=real_time_factor,
    )
    save_mission(mission, folder.path / "simulated-mission.yaml")
    save_plan(plan, folder.path / "simulated-plan.json")

    navigating = [robot for robot in folder.robots if robot.uses_nav2]
    command = gazebo.command_for(folder.world, headless=headless, has_lidars=bool(navigating))
    fleet = ", ".join(robot.name for robot in folder.robots) or "no robot"
    return [
        LogInfo(msg=f"{plan.served} of {len(mission.tasks)} tasks for {fleet}; see {folder.path}"),
        ExecuteProcess(cmd=command, name="gazebo", output="screen", on_exit=Shutdown()),
        Node(
            package="ros_gz_bridge",
            executable="parameter_bridge",
            parameters=[{"config_file": text(folder.bridge)}],
            output="screen",
            on_exit=Shutdown(),
        ),
        *(action for robot in navigating for action in nav2_stack(folder, robot)),
        dispatcher(folder, "nav2" if uses_nav2 else "velocity"),
    ]


def dispatcher(folder: WorldFolder, ground_driver: str) -> Node:
    parameters = {
        "use_sim_time": True,
        "mission": text(folder.path / "simulated-mission.yaml"),
        "plan": text(folder.path / "simulated-plan.json"),
        "report": text(folder.path / "report.json"),
        "journal": "",  # simulated robots start afresh with each launch
        "ground.driver": ground_driver,
        "ready_timeout": READY_TIMEOUT,
    }
    for name in ("auto_execute", "exit_when_done"):
        parameters[name] = ParameterValue(LaunchConfiguration(name), value_type=bool)
    return Node(
        package="fleet_design",
        executable="dispatcher",
        parameters=[parameters],
        output="screen",
        on_exit=Shutdown(),
    )


def nav2_stack(folder: WorldFolder, robot: Robot) -> list[Action]:
    """Nav2's own bringup in the robot's namespace, and the servers of its type's masks."""
    bringup = get_package_share_path("nav2_bringup")
    defaults = yaml.safe_load((bringup / "params" / "nav2_params.yaml").read_text())
    changes = yaml.safe_load(folder.nav2_changes(robot).read_text())
    params_file = folder.nav2_changes(robot).with_suffix(".full.yaml")
    params_file.write_text(yaml.safe_dump(overlaid(defaults, changes)))
    arguments = {
        "namespace": robot.name,
        "use_namespace": "true",
        "use_sim_time": "true",
        # In one process on few cores, Nav2's threads deadlock on Fast DDS's send buffers.
        "use_composition": "False",
        "map": str(folder.nav2_map),
        "params_file": str(params_file),
    }
    source = PythonLaunchDescriptionSource(str(bringup / "launch" / "bringup_launch.py"))
    # The group keeps one robot's arguments from becoming the next one's defaults.
    stack = GroupAction([IncludeLaunchDescription(source, launch_arguments=arguments.items())])

    def node(package: str, executable: str, name: str, parameters: dict[str, object]) -> Node:
        return Node(
            package=package,
            executable=executable,
            name=name,
            namespace=robot.name,
            parameters=[parameters | {"use_sim_time": True}],
            output="screen",
        )

    servers = {}
    for mask in masks_of(robot.type):
        servers |= {mask.grid_server: "map_server", mask.info_server: "costmap_filter_info_server"}
    nodes = [
        node("nav2_map_server", executable, name, changes[name]["ros__parameters"])
        for name, executable in servers.items()
    ]
    if servers:
        managed = {"autostart": True, "node_names": list(servers)}
        nodes.append(node("nav2_lifecycle_manager", "lifecycle_manager", "mask_manager", managed))
    return [stack, *nodes]


def number(context: LaunchContext, name: str) -> float:
    value = context.launch_configurations[name]
    try:
        return float(value)
    except ValueError:
        raise InputError.at(name, f"{value!r} is not a number") from None


def text(path: Path) -> ParameterValue:
    """Without a stated type, launch would read the path as YAML."""
    return ParameterValue(str(path), value_type=str)
