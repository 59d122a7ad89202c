"""Builders of small missions, with defaults that leave only what a test is about to be said."""

import numpy as np

from fleet_design.model import Grid, Mission, RobotType, Task


def robot_type(name="rover", **fields):
    return RobotType(name, **{"cost": 10, "speed": 1, "battery": 100} | fields)


def mission(tasks=(), robot_types=None, **fields):
    """Tasks may be given as bare positions, and are then named t1, t2 and so on."""
    return Mission(
        tasks=[
            task if isinstance(task, Task) else Task(f"t{number}", task)
            for number, task in enumerate(tasks, 1)
        ],
        robot_types=[robot_type()] if robot_types is None else robot_types,
        **{"depot": (0, 0), "budget": 10} | fields,
    )


def grid(drawing, resolution=1.0, origin=(0.0, 0.0)):
    """A grid drawn as it looks, top row first: '.' is free, '#' occupied and '?' unknown."""
    values = {".": 0, "#": 100, "?": -1}
    cells = [[values[cell] for cell in row] for row in reversed(drawing.split())]
    return Grid(np.array(cells, dtype=np.int8), resolution, origin)
