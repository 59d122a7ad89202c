"""What stands still: the ground, the map's obstacles and the markers."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from fleet_design.gazebo import sdf
from fleet_design.gazebo.markers import markers
from fleet_design.gazebo.robot import Robot
from fleet_design.model import Mission, Plan
from fleet_design.report.palette import FLOOR

_APRON = 40.0  # of ground beyond all that is on it: as far as a robot may be sent to park


def scenery(
    mission: Mission, plan: Plan, robots: Sequence[Robot], obstacles: list[Element]
) -> list[Element]:
    """Three static models. A hyphen keeps their names apart from any robot's."""
    parts = {
        "ground": _ground(mission, plan),
        "obstacles": obstacles,
        "markers": markers(mission, plan, robots),
    }
    return [
        sdf.named("model", f"site-{name}", sdf.named("link", name, *shapes), static="true")
        for name, shapes in parts.items()
    ]


def ground_extent(mission: Mission, plan: Plan) -> tuple[float, float, float, float]:
    """Left, right, bottom and top of ground enough for the map, the tasks and every path."""
    points = [mission.depot, *(each.position for each in mission.all_tasks + mission.chargers)]
    points += [task.pickup.position for task in mission.all_tasks if task.pickup]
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
