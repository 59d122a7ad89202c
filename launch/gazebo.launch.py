"""Plan a mission, build its Gazebo world with the fleet that was chosen, and run it."""

from pathlib import Path

import launch.logging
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
from launch_ros.actions import Node, SetParameter
from launch_ros.parameter_descriptions import ParameterValue

from fleet_design.examples import DEMO_MISSION
from fleet_design.gazebo.launching import Launch, prepare_launch
from fleet_design.gazebo.nav2_stack import NO_BONDS, Nav2Stack, prepare_nav2
from fleet_design.gazebo.programs import find_gazebo, what_to_install
from fleet_design.gazebo.robot import LOCALIZATIONS

ARGUMENTS = {
    "mission": (str(DEMO_MISSION), "The mission file."),
    "plan": ("", "A plan's file, to run in place of a new plan."),
    "time_margin": (
        "",
        "Plan as if travel took this share longer. The default suits `navigation`.",
    ),
    "navigation": ("builtin", "What drives the AGVs: our own follower, or a Nav2 stack each."),
    "localization": ("truth", "How Nav2 knows where it is: from Gazebo's true poses, or by AMCL."),
    "params_file": ("", "Parameters of the dispatcher, which override those of this launch file."),
    "headless": ("false", "Run without a window."),
    "real_time_factor": ("1", "The most simulated seconds per second."),
    "auto_execute": ("true", "Start at once, without a goal on /dispatcher/execute."),
    "exit_when_done": (LaunchConfiguration("headless"), "Shut down when the mission has ended."),
    "output": ("", "The folder for the world, the plan and the report; by default the log's."),
}
CHOICES = {"navigation": ["builtin", "nav2"], "localization": list(LOCALIZATIONS)}
UNTIL_IT_EXITS = {"output": "screen", "on_exit": Shutdown()}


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
    nav2, gazebo = given["navigation"] == "nav2", find_gazebo()
    if advice := what_to_install(gazebo, get_packages_with_prefixes(), nav2=nav2):
        raise RuntimeError(advice)
    own = [Path(given["params_file"]).expanduser()] if given["params_file"] else []
    if own and not own[0].is_file():  # launch would only warn, and run without it
        raise RuntimeError(f"params_file: {own[0]} is not a file")
    run = prepare_launch(
        gazebo,
        given["mission"],
        given["plan"],
        given["output"] or launch.logging.launch_config.log_dir,
        time_margin=given["time_margin"],
        real_time_factor=given["real_time_factor"],
        nav2=nav2,
        localization=given["localization"],
        headless=evaluate_condition_expression(context, [LaunchConfiguration("headless")]),
    )
    # Without a stated type, launch would read a value as YAML.
    bridge = {"config_file": ParameterValue(str(run.folder.bridge), value_type=str)}
    flags = {
        name: ParameterValue(LaunchConfiguration(name), value_type=bool)
        for name in ("auto_execute", "exit_when_done")
    }
    return [
        LogInfo(msg=run.summary),
        ExecuteProcess(cmd=run.gazebo_command, name="gazebo", **UNTIL_IT_EXITS),
        node("ros_gz_bridge", "parameter_bridge", bridge),
        *nav2_fleet(run),
        node("fleet_design", "gazebo_equipment", run.parameters_file),
        node("fleet_design", "dispatcher", run.parameters_file, flags, *own),
    ]


def node(package: str, executable: str, *parameters: object) -> Node:
    return Node(
        package=package, executable=executable, parameters=list(parameters), **UNTIL_IT_EXITS
    )


def nav2_fleet(run: Launch) -> list[Action]:
    if not run.nav2_robots:
        return []
    bringup = get_package_share_path("nav2_bringup")
    stacks = {robot.name: prepare_nav2(run.folder, robot, bringup) for robot in run.nav2_robots}
    managers = [manager for stack in stacks.values() for manager in stack.managers]
    starter = Node(
        package="fleet_design",
        executable="nav2_starter",
        parameters=[{"managers": managers, "use_sim_time": True}],
        output="screen",
        on_exit=lambda exited, _: Shutdown() if exited.returncode else None,
    )
    return [*(nav2_stack(*each) for each in stacks.items()), starter]


def nav2_stack(namespace: str, stack: Nav2Stack) -> Action:
    source = PythonLaunchDescriptionSource(str(stack.launch_file))
    bringup = IncludeLaunchDescription(source, launch_arguments=stack.arguments.items())
    servers = [
        Node(
            package=server.package,
            executable=server.executable,
            name=server.name,
            namespace=namespace,
            parameters=[{"use_sim_time": True} | server.parameters],
            arguments=list(server.arguments),
            output="screen",
        )
        for server in stack.servers
    ]
    shared = [SetParameter(name, value) for name, value in NO_BONDS.items()]
    # The group keeps one robot's arguments from becoming the next one's defaults.
    return GroupAction([*shared, bringup, *servers])
