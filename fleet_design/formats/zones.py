"""No-fly zones: the polygons of a GeoJSON file, as a keepout mask."""

import logging
import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw
from scipy import ndimage

from fleet_design.formats import values
from fleet_design.formats.geo import NEEDS_ORIGIN, to_metres
from fleet_design.formats.syntax import parse_json, read_text
from fleet_design.model import GeoOrigin, Grid, InputError
from fleet_design.model.site import OCCUPIED
from fleet_design.model.validation.flaws import Field, shown

logger = logging.getLogger(__name__)

Polygon = list[NDArray[np.float64]]  # its outline, and then its holes

_CELLS_ACROSS = 2_000  # a mask of this side is routed round in a second or so
_FINEST = 0.25  # metres; no receiver knows its place better
_COARSE = 10.0
_RIM = 2  # cells around the zones, for the outlines' width


def is_geojson(path: Path) -> bool:
    if path.suffix.lower() in (".yaml", ".yml"):
        return False
    return path.suffix.lower() == ".geojson" or '"coordinates"' in read_text(path)


def load_zones(path: Path, origin: GeoOrigin | None) -> Grid:
    """Every cell that a zone touches is closed, so the mask errs on the safe side."""
    if origin is None:
        raise InputError.at(path, f"is GeoJSON, which is in degrees; {NEEDS_ORIGIN}")
    document = parse_json(path, read_text(path), is_large=True)
    polygons: list[Polygon] = []
    others = 0
    for field, geometry in _geometries(document.data, ()):
        try:
            found = _polygons(geometry, origin)
        except ValueError as error:
            raise InputError.at(f"{path}:{document.line_of(field)}", str(error)) from error
        polygons += found
        others += not found
    if not polygons:
        raise InputError.at(path, "has no Polygon; draw each zone as one, circles too")
    if others:
        logger.warning("%s: ignoring %s features that are no polygons", path, others)
    grid = _paint(polygons)
    if grid.resolution > _COARSE:
        message = f"the zones are widened by up to {3 * grid.resolution:.0f} m"
        logger.warning("%s: %s; leave out those far from the site", path, message)
    return grid


def _geometries(item: object, field: Field) -> Iterator[tuple[Field, object]]:
    holder = item if isinstance(item, dict) else {}
    for key in ("features", "geometries"):
        if isinstance(members := holder.get(key), list):
            for index, member in enumerate(members):
                yield from _geometries(member, (*field, key, index))
            return
    if "geometry" in holder:
        yield from _geometries(holder["geometry"], (*field, "geometry"))
    else:
        yield field, item


def _polygons(geometry: object, origin: GeoOrigin) -> list[Polygon]:
    kind = geometry.get("type") if isinstance(geometry, dict) else None
    if not isinstance(geometry, dict) or kind not in ("Polygon", "MultiPolygon"):
        return []
    given = geometry.get("coordinates")
    polygons = [given] if kind == "Polygon" else values.items(given)
    return [[_ring(ring, origin) for ring in values.items(each)] for each in polygons if each]


def _ring(corners: object, origin: GeoOrigin) -> NDArray[np.float64]:
    points = []
    for corner in values.items(corners):
        if not isinstance(corner, list) or len(corner) < 2:
            raise ValueError(f"a corner must be [longitude, latitude], not {shown(corner)}")
        points.append(to_metres(origin, values.number(corner[1]), values.number(corner[0])))
    if len(points) < 3:
        raise ValueError("a polygon must have at least three corners")
    return np.array(points)


def _paint(polygons: list[Polygon]) -> Grid:
    corners = np.concatenate([polygon[0] for polygon in polygons])
    spans = np.ptp(corners, axis=0)
    resolution = max(_FINEST, float(spans.max()) / _CELLS_ACROSS)
    low = corners.min(axis=0) - _RIM * resolution
    width, height = (math.ceil(span / resolution) + 2 * _RIM + 1 for span in spans)
    closed = Image.new("1", (width, height))
    for polygon in polygons:
        rings = [list(map(tuple, ((ring - low) // resolution).tolist())) for ring in polygon]
        # One with holes gets a layer of its own, as a hole must not open another zone.
        layer = Image.new("1", closed.size) if rings[1:] else closed
        pen = ImageDraw.Draw(layer)
        for number, ring in enumerate(rings):
            pen.polygon(ring, fill=int(number == 0))
        for ring in rings:
            pen.line([*ring, ring[0]], fill=1)
        if layer is not closed:
            closed.paste(1, mask=layer)
    # The corners were rounded to cells, so an edge may lie in the next one.
    cells = ndimage.binary_dilation(np.asarray(closed), np.ones((3, 3), bool))
    return Grid((cells * OCCUPIED).astype(np.int8), resolution, (float(low[0]), float(low[1])))
