"""The planner and the dispatcher, for robots that already run Nav2 or MAVROS."""

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument
from launch.conditions import IfCondition
from launch.substitutions import LaunchConfiguration, PathJoinSubstitution
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue
from launch_ros.substitutions import FindPackageShare

CONFIG = PathJoinSubstitution([FindPackageShare("fleet_design"), "config"])
ARGUMENTS = {
    "mission": ("", "A mission file. By default, the planner waits for tasks and a catalogue."),
    "plan": ("", "A plan file of that mission. By default, a new plan is made."),
    "time_margin": ("1.0", "Plan as if travel took this share longer. Stock MPPI needs it."),
    "auto_execute": ("false", "Start at once, without a goal on /dispatcher/execute."),
    "use_sim_time": ("false", "Take the time from /clock."),
    "rviz": ("false", "Show the mission in RViz."),
    "params_file": (
        PathJoinSubstitution([CONFIG, "nav2.yaml"]),
        "Each robot's driver and namespace, and other parameters of both nodes.",
    ),
}


def argument(name: str, value_type: type) -> dict[str, ParameterValue]:
    return {name: ParameterValue(LaunchConfiguration(name), value_type=value_type)}


def generate_launch_description() -> LaunchDescription:
    clock = argument("use_sim_time", bool)
    shared = [LaunchConfiguration("params_file"), clock]
    return LaunchDescription(
        [
            *(
                DeclareLaunchArgument(name, default_value=default, description=description)
                for name, (default, description) in ARGUMENTS.items()
            ),
            Node(
                package="fleet_design",
                executable="fleet_design",
                parameters=[
                    *shared,
                    argument("mission", str),
                    argument("plan", str),
                    argument("time_margin", float),
                ],
                output="screen",
            ),
            Node(
                package="fleet_design",
                executable="dispatcher",
                parameters=[*shared, argument("auto_execute", bool)],
                output="screen",
            ),
            Node(
                package="rviz2",
                executable="rviz2",
                arguments=["-d", PathJoinSubstitution([CONFIG, "mission.rviz"])],
                parameters=[clock],
                condition=IfCondition(LaunchConfiguration("rviz")),
            ),
        ]
    )
