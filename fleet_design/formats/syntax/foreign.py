"""Formats that we know of and do not read. Each is refused by its name, with what to do."""

import re
from pathlib import Path
from typing import NamedTuple

from fleet_design.model import InputError

_HEAD = 4096  # bytes in which a format shows
_AS_MAP = "export the walls as a black and white PNG, and describe that in a Nav2 map's YAML file"
_AS_TABLE = "save the sheet as .xlsx or CSV"
_AS_GEOJSON = "convert it to GeoJSON or CSV, as with QGIS or ogr2ogr"
_AS_GRAPHML = "convert it to GraphML with x and y on each node, as with networkx"
_FLATTEN = "project it to an occupancy grid, and save that with Nav2's map_saver_cli"
_RECORDED = "play it, and save its map with Nav2's map_saver_cli"
_FROM_WORLD = "drive through it with a SLAM tool, and save the map with Nav2's map_saver_cli"
_FROM_FLIGHT = "list its points in a table with the columns latitude and longitude"


class _Format(NamedTuple):
    name: str
    advice: str
    start: bytes | None  # a pattern for the beginning of its content
    suffixes: str = ""  # for formats whose content does not tell


def _xml(root: str) -> bytes:
    """Its root element, after any declarations and comments."""
    return rb"\s*(?:<[?!][^<]*)*+<(?:\w+:)?(?:%s)[\s>]" % root.encode()


_ZIP = rb"PK\x03\x04"
_FORMATS = (
    _Format("an AutoCAD drawing (DWG)", _AS_MAP, rb"AC10\d\d\x00"),
    _Format("a DXF drawing", _AS_MAP, rb"\s*(999\s++.*?\n\s*+)?0\s+SECTION\s|AutoCAD Binary DXF"),
    _Format("an IFC or STEP model", _AS_MAP, rb"ISO-10303-21;"),
    _Format("an SVG drawing", _AS_MAP, _xml("svg")),
    _Format("a draw.io diagram", _AS_MAP, _xml("mxfile")),
    _Format("a PDF document", f"for a floor plan, {_AS_MAP}; for a table, {_AS_TABLE}", rb"%PDF-"),
    _Format("a point cloud", _FLATTEN, rb"# \.PCD|ply\r?\nformat |LASF\x00|ASTM-E57"),
    _Format("an OctoMap", _FLATTEN, rb"# Octomap OcTree"),
    _Format("a ROS bag", _RECORDED, rb"#ROSBAG V|\x89MCAP", ".db3"),
    _Format("a SLAM tool's pose graph", "save its map as an image", None, ".pbstream .posegraph"),
    _Format("a Gazebo world (SDF)", _FROM_WORLD, _xml("sdf")),
    _Format("an OpenStreetMap or Lanelet2 file", _AS_GRAPHML, _xml("osm")),
    _Format("an OpenDRIVE road network", _AS_GRAPHML, _xml("OpenDRIVE")),
    _Format("a GEXF graph", _AS_GRAPHML, _xml("gexf")),
    _Format("a Graphviz graph", _AS_GRAPHML, rb'\s*(strict )?(di)?graph\s*+[\w"]*+\s*\{'),
    _Format(
        "a GML graph", _AS_GRAPHML, rb"\s*(Creator[^\n]*+\s*+)?(Version[^\n]*+\s*+)?graph\s*\["
    ),
    _Format("a KML or KMZ file", _AS_GEOJSON, _xml("kml"), ".kmz"),
    _Format("a GPX file", _AS_GEOJSON, _xml("gpx")),
    _Format("a shapefile", _AS_GEOJSON, rb"\x00\x00\x27\x0a", ".dbf"),
    _Format("a GeoPackage or another SQLite database", _AS_GEOJSON, rb"SQLite format 3\x00"),
    _Format("a MAVLink waypoint file", _FROM_FLIGHT, rb"QGC WPL "),
    _Format("an OpenDocument spreadsheet", _AS_TABLE, _ZIP + rb".{26}mimetype.{0,60}spreadsheet"),
    _Format("an Excel 2003 XML workbook", _AS_TABLE, _xml("Workbook")),
    _Format("a binary Excel workbook", _AS_TABLE, None, ".xlsb"),
    _Format("an Apple Numbers spreadsheet", _AS_TABLE, None, ".numbers"),
    _Format("a Word document", f"paste its table into a spreadsheet; {_AS_TABLE}", None, ".docx"),
    _Format(
        "an Excel 97-2003 workbook (.xls), or one with a password",
        f"{_AS_TABLE}, without a password",
        rb"\xd0\xcf\x11\xe0",
    ),
    _Format("a Parquet file", "save it as CSV", rb"PAR1\x15"),
    _Format("a web page", "download the file itself", rb"(?i)\s*<(!doctype html|html)"),
    _Format("a Git LFS pointer", "run 'git lfs pull'", rb"version https://git-lfs"),
    _Format(
        "a compressed file", "unpack it", rb"\x1f\x8b\x08|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ", ".zip"
    ),
)


def refuse_foreign(path: Path, data: bytes) -> None:
    """Raise an `InputError` if the file is in one of these formats."""
    head = data[:_HEAD].removeprefix(b"\xef\xbb\xbf")
    is_binary = b"\0" in head
    for name, advice, start, suffixes in _FORMATS:
        is_named = is_binary and path.suffix.lower() in suffixes.split()
        if is_named or (start and re.match(start, head, re.DOTALL)):
            raise InputError.at(path, f"is {name}, which is not read; {advice}")
