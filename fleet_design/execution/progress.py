"""Planned against actual, for each task and robot. Times count from the start of the mission."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

from fleet_design.drivers.kinematics import Position
from fleet_design.model import Point

TaskState = Literal["pending", "under_way", "served", "late", "failed", "withdrawn", "stranded"]
RobotState = Literal[
    "parked", "driving", "waiting", "serving", "returning", "failed", "loading", "charging"
]
MissionState = Literal["idle", "starting", "running", "paused", "finished", "cancelled"]


@dataclass(frozen=True, kw_only=True)
class TaskStatus:
    """What has become of a task. One that is `late` was served, but begun after its deadline."""

    id: str
    state: TaskState = "pending"
    robot: str = ""
    planned_robot: str = ""
    planned_start: float | None = None
    actual_start: float | None = None
    deadline: float | None = None
    detail: str = ""
    planned_pickup: float | None = None
    actual_pickup: float | None = None
    stranded_at: Point | None = None  # where its load is, on a robot that cannot deliver it

    @property
    def is_open(self) -> bool:
        """Whether it still wants serving. A failed task does: a later plan may find a way."""
        return self.state in ("pending", "under_way", "failed", "stranded")


@dataclass(frozen=True, kw_only=True)
class RobotStatus:
    """What a robot is doing."""

    name: str
    type: str
    state: RobotState
    task: str
    position: Position
    battery_left: float
    distance: float
    planned_end: float
    actual_end: float | None
    detail: str
    loads: tuple[str, ...] = ()  # the tasks whose loads are on board
    waited: float = 0.0  # seconds for which traffic has held it up
    yaw: float = 0.0  # the last known


@dataclass(frozen=True, kw_only=True)
class MissionStatus:
    """A mission at one moment. The last one is its report."""

    state: MissionState
    elapsed: float = 0.0
    replans: int = 0
    robots: tuple[RobotStatus, ...] = ()
    tasks: tuple[TaskStatus, ...] = ()

    @property
    def success(self) -> bool:
        """Whether it ran to its end, and served on time every task that was not withdrawn."""
        states = {task.state for task in self.tasks}
        return self.state == "finished" and states <= {"served", "withdrawn"}

    @property
    def summary(self) -> str:
        counts = Counter(task.state for task in self.tasks)
        wanted = len(self.tasks) - counts["withdrawn"]
        parts = [f"{counts['served']} of {wanted} tasks served on time"]
        parts += [
            f"{count} {state}"
            for state, count in sorted(counts.items())
            if state in ("late", "failed", "stranded", "withdrawn")
        ]
        if lost := [robot.name for robot in self.robots if robot.state == "failed"]:
            parts.append(f"lost {' and '.join(lost)}")
        return ", ".join(parts)
