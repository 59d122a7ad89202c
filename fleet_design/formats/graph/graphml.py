"""GraphML, as networkx, yEd and Gephi write it."""

import io
import re
import warnings
from pathlib import Path
from typing import TYPE_CHECKING
from xml.etree import ElementTree
from xml.parsers.expat import ErrorString

from fleet_design.formats.output import write_bytes
from fleet_design.formats.syntax.document import TOO_DEEP
from fleet_design.model import InputError, SiteGraph, limits
from fleet_design.model.validation.flaws import folded, shown
from fleet_design.model.validation.site import graph_size

if TYPE_CHECKING:
    import networkx as nx

_NAMESPACE = "{http://graphml.graphdrawing.org/xmlns}"


def parse_graphml(path: Path, text: str) -> "nx.MultiDiGraph":
    import networkx as nx

    root = _parse_xml(path, text)
    _require_unique_nodes(path, root)
    _direct_every_edge(root)
    for key in root.iter(f"{_NAMESPACE}key"):
        key.set("attr.type", "string")  # we parse the values, and can then name a bad one
        key.attrib.setdefault("attr.name", key.get("id", ""))
    try:
        with warnings.catch_warnings(action="ignore"):  # of ports, which mean nothing here
            xml = ElementTree.tostring(root)
            return nx.read_graphml(io.BytesIO(xml), force_multigraph=True)
    except (
        nx.NetworkXError,
        ElementTree.ParseError,
        ValueError,
        KeyError,
        AttributeError,
    ) as error:
        raise InputError.at(path, f"is not valid GraphML: {error}") from error


def save_graphml(site: SiteGraph, path: Path) -> None:
    import networkx as nx

    graph = nx.MultiDiGraph()
    for node, (x, y) in site.nodes.items():
        graph.add_node(node, x=float(x), y=float(y))
    for lane in site.lanes:
        graph.add_edge(
            lane.start,
            lane.end,
            closed_to=", ".join(sorted(lane.closed_to)),
            speed_limit=float(lane.speed_limit or 0),
            speed_share=float(lane.speed_share),
        )
    nx.write_graphml(graph, file := io.BytesIO())
    write_bytes(path, file.getvalue())


def _parse_xml(path: Path, text: str) -> ElementTree.Element:
    if "<!ENTITY" in text:
        raise InputError.at(path, "defines XML entities, which can grow without limit; remove them")
    if cause := graph_size(text.count("<node "), text.count("<edge ")):
        raise InputError.at(path, cause)
    if text.count("<") > (most := limits.MAX_LARGE_FILE_VALUES):
        raise InputError.at(path, f"has more than the limit of {most:,} tags")
    # The text is decoded already, so its declaration no longer applies.
    file = io.StringIO(re.sub(r"<\?xml [^>]*>", "", text, count=1))
    depth = 0
    try:
        for event, element in ElementTree.iterparse(file, ("start", "end")):
            depth += 1 if event == "start" else -1
            if depth > limits.MAX_NESTING:
                raise InputError.at(path, TOO_DEEP)
            if not element.tag.startswith("{"):  # files typed by hand often have no namespace
                element.tag = _NAMESPACE + element.tag
    except ElementTree.ParseError as error:
        cause = f"is not valid XML: {ErrorString(error.code)}"
        raise InputError.at(f"{path}:{error.position[0]}", cause) from error
    root: ElementTree.Element = element  # the last to end
    if len(root.findall(f"{_NAMESPACE}graph")) != 1:
        raise InputError.at(path, "must be GraphML with exactly one graph")
    return root


def _require_unique_nodes(path: Path, root: ElementTree.Element) -> None:
    """networkx would merge them without a word."""
    seen = set()
    for node in root.iter(f"{_NAMESPACE}node"):
        if (name := node.get("id")) in seen:
            raise InputError.at(path, f"node {shown(name)}: is a duplicate")
        seen.add(name)


def _direct_every_edge(root: ElementTree.Element) -> None:
    """Write each undirected edge as two directed ones, unless its `one_way` says otherwise.

    GraphML may mix both kinds of edge. networkx refuses that, and forgets which end of an
    undirected edge was its source.
    """
    keys = [
        key
        for key in root.iter(f"{_NAMESPACE}key")
        if folded(key.get("attr.name", key.get("id", ""))) == "oneway"
    ]
    if not keys:
        attributes = {"id": "fleet_design.one_way", "for": "edge", "attr.name": "one_way"}
        keys.append(ElementTree.SubElement(root, f"{_NAMESPACE}key", attributes))
    ids = [key.get("id", "") for key in keys]
    has_default = any(key.findtext(f"{_NAMESPACE}default") for key in keys)
    for graph in root.iter(f"{_NAMESPACE}graph"):
        default = "true" if graph.get("edgedefault") == "directed" else "false"
        graph.set("edgedefault", "directed")
        for edge in graph.findall(f"{_NAMESPACE}edge"):
            edge.attrib.pop("id", None)  # networkx would merge parallel edges that share one
            is_directed = edge.attrib.pop("directed", default) in ("true", "1")
            is_told = has_default or any(data.get("key") in ids and data.text for data in edge)
            if not is_directed and not is_told:
                ElementTree.SubElement(edge, f"{_NAMESPACE}data", key=ids[0]).text = "false"
