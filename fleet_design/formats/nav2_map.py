"""Nav2 maps and masks, cell for cell as `nav2_map_server` on Jazzy reads them."""

import os
from functools import partial
from typing import Any

import numpy as np
import yaml
from numpy.typing import NDArray

from fleet_design.formats import values
from fleet_design.formats.output import write_bytes, write_text
from fleet_design.formats.paths import PathLike, as_path, find_file
from fleet_design.formats.reader import Reader, Schema
from fleet_design.formats.syntax import read_document
from fleet_design.model import Grid, InputError
from fleet_design.model.site import FREE, OCCUPIED, UNKNOWN
from fleet_design.model.validation import rules
from fleet_design.model.validation.flaws import closest, shown

_UNEXPLORED_GREY = 205  # what SLAM tools paint where they have not looked
_IMAGE_SUFFIXES = {".pgm", ".png", ".bmp", ".jpg", ".jpeg", ".tif", ".tiff", ".gif"}
_LANE_SUFFIXES, _LANE_KEYS = {".graphml", ".xml"}, {"levels", "layouts", "features"}
_NOT_A_MAP = (
    "is not a Nav2 map; name lanes in GraphML, GeoJSON, LIF, Open-RMF or openTCS as 'graph'"
)


def load_map(path: PathLike, *, is_mask: bool = False) -> Grid:
    """The map or mask that a Nav2 YAML file describes. `is_mask` only drops a map's warnings."""
    from fleet_design.formats.map_image import read_pixels  # only maps need Pillow

    path = as_path(path)
    if path.suffix.lower() in _IMAGE_SUFFIXES:
        raise InputError.at(path, "is an image; name the map's YAML file, which gives its scale")
    if os.path.exists(path) and not path.is_file():  # noqa: PTH110, as pathlib may raise
        raise InputError.at(path, "is not a regular file")  # a pipe would block a node for ever
    if path.suffix.lower() in _LANE_SUFFIXES:
        raise InputError.at(path, _NOT_A_MAP)
    reader = Reader(read_document(path))
    if (
        isinstance(data := reader.document.data, dict)
        and "image" not in data
        and _LANE_KEYS & {*data}
    ):
        raise InputError.at(path, _NOT_A_MAP)
    settings = _read_settings(reader)
    if "image" in settings:
        try:
            grey, is_translucent = read_pixels(settings["image"])
        except InputError as error:
            reader.include(error.faults)
    reader.finish()

    cell_of = _cell_of_each_grey(settings)
    cells = cell_of[grey]
    if settings["mode"] != "raw":
        cells[is_translucent] = UNKNOWN
    x, y, yaw = settings["origin"]
    if yaw:
        reader.warn(("origin",), f"the yaw of {yaw:g} is ignored, as Nav2's costmaps ignore it")
    if not is_mask and (count := np.count_nonzero(cells[grey == _UNEXPLORED_GREY] == FREE)):
        reader.warn(
            ("free_thresh",),
            f'{settings["free_thresh"]:g} makes {count:,} cells of the usual "unknown" grey '
            f"({_UNEXPLORED_GREY}) free, as it does in Nav2; 0.196 keeps robots out of them",
        )
    cells = np.ascontiguousarray(cells[::-1])
    cells.flags.writeable = False
    return Grid(cells, settings["resolution"], (x, y), path.absolute())


def save_map(grid: Grid, path: PathLike) -> None:
    """Write the YAML file and, beside it, a PGM image that keeps every cell's value."""
    path = as_path(path)
    image = path.with_suffix(".pgm")
    is_trinary = np.isin(grid.cells, (FREE, OCCUPIED, UNKNOWN)).all()
    pixels = grid.cells[::-1].astype(np.uint8)
    if is_trinary:
        grey_of = np.full(256, _UNEXPLORED_GREY, np.uint8)
        grey_of[[FREE, OCCUPIED]] = 254, 0
        pixels = grey_of[pixels]
    write_bytes(image, b"P5\n%d %d\n255\n" % pixels.shape[::-1] + pixels.tobytes())
    settings = {
        "image": image.name,
        "mode": "trinary" if is_trinary else "raw",
        "resolution": float(grid.resolution),
        "origin": [*map(float, grid.origin), 0.0],
        "negate": 0,
        "occupied_thresh": 0.65,
        "free_thresh": 0.196,
    }
    write_text(path, yaml.safe_dump(settings, sort_keys=False, default_flow_style=None))


def _read_settings(reader: Reader) -> dict[str, Any]:
    threshold = values.checked(values.number, rules.Between(0, 1))
    schema = Schema(
        required={
            "image": partial(find_file, referrer=reader.document.path),
            "resolution": values.checked(values.number, rules.resolution),
            "origin": _origin,
            "negate": _negate,
            "occupied_thresh": threshold,
            "free_thresh": threshold,
        },
        optional={"mode": values.choice("trinary", "scale", "raw")},
        is_open=True,  # other tools keep their own keys here, and Nav2 lets them
    )
    data = reader.document.data
    settings = {"mode": "trinary"} | reader.fields(data, (), schema)
    if isinstance(data, dict) and "mode" not in data and (key := closest("mode", data)):
        reader.warn((key,), "unknown key, ignored as in Nav2; did you mean 'mode'?")
    return settings


def _origin(value: object) -> tuple[float, float, float]:
    if not isinstance(value, list) or len(value) != 3:
        raise ValueError(f"must be three numbers, [x, y, yaw], not {shown(value)}")
    x, y, yaw = map(values.number, value)
    if cause := rules.point((x, y)):
        raise ValueError(cause)
    return x, y, yaw


def _negate(value: object) -> bool:
    try:
        return bool(values.whole_number(value))
    except ValueError:
        return values.flag(value)


def _cell_of_each_grey(settings: dict[str, Any]) -> NDArray[np.int8]:
    grey = np.arange(256, dtype=np.float32)  # Nav2's precision decides greys on a threshold
    if settings["mode"] == "raw":
        return np.where(grey <= OCCUPIED, grey, UNKNOWN).astype(np.int8)
    occupancy = grey / 255 if settings["negate"] else 1 - grey / 255
    free, occupied = settings["free_thresh"], settings["occupied_thresh"]
    cells = np.full(256, UNKNOWN, np.int8)
    cells[occupancy >= np.float32(occupied)] = OCCUPIED
    cells[occupancy <= np.float32(free)] = FREE
    if settings["mode"] == "scale":
        between = cells == UNKNOWN
        share = (occupancy[between] - np.float32(free)) / np.float32(occupied - free)
        cells[between] = np.floor((share * 100).astype(float) + 0.5)  # C++ rounds halves up
    return cells
