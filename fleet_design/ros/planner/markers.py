"""A plan as RViz markers, in the colours of its picture."""

from geometry_msgs.msg import Point, Pose, Vector3
from std_msgs.msg import Header
from visualization_msgs.msg import Marker, MarkerArray

from fleet_design.model import Mission, Plan
from fleet_design.report import palette
from fleet_design.ros.conversions.fields import point_to_msg
from fleet_design.ros.conversions.markers import dot_size, rgba


def plan_markers(mission: Mission, plan: Plan, header: Header) -> MarkerArray:
    """Namespaces `tours`, `stops`, `names`, `depots`, `chargers` and `unserved`, replacing all."""
    markers = [Marker(header=header, action=Marker.DELETEALL)]
    unit = dot_size(mission)

    def add(namespace: str, shape: int, colour: str, size: float, **fields: object) -> None:
        side = size * unit
        scale = {
            Marker.LINE_STRIP: Vector3(x=side),
            Marker.TEXT_VIEW_FACING: Vector3(z=side),
        }.get(shape, Vector3(x=side, y=side, z=side))
        look = {"type": shape, "color": rgba(colour), "scale": scale}
        markers.append(Marker(header=header, ns=namespace, id=len(markers), **look, **fields))

    colours = palette.type_colours(mission)
    for robot in plan.robots:
        colour = colours[robot.type]
        path = [point_to_msg(at.position, at.z) for at in robot.waypoints]
        halts = (at for at in robot.waypoints if at.task or at.stop is not None)
        stops = [point_to_msg(*at) for at in dict.fromkeys((at.position, at.z) for at in halts)]
        middle = stops[len(stops) // 2]
        label = Pose(position=Point(x=middle.x, y=middle.y, z=middle.z + 2 * unit))
        add("tours", Marker.LINE_STRIP, colour, 0.25, points=path)
        add("stops", Marker.SPHERE_LIST, colour, 1, points=stops)
        add("names", Marker.TEXT_VIEW_FACING, colour, 2, pose=label, text=robot.name)

    depots = {
        end(each) for each in mission.robot_types for end in (mission.start_of, mission.end_of)
    }
    add("depots", Marker.CUBE_LIST, palette.INK, 1.5, points=[*map(point_to_msg, sorted(depots))])
    used = [each for each in mission.chargers if plan.chargers.get(each.id)]
    if points := [point_to_msg(charger.position) for charger in used]:
        add("chargers", Marker.SPHERE_LIST, palette.INK, 1.5, points=points)
    left_out = {each.task for each in plan.unserved}
    if places := dict.fromkeys(task.position for task in mission.all_tasks if task.id in left_out):
        add("unserved", Marker.CUBE_LIST, palette.UNSERVED, 1, points=[*map(point_to_msg, places)])
    return MarkerArray(markers=markers)
