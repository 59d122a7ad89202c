"""How large robots are and how far apart they keep, in metres."""

from fleet_design.model import RobotType

SMALLEST_RADIUS = 0.15
GAP = 0.4  # left between two bodies by a robot that stops or goes round
LEAST_GAP = 0.2  # less than this is a conflict; the rest of GAP absorbs errors of tracking
WALL_GAP = 0.1  # kept from obstacles off the planned path, where there is room


def body_radius(robot_type: RobotType) -> float:
    """A catalogue may call a robot a point, but its body has a size."""
    return max(robot_type.radius, SMALLEST_RADIUS)
