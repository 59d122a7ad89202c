"""What stands still: the ground, the map's obstacles and the markers."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from fleet_design.gazebo import sdf
from fleet_design.gazebo.obstacles import WALL_HEIGHT
from fleet_design.gazebo.robot import Robot
from fleet_design.model import Mission, Plan
from fleet_design.report.palette import FLOOR, UNMAPPED, UNSERVED

_APRON = 40.0  # of ground beyond all that is on it: as far as a robot may be sent to park
_MARKER_RADIUS = 0.25


def scenery(
    mission: Mission, plan: Plan, robots: Sequence[Robot], obstacles: list[Element]
) -> list[Element]:
    """Three static models. A hyphen keeps their names apart from any robot's."""
    parts = {
        "ground": _ground(mission, plan),
        "obstacles": obstacles,
        "markers": _markers(mission, plan, robots),
    }
    return [
        sdf.named("model", f"site-{name}", sdf.named("link", name, *shapes), static="true")
        for name, shapes in parts.items()
    ]


def ground_extent(mission: Mission, plan: Plan) -> tuple[float, float, float, float]:
    """Left, right, bottom and top of ground enough for the map, the tasks and every path."""
    points = [mission.depot, *(task.position for task in mission.tasks)]
    points += [waypoint.position for robot in plan.robots for waypoint in robot.waypoints]
    if mission.map is not None:
        left, right, bottom, top = mission.map.extent
        points += [(left, bottom), (right, top)]
    xs, ys = zip(*points, strict=True)
    return min(xs) - _APRON, max(xs) + _APRON, min(ys) - _APRON, max(ys) + _APRON


def _ground(mission: Mission, plan: Plan) -> list[Element]:
    left, right, bottom, top = ground_extent(mission, plan)
    slab = sdf.geometry("box", size=(right - left, top - bottom, 1.0))
    at = sdf.pose((left + right) / 2, (bottom + top) / 2, -0.5)
    return [sdf.collision("slab", slab, at), sdf.visual("slab_visual", slab, FLOOR, at)]


def _markers(mission: Mission, plan: Plan, robots: Sequence[Robot]) -> list[Element]:
    """For each task, a ball above all obstacles and lidars, and a disc on the ground below it.

    They have the colour of the type that serves the task, and nothing collides with them.
    """
    colours = {robot.name: robot.colour for robot in robots}
    served = {stop.task: colours[robot.name] for robot in plan.robots for stop in robot.stops}
    ball = sdf.geometry("sphere", radius=_MARKER_RADIUS)
    shapes = []
    for number, task in enumerate(mission.tasks, start=1):
        colour, (x, y) = served.get(task.id, UNSERVED), task.position
        above = sdf.pose(x, y, WALL_HEIGHT + 2 * _MARKER_RADIUS)
        shapes.append(sdf.visual(f"task_{number}", ball, colour, above))
        shapes.append(_disc(f"task_{number}_spot", x, y, _MARKER_RADIUS, colour))
    for robot in robots:
        for index, (x, y) in enumerate(dict.fromkeys([robot.berth.start, robot.berth.end])):
            shapes.append(_disc(f"berth-{robot.name}-{index}", x, y, 1.3 * robot.size, UNMAPPED))
    return shapes


def _disc(name: str, x: float, y: float, radius: float, colour: str) -> Element:
    disc = sdf.geometry("cylinder", radius=radius, length=0.004)
    return sdf.visual(name, disc, colour, sdf.pose(x, y))
