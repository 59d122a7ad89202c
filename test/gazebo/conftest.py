from xml.etree import ElementTree

import pytest

from fleet_design import design
from fleet_design.gazebo import write_world
from fleet_design.model import SpeedMask, Task
from support import grid, mission, robot_type

YARD = """
    ................
    .##.........??..
    .##.............
    ................
    ................
    ................
    ..........#.....
    ................
"""
ZONE = grid("#. ..", origin=(6, 1))


@pytest.fixture(scope="session")
def yard():
    """A mission, and its plan with two AGVs of different sizes and two UAVs."""
    slow = SpeedMask(ZONE, base=2, multiplier=-0.01, percent=False)
    types = [
        robot_type("cart <&>", capabilities="a", radius=0.2, speed=2),
        robot_type("tug", capabilities="b", radius=0.6, keepout=ZONE, speed_mask=slow),
        robot_type("drone", kind="aerial", radius=0.4, speed=3, climb_speed=1, capabilities="c"),
        robot_type("mini", kind="aerial", capabilities="d"),
    ]
    places = {"a": (3, 1), "b": (-3, -2), "c": (-5, 2), "d": (1, -3)}
    tasks = [Task(f"<{need}> & ::", at, requirements=need) for need, at in places.items()]
    site = grid(YARD, origin=(-8, -4))
    given = mission([*tasks, Task("never", (0, 3), requirements="z")], types, map=site, budget=40)
    return given, design(given, iterations=20, threads=1)


@pytest.fixture
def write(tmp_path):
    """Writes a world, and gives its folder and its <world> element."""

    def write(given, plan, **options):
        folder = write_world(given, plan, tmp_path / "a world", **options)
        return folder, ElementTree.parse(folder.world).find("world")

    return write
