"""Saying what a file is, when it is not the table that it was named as."""

import re
from contextlib import suppress
from pathlib import Path

from fleet_design.formats.syntax import Document, parse_document
from fleet_design.formats.tables.kinds import FLOWS, Kind
from fleet_design.formats.tables.sheet import Sheet
from fleet_design.model import InputError
from fleet_design.model.validation.flaws import shown

_AS_GRAPH = "name it as 'graph'"
_BY_KEYS = {
    ("image", "resolution"): "a Nav2 map; name it as 'map'",
    ("features",): f"GeoJSON; if it has lanes, {_AS_GRAPH}, or else save its points as CSV",
    ("metaInformation",): f"a LIF layout; {_AS_GRAPH}",
    ("layouts",): f"a LIF layout; {_AS_GRAPH}",
    ("levels",): f"an Open-RMF building or graph; {_AS_GRAPH}",
    ("robot_types",): "a mission",
    ("robots", "unserved"): "a plan",
    ("orderId", "nodes"): "a VDA 5050 order",
    ("fileType", "mission"): "a QGroundControl flight plan",
}
_BY_ROOT = {"graphml": f"GraphML; {_AS_GRAPH}", "model": f"an openTCS model; {_AS_GRAPH}"}
_ROOT = re.compile(r"\s*(?:<[?!][^<]*)*+<([\w:.-]+)[\s>/]")
_STRUCTURED = re.compile(r"(?:\s*#[^\n]*+\n)*+\s*(?:[\[{]|---|- |[\w/*]+:\s)")
_MOST_SHOWN = 12


def as_document(path: Path, text: str) -> Document | None:
    """The YAML or JSON in a file. Its syntax errors count only if its name promises that."""
    document = None
    if path.suffix.lower() in (".yaml", ".yml", ".json", ".geojson"):
        document = parse_document(path, text)
    elif _STRUCTURED.match(text):
        with suppress(InputError):
            document = parse_document(path, text)
    return document if document and isinstance(document.data, dict | list) else None


def refuse_known(path: Path, text: str, document: Document | None) -> None:
    """Raise an `InputError` if the file is something else that has a name."""
    name = None
    if (root := _ROOT.match(text)) and ("</" in text or "/>" in text):
        name = _BY_ROOT.get(root[1], f"XML with the root element {shown(root[1])}")
    elif document and isinstance(document.data, dict):
        keys = document.data.keys()
        name = next((name for telling, name in _BY_KEYS.items() if keys >= set(telling)), None)
    if name:
        raise InputError.at(path, f"is no table, but seems to be {name}")


def without_records(document: Document) -> InputError:
    data = document.data
    found = f"the keys {_listed(list(data))}" if isinstance(data, dict) else f"{shown(data)}"
    cause = f"is no table, but seems to be YAML or JSON without a list of records: it has {found}"
    return InputError.at(document.path, cause)


def without_header(path: Path, kind: Kind, sheets: list[Sheet]) -> InputError:
    """What a table of this kind needs, and what the file has instead."""
    widest = max((row for sheet in sheets for row in sheet.top[:3]), key=_width, default=None)
    if widest is None:
        return InputError.at(path, "is empty")
    if not any(sheet.title for sheet in sheets) and not any(map(_is_regular, sheets)):
        line = shown(sheets[0].delimiter.join(sheets[0].top[0].cells))
        return InputError.at(path, f"is no table, but seems to be plain text, which begins {line}")
    (*first, last), *others = kind.needs
    cause = f"has no header row with the columns {', '.join(first)} and {last}"
    for needed in others:
        cause += f", or {' and '.join(needed)}"
    if kind is FLOWS:
        cause += ", and no matrix with the mission's 'places' along its top and left edges"
    where = f"line {widest.line} has" if widest.line else "its records have"
    return InputError.at(path, f"{cause}; {where} {_listed(widest.cells)}")


def _width(row: tuple[int, list[str]]) -> int:
    return sum(map(bool, row[1]))


def _is_regular(sheet: Sheet) -> bool:
    """Whether most rows have the same number of cells, and more than one."""
    widths = [len(row.cells) for row in sheet.top]
    return any(width > 1 and 2 * widths.count(width) > len(widths) for width in set(widths))


def _listed(cells: list[str]) -> str:
    cells = [cell for cell in cells if cell]
    return ", ".join(map(shown, cells[:_MOST_SHOWN])) + (" and more" * (len(cells) > _MOST_SHOWN))
