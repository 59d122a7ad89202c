"""GraphML, as networkx, OSMnx, yEd and Gephi write it.

networkx's own reader refuses a mix of directed and undirected edges, forgets which end of an
undirected edge was its source, merges nodes that share an id, and puts a node at its box's corner.
"""

import io
import json
from collections import defaultdict
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

from fleet_design.formats import values
from fleet_design.formats.layouts.attributes import Link, add_edges, add_nodes
from fleet_design.formats.layouts.curves import position
from fleet_design.formats.layouts.degrees import names_degrees
from fleet_design.formats.layouts.draft import Draft
from fleet_design.formats.output import write_bytes
from fleet_design.model import InputError, Point, SiteGraph
from fleet_design.model.validation.flaws import folded, shown

_TURNS = ("turns_at_start", "turns_at_end")


def read_graphml(root: Element, draft: Draft) -> None:
    if len(graphs := root.findall("graph")) != 1:
        raise InputError.at(draft.source, "must be GraphML with exactly one graph")
    keys = _Keys(root, draft)
    draft.declares_degrees = names_degrees(keys.attributes(graphs[0]).get("crs"))
    edges = [(graph, edge) for graph in root.iter("graph") for edge in graph.findall("edge")]
    ends = {edge.get(end, "") for _, edge in edges for end in ("source", "target")}

    nodes, centres = [], {}
    for node in root.iter("node"):
        name, given = node.get("id", ""), keys.attributes(node)
        if node.find("graph") is not None and name not in ends:
            continue  # a group's frame
        if not {"x", "pos", "position"} & set(map(folded, given)) and (box := _centre(node)):
            given["pos"] = centres[name] = box
        if label := node.findtext("data//NodeLabel", "").strip():
            given.setdefault("label", label)
        nodes.append((name, given))
    add_nodes(draft, nodes + [(name, {}) for name in sorted(ends - dict(nodes).keys())])

    links = []
    for graph, edge in edges:
        start, end, given = edge.get("source", ""), edge.get("target", ""), keys.attributes(edge)
        bends = [(each.get("x"), each.get("y")) for each in edge.iterfind("data//Path/Point")]
        if bends and start in centres and end in centres:
            given.setdefault("geometry", [centres[start], *bends, centres[end]])
        given.setdefault("id", edge.get("id", ""))
        default = "true" if graph.get("edgedefault") == "directed" else "false"
        links.append(Link(start, end, edge.get("directed", default) in ("true", "1"), given))
    add_edges(draft, links)
    if root.find(".//hyperedge") is not None:
        draft.leave_out("hyperedges")


def save_graphml(site: SiteGraph, path: Path) -> None:
    import networkx as nx

    graph = nx.MultiDiGraph()
    for node, (x, y) in site.nodes.items():
        graph.add_node(node, x=float(x), y=float(y))
    nx.set_node_attributes(graph, site.levels, "level")
    for key, nodes in ("is_parking", site.parking), ("is_bend", site.bends):
        nx.set_node_attributes(graph, dict.fromkeys(nodes, True), key)
    for key, groups in ("in_stations", site.stations), ("in_zones", site.zones):
        names = defaultdict(list)
        for name, members in groups.items():
            for node in members:
                names[node].append(name)
        nx.set_node_attributes(graph, {node: json.dumps(names[node]) for node in names}, key)
    for lane in site.lanes:
        rules: dict[str, Any] = {key: False for key in _TURNS if not getattr(lane, key)}
        rules |= {} if lane.reverse is None else {"in_reverse": bool(lane.reverse)}
        graph.add_edge(
            lane.start,
            lane.end,
            closed_to=", ".join(sorted(lane.closed_to)),
            speed_limit=float(lane.speed_limit or 0),
            speed_share=float(lane.speed_share),
            **rules | ({"id": lane.id} if lane.id else {}),
        )
    nx.write_graphml(graph, file := io.BytesIO())
    write_bytes(path, file.getvalue())


class _Keys:
    """The attributes that the file declares."""

    def __init__(self, root: Element, draft: Draft) -> None:
        self._source = draft.source
        self._names: dict[str | None, str] = {}
        self._defaults: dict[str, dict[str, str]] = {"graph": {}, "node": {}, "edge": {}}
        for key in root.iter("key"):
            self._names[key.get("id")] = name = key.get("attr.name", key.get("id", ""))
            for tag, defaults in self._defaults.items():
                if key.get("for", "all") in (tag, "all") and (text := key.findtext("default")):
                    defaults[name] = text

    def attributes(self, element: Element) -> dict[str, Any]:
        given = dict(self._defaults[element.tag])
        for data in element.findall("data"):
            if (key := data.get("key")) not in self._names:
                cause = f"is not valid GraphML: it does not declare the key {shown(key)}"
                raise InputError.at(self._source, cause)
            if data.text and not len(data):
                given[self._names[key]] = data.text
        return given


def _centre(node: Element) -> Point | None:
    """yEd gives the top left corner of a node's box, and its size."""
    box = node.find("data//Geometry")
    if box is None:
        box = node.find("data//RectD")  # in yEd Live
    given = {} if box is None else {key.lower(): value for key, value in box.items()}
    try:
        x, y = position((given.get("x"), given.get("y")))
        width, height = (values.number(given.get(key, 0)) for key in ("width", "height"))
    except ValueError:
        return None
    return x + width / 2, y + height / 2
