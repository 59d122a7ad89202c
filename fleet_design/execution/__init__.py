"""The fleet manager: progress, work at stops, replanning and the journal. No ROS here."""

from fleet_design.execution.progress import MissionStatus, RobotStatus, TaskStatus

__all__ = ["MissionStatus", "RobotStatus", "TaskStatus"]
