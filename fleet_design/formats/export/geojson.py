"""The tours for a GIS: a line for each robot, and a point for each stop and unserved task."""

import json
from itertools import groupby

from fleet_design.formats.export.events import events
from fleet_design.formats.geo import DECIMALS, to_degrees
from fleet_design.model import Mission, Plan, Point


def tours_as_geojson(mission: Mission, plan: Plan) -> bytes:
    """RFC 7946. A third coordinate would be above the ellipsoid, so the altitude is a property."""
    origin = mission.geo_origin
    assert origin is not None

    def position(point: Point) -> list[float]:
        return [round(angle, DECIMALS) for angle in reversed(to_degrees(origin, point))]

    features = []
    for robot in plan.robots:
        line = [position(point) for point, _ in groupby(each.position for each in robot.waypoints)]
        about = {
            "kind": "tour",
            "robot": robot.name,
            "type": robot.type,
            "start": robot.departure,
            "end": robot.waypoints[-1].time,
            "altitude": mission.robot_type(robot.type).cruise_height,
        }
        features.append(_feature("LineString", line if line[1:] else 2 * line, about))
    for event in events(mission, plan):
        about = {key: value for key, value in event._asdict().items() if value is not None}
        features.append(_feature("Point", position((event.x, event.y)), about))
    lines = ",\n".join(features)
    return f'{{"type": "FeatureCollection", "features": [\n{lines}\n]}}\n'.encode()


def _feature(shape: str, coordinates: object, properties: object) -> str:
    geometry = {"type": shape, "coordinates": coordinates}
    return json.dumps({"type": "Feature", "geometry": geometry, "properties": properties})
