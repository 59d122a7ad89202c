"""A mission and its plan as a Gazebo world, with what ROS needs to drive the robots in it."""

from fleet_design.gazebo.export import WorldFolder, write_world

__all__ = ["WorldFolder", "write_world"]
