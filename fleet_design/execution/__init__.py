"""Carrying out a plan: progress, path following, replanning and a simulated world. No ROS here."""

from fleet_design.execution.progress import MissionStatus, RobotStatus, TaskStatus
from fleet_design.execution.rehearsal import Rehearsal
from fleet_design.execution.world import Breakdown

__all__ = ["Breakdown", "MissionStatus", "Rehearsal", "RobotStatus", "TaskStatus"]
