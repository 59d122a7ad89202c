"""Seeded missions on floors that make robots meet: racks, a doorway and a dead end, or lanes."""

import math
from itertools import pairwise, product

import numpy as np
from scipy import ndimage

from fleet_design.model import Grid, Lane, Mission, RobotType, SiteGraph, Task

KINDS = ("rooms", "lanes", "plane", "air")

_CELL = 0.1  # metres
_HALL = 9.0  # metres between the left wall and the wall with the doorway


def random_mission(seed: int, kind: str, robots: int, tasks_each: int = 4) -> Mission:
    """Two sizes of robot, and tasks with windows of a minute. Every fourth is at one station."""
    rng = np.random.default_rng(seed)
    side = 10 + 2.5 * math.sqrt(robots)
    if kind == "rooms":
        site, places = _rooms(rng, _HALL + side, side)
    elif kind == "lanes":
        site, places = _lanes(rng, side)
    else:
        site, places = {}, rng.uniform(-side, side, (200, 2)) * (3 if kind == "air" else 1)
    count = robots * tasks_each
    # The first place is the most awkward: the far end of the dead end.
    chosen = rng.integers(len(places), size=count) * (np.arange(count) % 4 > 0)
    releases = rng.uniform(0, 30 * tasks_each, count)
    tasks = [
        Task(
            f"t{number}",
            tuple(places[place].tolist()),
            release=round(release),
            deadline=round(release) + 60,
            service_time=int(rng.integers(2, 12)),
            requirements={"lift"} if number % 5 == 0 else set(),
        )
        for number, (place, release) in enumerate(zip(chosen, releases, strict=True))
    ]
    common = {"cost": 1, "battery": 3600, "stop_time": 2}
    if kind == "air":
        common |= {"kind": "aerial", "altitude": 8, "climb_speed": 2}
    pace = 3 if kind == "air" else 1
    small = RobotType("small", speed=rng.choice([1.0, 1.5]) * pace, radius=0.25, **common)
    large = RobotType("large", speed=0.8 * pace, radius=0.45, capabilities={"lift"}, **common)
    depot = (_HALL / 2, side / 2) if kind == "rooms" else (0.0, 0.0)
    return Mission(depot=depot, budget=robots, robot_types=(small, large), tasks=tasks, **site)


def _rooms(rng: np.random.Generator, width: float, height: float) -> tuple[dict, np.ndarray]:
    """A hall, and through one doorway a store with racks and a dead end: each one robot wide."""
    blocked = np.ones((round(height / _CELL), round(width / _CELL)), bool)

    def paint(x: float, y: float, across: float, up: float, is_wall: bool = True) -> None:
        left, bottom, right, top = (round(value / _CELL) for value in (x, y, x + across, y + up))
        blocked[bottom:top, left:right] = is_wall

    paint(0.2, 0.2, width - 0.4, height - 0.4, is_wall=False)
    paint(_HALL, 0, 0.3, height)
    paint(_HALL, rng.uniform(1, height - 3), 0.3, rng.uniform(1.4, 1.6), is_wall=False)
    for _ in range(int(height / 2)):
        size = rng.permutation([rng.uniform(0.3, 1.0), rng.uniform(1, 5)])
        paint(rng.uniform(_HALL + 2, width - 2), rng.uniform(4, height - 1), *size)
    paint(width - 6, 1.6, 6, 0.2)
    rooms = ndimage.distance_transform_edt(~blocked) * _CELL
    regions = ndimage.label(rooms > 0.62)[0]
    is_reached = regions == regions[len(regions) // 2, round(_HALL / 2 / _CELL)]
    points = (np.argwhere(is_reached)[:, ::-1] + 0.5) * _CELL
    points = points[points[:, 0] > _HALL - 2]
    grid = Grid(100 * blocked.astype(np.int8), _CELL)
    return {"map": grid}, np.vstack([(width - 0.9, 0.9), points])


def _lanes(rng: np.random.Generator, side: float) -> tuple[dict, np.ndarray]:
    """A one-way ring, with streets across it that go one way or both, and a dead end."""
    last, block = 3, side / 2
    nodes = {f"{i}{j}": (i * block, j * block) for i, j in product(range(last + 1), repeat=2)}
    lanes = []
    for k, is_row in product(range(last + 1), (True, False)):
        street = [f"{i}{k}" if is_row else f"{k}{i}" for i in range(last + 1)]
        is_ring = k in (0, last)
        is_forward = (k == 0) == is_row if is_ring else rng.random() < 0.5
        lanes += pairwise(street if is_forward else street[::-1])
        if not is_ring and rng.random() < 0.5:
            lanes += pairwise(street[::-1] if is_forward else street)
    nodes["end"] = (last * block + 6, block)
    lanes += [(f"{last}1", "end"), ("end", f"{last}1")]
    ends = np.array([[nodes[start], nodes[end]] for start, end in lanes])
    points = ends[:, 0] + rng.random((len(ends), 1)) * (ends[:, 1] - ends[:, 0])
    graph = SiteGraph(nodes, tuple(Lane(*lane) for lane in lanes))
    return {"graph": graph}, np.vstack([nodes["end"], points])
