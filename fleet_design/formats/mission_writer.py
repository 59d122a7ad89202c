"""Writing a mission file."""

import dataclasses
import math
import os
from collections.abc import Callable
from functools import partial
from numbers import Integral
from pathlib import Path
from typing import Any

import yaml

from fleet_design.formats.layouts import load_layout
from fleet_design.formats.layouts.graphml import save_graphml
from fleet_design.formats.mission_schema import FLOW_KEYS, KEYS_OF_VERSION_2
from fleet_design.formats.nav2_map import load_map, save_map
from fleet_design.formats.output import require_writable, write_text
from fleet_design.formats.paths import PathLike, as_path
from fleet_design.formats.plan import to_json
from fleet_design.model import Grid, InputError, Mission, Place, SiteGraph, SpeedMask, validate


class _Quoted(str):
    """Text that must not be read back as a number or a flag."""


class _Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):  # type: ignore[misc]
    pass


_Dumper.add_representer(
    _Quoted, lambda dumper, text: dumper.represent_scalar("tag:yaml.org,2002:str", str(text), "'")
)


def save_mission(mission: Mission, path: PathLike) -> None:
    """Write the mission as YAML, or as JSON if the path ends in .json.

    A map, mask or graph is named by its own file. One that has none is written beside the mission.
    """
    validate(mission)
    require_writable(path)
    path = as_path(path)
    writer = _Writer(mission, path)
    data = writer.plain(mission)
    version = 3 if mission.is_version_3 else 2 if writer.keys & KEYS_OF_VERSION_2 else 1
    data = {"format_version": version} | data
    if not mission.flows:
        data.setdefault("tasks", [])
    for key in ("places", "chargers", "robot_types", "flows", "tasks"):  # the long lists go last
        if key in data:
            data[key] = data.pop(key)
    if path.suffix.lower() == ".json":
        write_text(path, to_json(data) + "\n")
    else:
        style: dict[str, Any] = {"sort_keys": False, "default_flow_style": None}
        write_text(path, yaml.dump(data, Dumper=_Dumper, allow_unicode=True, **style))


class _Writer:
    def __init__(self, mission: Mission, path: Path) -> None:
        self.keys: set[str] = set()  # all that have been written
        self._mission, self._path = mission, path
        self._files: dict[Grid | SiteGraph, str] = {}
        self._written: set[Grid | SiteGraph] = set()

    def plain(self, value: Any, key: str = "") -> Any:
        """A part of the model as YAML and JSON can hold it. Defaults are left out."""
        match value:
            case Grid():
                return self._file(value, f"{key}.yaml", partial(load_map, is_mask=True), save_map)
            case SiteGraph():
                return self._graph(value)
            case SpeedMask(grid, base, multiplier, percent):
                return {
                    "path": self.plain(grid, key),
                    "base": float(base),
                    "multiplier": float(multiplier),
                    "unit": "percent" if percent else "m/s",
                }
            case _ if dataclasses.is_dataclass(value):
                given = {
                    FLOW_KEYS.get(field.name, field.name): self.plain(part, field.name)
                    for field in dataclasses.fields(value)
                    if (part := getattr(value, field.name)) not in (field.default, {})
                    and field.compare
                }
                self.keys.update(given)
                return given
            case dict() if key == "places":
                return {str(name): self.plain(tuple(point)) for name, point in value.items()}
            case dict():
                return {str(name): _parameter(each) for name, each in value.items()}
            case Place():
                return str(value.name)
            case frozenset():
                return sorted(map(str, value))
            case tuple():
                return [self.plain(item) for item in value]
            case str():
                return str(value)
            case _ if key in ("avoids_obstacles", "guided"):
                return bool(value)
            case Integral():
                return int(value)
        return "unlimited" if value == math.inf else float(value)

    def _graph(self, graph: SiteGraph) -> object:
        choice: dict[str, Any] = {"level": graph.level, "index": graph.index}
        choice = {key: value for key, value in choice.items() if value is not None}
        bound = [each.name for each in self._mission.robot_types if each.is_bound_by_site]

        def load(file: Path) -> SiteGraph:
            origin = self._mission.geo_origin
            return load_layout(file, geo_origin=origin, robot_types=bound, **choice).graph

        path = self._file(graph, "graph.graphml", load, save_graphml)
        if not choice or graph in self._written:
            return path
        self.keys.update(choice)
        return {"path": path} | choice

    def _file(
        self,
        part: Grid | SiteGraph,
        ending: str,
        load: Callable[[Path], object],
        save: Callable[[Any, Path], None],
    ) -> str:
        if part not in self._files:
            source = part.source
            if source is None or not _still_holds(source, part, load):
                source = self._path.with_name(f"{self._path.stem}-{len(self._files) + 1}-{ending}")
                save(part, source)
                self._written.add(part)
            file = source.parent.resolve() / source.name
            self._files[part] = os.path.relpath(file, self._path.parent.resolve())
        return self._files[part]


def _parameter(value: object) -> object:
    if isinstance(value, list | tuple):
        return list(map(_parameter, value))
    if isinstance(value, str):
        return _Quoted(value)
    return float(value) if isinstance(value, float) else value


def _still_holds(source: Path, part: object, load: Callable[[Path], object]) -> bool:
    """Whether neither the file nor the part has been changed since the one gave the other."""
    try:
        return _content(load(source)) == _content(part)
    except InputError:
        return False


def _content(part: object) -> object:
    """A graph's equality leaves out what a layout says besides its lanes."""
    if not isinstance(part, SiteGraph):
        return part
    lanes = [vars(lane) for lane in part.lanes]
    return part.nodes, lanes, part.bends, part.levels, part.parking, part.stations, part.zones
