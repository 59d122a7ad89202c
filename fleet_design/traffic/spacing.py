"""How large robots are and how far apart they keep, in metres."""

from fleet_design.model import RobotType

SMALLEST_RADIUS = 0.15
STEP = 0.53  # the most between two samples of a route: just over the lattice's diagonal

# Round each body, for swinging wide at a corner (0.05) and for what lies between two samples.
_GROUND_MARGIN = 0.125
_AIR_MARGIN = 0.4  # an aircraft holds its place less well

WALL_GAP = 0.12  # kept from obstacles, where there is room
TIGHT = 0.08  # with less room than this, a robot creeps
CREEP = 0.4  # m/s
LEAST_ROOM = 0.015  # with less, it does not try


def body_radius(robot_type: RobotType) -> float:
    """A catalogue may call a robot a point, but its body has a size."""
    return max(robot_type.radius, SMALLEST_RADIUS)


def reach(robot_type: RobotType) -> float:
    """The radius of the ball that a robot has to itself."""
    return body_radius(robot_type) + (_AIR_MARGIN if robot_type.is_aerial else _GROUND_MARGIN)
