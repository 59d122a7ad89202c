"""The thresholds of the fleet manager."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Settings:
    """In metres and seconds. Each is a parameter of the dispatcher, by the same name."""

    arrival_tolerance: float = 0.5  # how near a robot must be to a stop to count as there
    pose_timeout: float = 1.0  # without a new pose for this long, a robot is stopped
    lost_timeout: float = 5.0  # and after this long, given up
    stall_timeout: float = 30.0  # likewise when it is told to move, and does not
    replan_time_limit: float = 0.3  # of search, for each new plan
    action_timeout: float = 60.0  # that an action, or docking, may take beyond its planned time
    action_retries: int = 2  # of a failed action, before its task is taken from the robot
    comeback_timeout: float = 60.0  # that a mission waits for a silent or stalled robot's return
    replanning: bool = True  # without it, what a robot cannot do is reported and left undone
