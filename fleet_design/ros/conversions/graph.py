"""Lane graphs, which a message names by their files."""

from dataclasses import astuple
from pathlib import Path
from typing import Any

from fleet_design import msg
from fleet_design.formats.layouts import load_layout
from fleet_design.model import GeoOrigin, InputError, Mission, SiteGraph
from fleet_design.ros.conversions.fields import count_or_none, optional


def lane_users(mission: Mission) -> frozenset[str]:
    """The types that keep to the lanes. Which lanes a LIF file closes depends on their names."""
    return frozenset(each.name for each in mission.robot_types if each.is_bound_by_site)


def graph_for(graph: SiteGraph, users: frozenset[str]) -> SiteGraph:
    """The graph read again for these types, if its file is still there."""
    if graph.source is None or not graph.source.exists():
        return graph
    choice: dict[str, Any] = {key: getattr(graph, key) for key in ("level", "index", "geo_origin")}
    return load_layout(graph.source, robot_types=users, **choice).graph


def graph_to_fields(graph: SiteGraph) -> dict[str, Any]:
    if graph.source is None:
        raise ValueError("a graph goes into a message as its file's path, and this one has no file")
    return {
        "graph": str(graph.source.absolute()),
        "graph_level": graph.level or "",
        "graph_index": count_or_none(graph.index),
        "graph_geo_origin": [*map(float, astuple(graph.geo_origin))] if graph.geo_origin else [],
    }


def graph_from_msg(planned: msg.PlannedMission, users: frozenset[str]) -> SiteGraph:
    degrees = list(planned.graph_geo_origin)
    if len(degrees) == 1:
        raise InputError.at("graph_geo_origin", "must be a latitude and a longitude")
    return load_layout(
        Path(planned.graph),
        level=planned.graph_level or None,
        index=optional(planned.graph_index),
        geo_origin=GeoOrigin(*degrees) if degrees else None,
        robot_types=users,
    ).graph
