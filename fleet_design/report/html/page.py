"""Joins the markup, style, scripts and content into one file."""

import base64
import gzip
import hashlib
import json
import math
from importlib.resources import files
from numbers import Integral, Real
from string import Template

import numpy as np

from fleet_design.formats.output import write_text
from fleet_design.formats.paths import PathLike

_SCRIPTS = (
    *("dom", "wording", "summary", "tables", "usage", "chart", "curve", "demand", "days", "run"),
    *("camera", "layers", "map", "timeline", "lanes", "clock", "main"),
)
_MOST_PLAIN = 300_000  # characters of content; more is packed, to about a fifth


def write_page(path: PathLike, title: str, **content: object) -> None:
    """Users' text travels only in `content`, and the scripts insert it only as text."""
    script = "\n".join(['"use strict";', *(_asset(f"{name}.js") for name in _SCRIPTS)])
    # In a script element, "<" is the one character that can end the data or change how it is read.
    data = json.dumps(_plain(content), separators=(",", ":")).replace("<", r"\u003c")
    if len(data) > _MOST_PLAIN:
        data = base64.b64encode(gzip.compress(data.encode(), 6, mtime=0)).decode()
    page = Template(_asset("page.html")).substitute(
        title=title,
        style=_asset("style.css"),
        data=data,
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    write_text(path, page)


def _asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text(encoding="utf-8")


def _plain(value: object) -> object:
    """JSON has no infinity: a limit that is not there becomes null."""
    match value:
        case str() | None | bool():
            return value
        case np.ndarray():
            return value.tolist()
        case dict():
            return {key: _plain(each) for key, each in value.items()}
        case list() | tuple():
            return [_plain(each) for each in value]
        case Integral():
            return int(value)
        case Real():
            return float(value) if math.isfinite(value) else None
    return value
