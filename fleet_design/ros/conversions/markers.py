"""What the RViz markers of plans and of running missions share."""

from std_msgs.msg import ColorRGBA

from fleet_design.model import Mission


def dot_size(mission: Mission) -> float:
    """A hundredth of the mission's width, so that markers suit a room as well as a campus."""
    points = {mission.depot, *mission.places.values()}
    xs, ys = zip(*points.union(task.position for task in mission.all_tasks), strict=True)
    return max(max(xs) - min(xs), max(ys) - min(ys), 10) / 100


def rgba(colour: str) -> ColorRGBA:
    red, green, blue = (level / 255 for level in bytes.fromhex(colour.removeprefix("#")))
    return ColorRGBA(r=red, g=green, b=blue, a=1.0)
