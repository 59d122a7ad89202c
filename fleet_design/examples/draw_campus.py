"""Draws campus.png and no_fly.png: `python -m fleet_design.examples.draw_campus`.

Coordinates are metres in the map frame, with the depot's plaza at (0, 0).
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw
from scipy.ndimage import distance_transform_edt

from fleet_design.model import Point

Box = tuple[float, float, float, float]  # left, bottom, right, top

WIDTH, HEIGHT = 160, 120
PAVED, LAWN, SOLID = 254, 205, 0  # Nav2 reads these greys as free, unknown and occupied

BUILDINGS: dict[str, list[Box]] = {
    "library": [(-20, 40, 20, 53), (-8, 35, 8, 40)],
    "science": [(-72, 45, -40, 53), (-72, 27, -64, 45), (-48, 27, -40, 45)],
    "engineering": [(-72, 8, -44, 17)],
    "workshop": [(-72, -18, -59, -8)],
    "canteen": [(-54, -18, -42, -8)],
    "clinic": [(44, 8, 72, 16), (64, 16, 72, 25)],
    "north hall": [(38, 45, 54, 53)],
    "east hall": [(59, 45, 72, 53), (65, 35, 72, 45)],
    "gym": [(-22, -53, -7, -38)],
    "stores": [(7, -53, 24, -45), (16, -45, 24, -38)],
}
SQUARES: list[Box] = [
    (-64, 24, -48, 45),  # the science courtyard
    (-76, -56, -38, -27),  # the car park
    (36, 30, 62, 42),  # between the halls
    (4, -45, 16, -34),  # the loading yard
]
PATHS: list[tuple[float, list[Point]]] = [  # width, corners
    (7, [(-78, 0), (78, 0)]),
    (7, [(0, -58), (0, 33)]),
    (5, [(-33, -56), (-33, 56)]),
    (5, [(31, -56), (31, 56)]),
    (4, [(-76, 22), (-33, 22)]),
    (4, [(-76, -24), (-33, -24)]),
    (4, [(31, 30), (76, 30)]),
    (5, [(-33, 30), (31, 30)]),
    (5, [(-33, -31), (31, -31)]),
    (4, [(-33, -31), (0, 0), (31, 30)]),
    (4, [(-33, 30), (0, 0), (31, -31)]),
    (4, [(-40, -42), (-33, -42)]),
    (4, [(56, 0), (56, -12)]),
]
POND = (56, -32)
TREES: list[tuple[float, float]] = [(x, y) for x in (-26, -20, 18, 24) for y in (-6.5, 6.5)]
TREES += [(x, y) for x in (-6.5, 6.5) for y in (-24, -18, 18, 24)]
TREES += [(-56, 35), (44, 36), (54, 36), (38, -8), (74, -8), (38, -54), (74, -54)]
TREES += [(x, 23) for x in (39, 46, 53)]
PARKED_CARS = [(x, -54) for x in (-73, -69, -61, -57, -53, -45)]
PARKED_CARS += [(x, -41) for x in (-69, -65, -61, -53, -49)]


class Canvas:
    """An image of the campus to draw on in metres."""

    def __init__(self, resolution: float, background: int) -> None:
        self._resolution = resolution
        size = round(WIDTH / resolution), round(HEIGHT / resolution)
        self.image = Image.new("L", size, background)
        self._pen = ImageDraw.Draw(self.image)

    def polygon(self, corners: Sequence[Point], grey: int) -> None:
        scale = 1 / self._resolution
        pixels = [((x + WIDTH / 2) * scale, (HEIGHT / 2 - y) * scale) for x, y in corners]
        self._pen.polygon(pixels, fill=grey)

    def box(self, box: Box, grey: int, margin: float = 0) -> None:
        left, bottom = box[0] - margin, box[1] - margin
        right, top = box[2] + margin, box[3] + margin
        self.polygon([(left, bottom), (right, bottom), (right, top), (left, top)], grey)

    def disc(self, centre: Point, radius: float, grey: int, wobble: float = 0) -> None:
        corners = []
        for angle in map(math.radians, range(0, 360, 3)):
            reach = radius + wobble * math.sin(3 * angle)
            x, y = reach * math.cos(angle), reach * math.sin(angle)
            corners.append((centre[0] + x, centre[1] + y))
        self.polygon(corners, grey)

    def path(self, corners: Sequence[Point], width: float) -> None:
        for (ax, ay), (bx, by) in pairwise(corners):
            scale = width / 2 / math.hypot(bx - ax, by - ay)
            x, y = (ay - by) * scale, (bx - ax) * scale
            sides = [(ax + x, ay + y), (bx + x, by + y), (bx - x, by - y), (ax - x, ay - y)]
            self.polygon(sides, PAVED)

    def round_lawns(self, radius: float) -> None:
        """Pave the corners and the strips of lawn that a disc of this radius does not fit in."""
        cells = radius / self._resolution
        inner = distance_transform_edt(np.asarray(self.image) == LAWN) > cells
        self.image.paste(PAVED, mask=Image.fromarray(distance_transform_edt(~inner) > cells))


def campus() -> Image.Image:
    """Lawns and the pond are left unknown, which keeps ground robots on the paving."""
    canvas = Canvas(0.2, LAWN)
    wings = [wing for building in BUILDINGS.values() for wing in building]
    canvas.disc((0, 0), 14, PAVED)
    canvas.disc(POND, 21, PAVED, wobble=1.5)
    canvas.path([(31, -31), (40, -31)], 4)
    canvas.disc(POND, 16.5, LAWN, wobble=1.5)
    canvas.path([(42, -44), (68, -20)], 2.4)  # the footbridge
    for width, corners in PATHS:
        canvas.path(corners, width)
    for square in SQUARES:
        canvas.box(square, PAVED)
    for wing in wings:
        canvas.box(wing, PAVED, margin=3)
    canvas.round_lawns(1.5)
    for wing in wings:
        canvas.box(wing, SOLID)
    for tree in TREES:
        canvas.disc(tree, 1.4, SOLID)
    for x, y in PARKED_CARS:
        canvas.box((x - 1, y, x + 1, y + 4.6), SOLID)
    return canvas.image


def no_fly_zone() -> Image.Image:
    """The approach to the clinic's helipad."""
    canvas = Canvas(0.4, PAVED)
    canvas.disc((58, 12), 18, SOLID)
    return canvas.image


if __name__ == "__main__":
    campus().save(Path(__file__).with_name("campus.png"), optimize=True)
    no_fly_zone().save(Path(__file__).with_name("no_fly.png"), optimize=True)
