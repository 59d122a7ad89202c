"""The fleet manager: tasks, robots' states, dispatch policies and the journal. No ROS here."""

from fleet_design.execution.progress import MissionStatus, RobotStatus, TaskStatus

__all__ = ["MissionStatus", "RobotStatus", "TaskStatus"]
