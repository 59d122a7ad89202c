"""The planner, the dispatcher and the built-in simulator."""

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, Shutdown
from launch.conditions import IfCondition
from launch.substitutions import LaunchConfiguration, PathJoinSubstitution
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue
from launch_ros.substitutions import FindPackageShare

from fleet_design.examples import DEMO_MISSION

CONFIG = PathJoinSubstitution([FindPackageShare("fleet_design"), "config"])
ARGUMENTS = {
    "mission": (str(DEMO_MISSION), "The mission file."),
    "plan": ("", "A plan file of that mission. By default, a new plan is made."),
    "time_margin": ("0.25", "Plan as if travel took this share longer."),
    "real_time_factor": ("5", "Simulated seconds per second; 0 for no limit."),
    "auto_execute": ("false", "Start at once, without a goal on /dispatcher/execute."),
    "exit_when_done": ("false", "Shut down when the mission has ended."),
    "report": ("default", "The JSON file for planned against actual."),
    "rviz": ("false", "Show the mission in RViz."),
    "params_file": (
        PathJoinSubstitution([CONFIG, "dispatcher.yaml"]),
        "Parameters of any of the three nodes. The arguments above override it.",
    ),
}


def node(executable: str, fixed: dict[str, object], **arguments: type) -> Node:
    values = {
        name: ParameterValue(LaunchConfiguration(name), value_type=value_type)
        for name, value_type in arguments.items()
    }
    return Node(
        package="fleet_design",
        executable=executable,
        parameters=[LaunchConfiguration("params_file"), fixed | values],
        output="screen",
        on_exit=Shutdown(),
    )


def generate_launch_description() -> LaunchDescription:
    # Simulated robots start afresh with each launch, so there is nothing for a journal to keep.
    simulated = {"use_sim_time": True, "journal": ""}
    return LaunchDescription(
        [
            *(
                DeclareLaunchArgument(name, default_value=default, description=description)
                for name, (default, description) in ARGUMENTS.items()
            ),
            node("fleet_design", {}, mission=str, plan=str, time_margin=float),
            node("simulator", {}, real_time_factor=float),
            node("dispatcher", simulated, auto_execute=bool, exit_when_done=bool, report=str),
            Node(
                package="rviz2",
                executable="rviz2",
                arguments=["-d", PathJoinSubstitution([CONFIG, "mission.rviz"])],
                parameters=[{"use_sim_time": True}],
                condition=IfCondition(LaunchConfiguration("rviz")),
            ),
        ]
    )
