"""Tasks, stations, chargers and parking places, as shapes that nothing collides with.

Each has a pad on the ground, and all but a parking place a sign above every obstacle and lidar.
"""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from fleet_design.gazebo import sdf
from fleet_design.gazebo.obstacles import WALL_HEIGHT
from fleet_design.gazebo.robot import Robot
from fleet_design.model import Mission, Plan, Point
from fleet_design.report.palette import INK, UNMAPPED, UNSERVED

_SIGN = 0.25  # metres from its centre to its edge
_PAD = 1.2  # metres along a side: a pallet's length
_CHARGER = "#F0E442"  # Okabe and Ito's yellow, which no robot type has


def markers(mission: Mission, plan: Plan, robots: Sequence[Robot]) -> list[Element]:
    """They are numbered, as SDF cannot hold every name that a mission can."""
    shapes = _visits(mission, plan, robots)
    ends = [(task.pickup.position, task.position) for task in mission.all_tasks if task.pickup]
    for number, station in enumerate(dict.fromkeys(end for pair in ends for end in pair), start=1):
        shapes += _square(f"station_{number}", station, INK)
    for number, charger in enumerate(mission.chargers, start=1):
        shapes += _square(f"charger_{number}", charger.position, _CHARGER)
    for robot in robots:
        for index, place in enumerate(dict.fromkeys([robot.spot.start, robot.spot.end])):
            shapes.append(_disc(f"spot-{robot.name}-{index}", place, 1.2 * robot.size, UNMAPPED))
    return shapes


def _visits(mission: Mission, plan: Plan, robots: Sequence[Robot]) -> list[Element]:
    """A ball in the colour of the type that serves the task."""
    colours = {robot.name: robot.colour for robot in robots}
    served = {task: colours[robot.name] for robot in plan.robots for task in robot.tasks}
    ball = sdf.geometry("sphere", radius=_SIGN)
    shapes = []
    for number, task in enumerate(mission.tasks, start=1):
        if task.pickup is None:
            colour = served.get(task.id, UNSERVED)
            shapes.append(sdf.visual(f"task_{number}", ball, colour, _above(task.position)))
            shapes.append(_disc(f"task_{number}_spot", task.position, _SIGN, colour))
    return shapes


def _square(name: str, place: Point, colour: str) -> list[Element]:
    pad = sdf.geometry("box", size=(_PAD, _PAD, 0.002))
    sign = sdf.geometry("box", size=[2 * _SIGN] * 3)
    return [
        sdf.visual(name, pad, colour, sdf.pose(*place)),
        sdf.visual(f"{name}_sign", sign, colour, _above(place)),
    ]


def _disc(name: str, place: Point, radius: float, colour: str) -> Element:
    disc = sdf.geometry("cylinder", radius=radius, length=0.004)
    return sdf.visual(name, disc, colour, sdf.pose(*place))


def _above(place: Point) -> Sequence[float]:
    return sdf.pose(*place, WALL_HEIGHT + 2 * _SIGN)
