"""What the RViz markers of plans and of running missions share."""

from std_msgs.msg import ColorRGBA

from fleet_design.model import Mission


def dot_size(mission: Mission) -> float:
    """A hundredth of the mission's width, so that markers suit a room as well as a campus."""
    xs, ys = zip(mission.depot, *(task.position for task in mission.tasks), strict=True)
    return max(max(xs) - min(xs), max(ys) - min(ys), 10) / 100


def rgba(colour: str) -> ColorRGBA:
    red, green, blue = (level / 255 for level in bytes.fromhex(colour.removeprefix("#")))
    return ColorRGBA(r=red, g=green, b=blue, a=1.0)
