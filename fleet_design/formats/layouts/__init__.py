"""A site's own lanes. A file's content tells its format, whose reader fills in a `Draft`."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from fleet_design.formats.layouts.attributes import graph_from_networkx
from fleet_design.formats.layouts.draft import Draft, Layout
from fleet_design.formats.layouts.geojson import read_geojson
from fleet_design.formats.layouts.graphml import read_graphml
from fleet_design.formats.layouts.lif import read_lif
from fleet_design.formats.layouts.opentcs import read_opentcs
from fleet_design.formats.layouts.rmf import read_rmf
from fleet_design.formats.layouts.xml_text import parse_xml
from fleet_design.formats.paths import PathLike, as_path
from fleet_design.formats.reader import Reader
from fleet_design.formats.syntax import Document, parse_json, read_text
from fleet_design.formats.syntax.yaml_text import parse_yaml
from fleet_design.model import GeoOrigin, InputError, SiteGraph, limits

__all__ = ["Layout", "graph_from_networkx", "load_graph", "load_layout"]

_UNKNOWN = "is not GraphML, GeoJSON, VDMA LIF, an Open-RMF building or graph, or an openTCS model"
_AS_NAV_GRAPH = "which is not read; export its navigation graph as YAML"
_OTHERS = {  # by their keys
    ("image", "resolution"): "a Nav2 map; name it as 'map'",
    ("levels", "navigation"): f"a site of Open-RMF's site editor, {_AS_NAV_GRAPH}",
    ("features", "preferred_crs"): f"an Open-RMF building as GeoJSON, {_AS_NAV_GRAPH}",
    ("nodes", "multigraph"): "networkx's node-link JSON, which is not read; use write_graphml",
    ("nodes", "orderId"): "a VDA 5050 order, which is one trip; export the layout as LIF",
    ("points", "paths"): "an openTCS plant model as JSON, which is not read; save it as XML",
}


def load_graph(
    path: PathLike,
    *,
    level: str | None = None,
    index: int | None = None,
    geo_origin: GeoOrigin | None = None,
) -> SiteGraph:
    """The lanes in a GraphML, GeoJSON, VDMA LIF, Open-RMF or openTCS file."""
    return load_layout(path, level=level, index=index, geo_origin=geo_origin).graph


def load_layout(
    path: PathLike,
    *,
    level: str | None = None,
    index: int | None = None,
    geo_origin: GeoOrigin | None = None,
    robot_types: Collection[str] = (),
) -> Layout:
    """The lanes, named places and charging points in such a file.

    `level` and `index` choose among its floors and graphs, and one in degrees needs `geo_origin`.
    `robot_types` are the names of those that keep to the lanes, for LIF's vehicle types.
    """
    path = as_path(path)
    draft = Draft(str(path), None if level is None else str(level), index)
    _read(path, draft, robot_types)
    layout = draft.finish(geo_origin)
    return replace(layout, graph=replace(layout.graph, source=path.absolute()))


def _read(path: Path, draft: Draft, robot_types: Collection[str]) -> None:
    text = read_text(path, limits.MAX_LARGE_FILE_BYTES)
    if text.lstrip().startswith("<"):
        root = parse_xml(path, text)
        return (read_opentcs if root.tag == "model" else read_graphml)(root, draft)
    document = _parse(path, text)
    keys = document.data if isinstance(document.data, dict) else {}
    for telling, cause in _OTHERS.items():
        if keys.keys() >= set(telling):
            raise InputError.at(path, f"is {cause}")
    if keys.keys() & {"layouts", "metaInformation", "origins"}:
        return read_lif(Reader(document), draft, robot_types)
    if "levels" in keys:
        return read_rmf(Reader(document), draft)
    if "features" in keys:
        return read_geojson(Reader(document), draft)
    raise InputError.at(path, _UNKNOWN)


def _parse(path: Path, text: str) -> Document:
    is_braced, suffix = text.lstrip().startswith("{"), path.suffix.lower()
    if (
        not text.strip()
        or suffix.endswith("json")
        or (is_braced and suffix not in (".yaml", ".yml"))
    ):
        return parse_json(path, text, is_large=True)
    if is_braced:
        with suppress(InputError):  # YAML may start with a brace too
            return parse_json(path, text, is_large=True)
    if "levels" not in text and "resolution" not in text:  # YAML's errors would only mislead
        raise InputError.at(path, _UNKNOWN)
    return parse_yaml(path, text)
