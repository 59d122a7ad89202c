"""A site's own lanes. Each format becomes a networkx graph, and that becomes a `SiteGraph`."""

from dataclasses import replace

from fleet_design.formats.graph.geojson import parse_geojson
from fleet_design.formats.graph.graphml import parse_graphml
from fleet_design.formats.graph.lanes import graph_from_networkx, site_graph
from fleet_design.formats.paths import PathLike, as_path
from fleet_design.formats.syntax import read_text
from fleet_design.model import InputError, SiteGraph, limits

__all__ = ["graph_from_networkx", "load_graph"]


def load_graph(path: PathLike) -> SiteGraph:
    """The lanes in a GraphML file or a Nav2 route GeoJSON file."""
    path = as_path(path)
    text = read_text(path, limits.MAX_LARGE_FILE_BYTES)
    parse = {"<": parse_graphml, "{": parse_geojson}.get(text.lstrip()[:1])
    if parse is None:
        raise InputError.at(path, "is neither GraphML nor GeoJSON")
    return replace(site_graph(parse(path, text), str(path)), source=path.absolute())
