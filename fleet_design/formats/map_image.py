"""A map's image as grey levels, the way Nav2's map server sees it."""

import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image, UnidentifiedImageError

from fleet_design.formats.syntax.foreign import refuse_foreign
from fleet_design.formats.syntax.text import explain
from fleet_design.model import InputError, limits
from fleet_design.model.validation.site import how_to_shrink, map_size

_FORMATS = ("PPM", "PNG", "BMP", "JPEG", "TIFF", "GIF")  # to Pillow, a PGM is a PPM
_TELLING_BYTES = 4096  # in which another format shows
_STRIP_PIXELS = 1_000_000
_LUMA_WEIGHTS = (299, 587, 114)  # in thousandths


class Pixels(NamedTuple):
    """Row 0 is the top."""

    grey: NDArray[np.uint8]
    is_translucent: NDArray[np.bool_]


def read_pixels(path: Path) -> Pixels:
    if path.stat().st_size > limits.MAX_IMAGE_BYTES:
        size = f"is larger than the limit of {limits.MAX_IMAGE_BYTES / 1e6:.0f} MB"
        raise InputError.at(path, f"{size}, so {how_to_shrink()}")
    try:
        # Our own limit on cells is lower than the one that Pillow warns of.
        with warnings.catch_warnings(action="ignore"), Image.open(path, formats=_FORMATS) as image:
            if not (cause := map_size(*image.size)):
                return _in_strips(image)
    except Image.DecompressionBombError:
        cause = f"has more cells than the limit of {limits.MAX_MAP_CELLS:,}, so {how_to_shrink()}"
    except UnidentifiedImageError:
        with path.open("rb") as file:
            refuse_foreign(path, file.read(_TELLING_BYTES))
        cause = "is not a PGM, PNG, BMP, JPEG, TIFF or GIF image; save it as a PNG"
    except (OSError, ValueError, SyntaxError, EOFError) as error:  # how Pillow reports damage
        cause = f"is damaged or cannot be read: {explain(error)}"
    raise InputError.at(path, cause)


def _in_strips(image: Image.Image) -> Pixels:
    """Converting a large colour image all at once would take several times its memory."""
    width, height = image.size
    rows = max(1, _STRIP_PIXELS // width)
    strips = [
        _pixels_of(image.crop((0, top, width, min(top + rows, height))))
        for top in range(0, height, rows)
    ]
    return Pixels(*map(np.concatenate, zip(*strips, strict=True)))


def _pixels_of(image: Image.Image) -> Pixels:
    if image.mode == "F":
        raise ValueError("its pixels are floating-point; save it with 8 or 16 bits")
    if image.mode.startswith("I"):  # 16 bits, which Pillow's conversion would clip, not scale
        levels = np.asarray(image)
        is_clear = levels.astype(np.int32) == image.info.get("transparency", -1)
        return Pixels((levels // 257).astype(np.uint8), is_clear)
    is_translucent = np.zeros(image.size[::-1], bool)
    if image.has_transparency_data:
        is_translucent = np.asarray(image.convert("RGBA").getchannel("A")) < 255
    if image.mode in ("1", "L", "LA"):
        return Pixels(np.asarray(image.convert("L")), is_translucent)
    return Pixels(_luma(image.convert("RGB")), is_translucent)


def _luma(image: Image.Image) -> NDArray[np.uint8]:
    """Nav2 rounds to 16 bits and then cuts to 8. Pillow would often give the next grey."""
    luma = np.full(image.size[::-1], 500, np.uint32)
    for channel, weight in zip(image.split(), _LUMA_WEIGHTS, strict=True):
        luma += np.multiply(np.asarray(channel), 257 * weight, dtype=np.uint32)
    luma //= 257 * 1000
    return luma.astype(np.uint8)
