"""A running mission as RViz markers."""

import math

from geometry_msgs.msg import Point, Pose, Quaternion, Vector3
from std_msgs.msg import Header
from visualization_msgs.msg import Marker, MarkerArray

from fleet_design.execution import MissionStatus
from fleet_design.execution.manager import FleetManager
from fleet_design.report import palette
from fleet_design.report.progress import STATE_COLOURS
from fleet_design.ros.conversions.fields import point_to_msg
from fleet_design.ros.conversions.markers import dot_size, rgba
from fleet_design.vehicle import vehicle_of


def mission_markers(manager: FleetManager, status: MissionStatus, header: Header) -> MarkerArray:
    """Namespaces `robots`, `labels`, `ways` and one for each state of a task."""
    markers = [Marker(header=header, action=Marker.DELETEALL)]
    unit, colours = dot_size(manager.mission), palette.type_colours(manager.mission)

    def add(namespace: str, shape: int, colour: str, scale: Vector3, **fields: object) -> None:
        look = {"type": shape, "color": rgba(colour), "scale": scale}
        markers.append(Marker(header=header, ns=namespace, id=len(markers), **look, **fields))

    for entry, robot in zip(status.robots, manager.robots.values(), strict=True):
        colour = palette.UNSERVED if entry.state == "failed" else colours[entry.type]
        x, y, z = map(float, entry.position)
        footprint = vehicle_of(robot.type).footprint
        size = max(2 * footprint.radius, 1.5 * unit)
        at, above = (Pose(position=Point(x=x, y=y, z=height)) for height in (z, z + 2 * size))
        if footprint.length:
            at.orientation = Quaternion(z=math.sin(entry.yaw / 2), w=math.cos(entry.yaw / 2))
            length, width = float(footprint.length), float(footprint.width)
            add("robots", Marker.CUBE, colour, Vector3(x=length, y=width, z=width / 2), pose=at)
        else:
            add("robots", Marker.SPHERE, colour, Vector3(x=size, y=size, z=size), pose=at)
        text = f"{entry.name}\n{entry.state}\n{entry.battery_left:.0f}s"
        add("labels", Marker.TEXT_VIEW_FACING, colour, Vector3(z=1.5 * unit), pose=above, text=text)
        way = [point_to_msg(at[:2], at[2]) for at in (robot.position, *robot.driver.route)]
        if len(way) > 1:
            add("ways", Marker.LINE_STRIP, colour, Vector3(x=unit / 4), points=way)

    tasks = manager.ledger.tasks
    for state, colour in ({"stranded": palette.UNSERVED} | STATE_COLOURS).items():
        entries = (each for each in status.tasks if each.state == state)
        places = dict.fromkeys(each.stranded_at or tasks[each.id].position for each in entries)
        if points := [*map(point_to_msg, places)]:
            add(state, Marker.SPHERE_LIST, colour, Vector3(x=unit, y=unit, z=unit), points=points)
    return MarkerArray(markers=markers)
