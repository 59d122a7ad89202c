"""The colours that every picture of a plan shares."""

from itertools import cycle

from fleet_design.model import Mission

# The first six are from Okabe and Ito's set, which colour-blind readers can tell apart.
_TYPE_COLOURS = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00"),
    *("#6A3D9A", "#8C6D31", "#7F9A1E", "#37474F"),
)
INK = "#22282E"
FLOOR = "#FBFAF7"
OBSTACLE = "#8E979F"
UNMAPPED = "#DDE1E4"
UNSERVED = "#C62828"
CHARGER = "#0A7350"


def type_colours(mission: Mission) -> dict[str, str]:
    """By place in the catalogue, so that a type keeps its colour from plan to plan."""
    names = [robot_type.name for robot_type in mission.robot_types]
    return dict(zip(names, cycle(_TYPE_COLOURS)))
