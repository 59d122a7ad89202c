"""Many boxes as one mesh, in binary STL."""

import struct
from collections.abc import Sequence

import numpy as np

from fleet_design.gazebo.rectangles import Rectangle
from fleet_design.model import Point

_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("unused", "<u2")])


def stl_of(rectangles: Sequence[Rectangle], height: float, origin: Point) -> bytes:
    """Boxes that stand on the ground. STL has few digits, so they are placed from `origin`."""
    normals, corners = _unit_cube()
    x, y, width, depth = np.array(rectangles).T
    centres = np.column_stack([x - origin[0], y - origin[1], np.full_like(x, height / 2)])
    sizes = np.column_stack([width, depth, np.full_like(x, height)])
    facets = np.zeros((len(rectangles), len(normals)), dtype=_FACET)
    facets["normal"] = normals
    facets["corners"] = centres[:, None, None] + sizes[:, None, None] * corners
    return struct.pack("<80sI", b"fleet_design", facets.size) + facets.tobytes()


def _unit_cube() -> tuple[np.ndarray, np.ndarray]:
    """The normals and corners of twelve triangles, each anticlockwise as seen from outside."""
    normals, triangles = [], []
    for normal in (*np.eye(3), *-np.eye(3)):
        across = np.roll(normal, 1)
        up = np.cross(normal, across)
        a, b, c, d = (normal + way for way in (across + up, up - across, -across - up, across - up))
        normals += [normal, normal]
        triangles += [(a, b, c), (a, c, d)]
    return np.array(normals), np.array(triangles) / 2
