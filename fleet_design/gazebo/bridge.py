"""The topics that `ros_gz_bridge` carries, in the form of its `config_file`."""

from collections.abc import Sequence

from fleet_design.gazebo.robot import Robot
from fleet_design.gazebo.sdf import Release

_TYPES = {  # in ROS and in Gazebo, by the last part of a topic's name
    "clock": ("rosgraph_msgs/msg/Clock", "Clock"),
    "cmd_vel": ("geometry_msgs/msg/Twist", "Twist"),
    "odom": ("nav_msgs/msg/Odometry", "Odometry"),
    "scan": ("sensor_msgs/msg/LaserScan", "LaserScan"),
    "tf": ("tf2_msgs/msg/TFMessage", "Pose_V"),
    "wheel_odom": ("nav_msgs/msg/Odometry", "Odometry"),
}


def bridged_topics(robots: Sequence[Robot], release: Release) -> list[dict[str, str]]:
    topics = ["/clock"]
    for robot in robots:
        for_nav2 = ("scan", "tf", "wheel_odom") if robot.uses_nav2 else ()
        topics += map(robot.topic, ("cmd_vel", "odom", *for_nav2))
    return [_entry(topic, release) for topic in topics]


def _entry(topic: str, release: Release) -> dict[str, str]:
    kind = topic.rpartition("/")[2]
    ros_type, gazebo_type = _TYPES[kind]
    return {
        "ros_topic_name": topic,
        "gz_topic_name": topic,
        "ros_type_name": ros_type,
        "gz_type_name": f"{release.message_prefix}.{gazebo_type}",
        "direction": "ROS_TO_GZ" if kind == "cmd_vel" else "GZ_TO_ROS",
    }
