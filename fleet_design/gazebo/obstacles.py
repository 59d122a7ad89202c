"""The map's obstacles as a few shapes.

Gazebo's physics pays for every shape at every step, touched or not. So only the largest
rectangles become boxes, and the slivers along curved and ragged edges share one mesh.
"""

from collections.abc import Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from fleet_design.gazebo import sdf
from fleet_design.gazebo.mesh import stl_of
from fleet_design.gazebo.rectangles import merged_cells
from fleet_design.gazebo.robot import Robot
from fleet_design.model import Grid
from fleet_design.model.site import UNKNOWN
from fleet_design.report.palette import OBSTACLE, UNMAPPED

WALL_HEIGHT = 2.0  # metres; a map does not say
_KERB_HEIGHT = 0.15  # of unknown cells: below the lidars, as the map has no wall there
_HEADROOM = 0.5  # under a UAV that flies over obstacles
_MOST_BOXES = 100  # of walls, and again of kerbs


class Obstacles(NamedTuple):
    """Collisions and visuals, and the mesh files that they name."""

    shapes: list[Element]
    meshes: dict[str, bytes]


def obstacles_of(site: Grid | None, robots: Sequence[Robot]) -> Obstacles:
    obstacles = Obstacles([], {})
    if site is None:
        return obstacles
    unknown = site.cells == UNKNOWN
    for kind, cells, height, colour in (
        ("wall", site.as_obstacles() & ~unknown, _wall_height(robots), OBSTACLE),
        ("kerb", unknown, _KERB_HEIGHT, UNMAPPED),
    ):
        rectangles = sorted(merged_cells(site, cells), key=lambda each: -each.width * each.depth)
        solids = [
            (sdf.geometry("box", size=(width, depth, height)), sdf.pose(x, y, height / 2))
            for x, y, width, depth in rectangles[:_MOST_BOXES]
        ]
        if slivers := rectangles[_MOST_BOXES:]:
            obstacles.meshes[f"{kind}s.stl"] = stl_of(slivers, height, site.origin)
            solids.append((sdf.geometry("mesh", uri=f"{kind}s.stl"), sdf.pose(*site.origin)))
        for index, (shape, at) in enumerate(solids):
            obstacles.shapes.append(sdf.named("collision", f"{kind}_{index}", shape, pose=at))
            obstacles.shapes.append(sdf.visual(f"{kind}_{index}_visual", shape, colour, at))
    return obstacles


def _wall_height(robots: Sequence[Robot]) -> float:
    overflights = [
        robot.spot.altitude - _HEADROOM
        for robot in robots
        if robot.type.is_aerial and not robot.type.is_bound_by_site
    ]
    return min([WALL_HEIGHT, *overflights])
