"""Noticing a robot that traffic holds up for good."""

import math

from fleet_design.traffic import polyline
from fleet_design.traffic.polyline import Point3
from fleet_design.traffic.road_user import RoadUser

PATIENCE = 30.0  # seconds
_MOST_MANOEUVRES = 20  # with no headway between them


def queue_ahead(robot: RoadUser) -> list[RoadUser]:
    """Whom it waits for, whom that one waits for, and so on. A ring ends where it closes."""
    queue: list[RoadUser] = []
    ahead = robot.waiting_for
    while ahead is not None and ahead not in queue:
        queue.append(ahead)
        ahead = ahead.waiting_for
    return queue


class Watchdog:
    """Watches one robot. It judges by what happens, so it catches what the rule misses."""

    def __init__(self, robot: RoadUser) -> None:
        self._robot = robot
        self._hopeful_at = -math.inf
        self._goal: Point3 | None = None
        self._least_left = math.inf
        self._manoeuvres = 0

    def verdict(self, now: float) -> str | None:
        """Why the robot is stuck; None if it is not."""
        robot = self._robot
        left = polyline.length(robot.route)
        if robot.route[-1] != self._goal or left < self._least_left - robot.radius:
            self._goal, self._least_left, self._manoeuvres = robot.route[-1], left, 0
        self._manoeuvres += robot.is_rerouted
        if self._manoeuvres > _MOST_MANOEUVRES:
            return f"{robot.name} has made way {_MOST_MANOEUVRES} times and come no nearer its stop"

        queue = queue_ahead(robot)
        if not queue or any(_will_move(each, now) for each in (robot, *queue)):
            self._hopeful_at = now
        if now - self._hopeful_at < PATIENCE:
            return None
        x, y, _ = robot.position
        return (
            f"{robot.name} has been blocked by {queue[0].name} at ({x:.1f}, {y:.1f}) "
            f"for {PATIENCE:g} s, with no way round"
        )


def _will_move(robot: RoadUser, now: float) -> bool:
    """It is moving, or it stands for a known time, as at a task."""
    return now - robot.still_since < 1.0 or (robot.is_standing and 0 < robot.mover.stays < math.inf)
