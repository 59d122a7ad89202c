"""The planner alone."""

from launch import LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction
from launch.substitutions import LaunchConfiguration, PathJoinSubstitution
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue
from launch_ros.substitutions import FindPackageShare

# Each of these, where it is given, overrides the parameter file.
OVERRIDES = {
    "mission": (str, "A mission file to plan at start-up."),
    "plan": (str, "A plan file of that mission, to publish in place of a new plan."),
    "map": (str, "A Nav2 map's YAML file. By default, the mission's site or the `map` topic."),
    "time_limit": (float, "Seconds of search. By default, suited to the mission's size."),
    "time_margin": (float, "Plan as if travel took this share longer: 0.2 is 20%."),
    "use_sim_time": (bool, "Stamp messages with /clock."),
}


def planner(context: LaunchContext) -> list[Node]:
    overrides = {
        name: ParameterValue(LaunchConfiguration(name), value_type=value_type)
        for name, (value_type, _) in OVERRIDES.items()
        if LaunchConfiguration(name).perform(context)
    }
    return [
        Node(
            package="fleet_design",
            executable="fleet_design",
            namespace=LaunchConfiguration("namespace"),
            parameters=[LaunchConfiguration("params_file"), overrides],
            output="screen",
        )
    ]


def generate_launch_description() -> LaunchDescription:
    defaults = PathJoinSubstitution([FindPackageShare("fleet_design"), "config", "planner.yaml"])
    return LaunchDescription(
        [
            DeclareLaunchArgument(
                "params_file", default_value=defaults, description="The planner's parameters."
            ),
            DeclareLaunchArgument(
                "namespace", default_value="", description="The planner's namespace."
            ),
            *(
                DeclareLaunchArgument(name, default_value="", description=description)
                for name, (_, description) in OVERRIDES.items()
            ),
            OpaqueFunction(function=planner),
        ]
    )
