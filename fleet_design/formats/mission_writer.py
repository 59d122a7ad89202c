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

from fleet_design.formats.graph import load_graph
from fleet_design.formats.graph.graphml import save_graphml
from fleet_design.formats.mission_schema import FORMAT_VERSION
from fleet_design.formats.nav2_map import load_map, save_map
from fleet_design.formats.output import require_writable, write_text
from fleet_design.formats.paths import PathLike, as_path
from fleet_design.formats.plan import to_json
from fleet_design.model import Grid, InputError, Mission, SiteGraph, SpeedMask, validate

_DUMPER = getattr(yaml, "CSafeDumper", yaml.SafeDumper)


def save_mission(mission: Mission, path: PathLike) -> None:
    """Write the mission as YAML, or as JSON if the path ends in .json.

    A map, mask or graph is named by its own file. One that has none is written beside the mission.
    """
    validate(mission)
    require_writable(path)
    path = as_path(path)
    data = {"format_version": FORMAT_VERSION} | _Writer(path).plain(mission)
    for key in ("robot_types", "tasks"):  # the long lists go last
        data[key] = data.pop(key)
    if path.suffix.lower() == ".json":
        write_text(path, to_json(data) + "\n")
    else:
        style: dict[str, Any] = {"sort_keys": False, "default_flow_style": None}
        write_text(path, yaml.dump(data, Dumper=_DUMPER, allow_unicode=True, **style))


class _Writer:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._files: dict[Grid | SiteGraph, str] = {}

    def plain(self, value: Any, key: str = "") -> Any:
        """A part of the model as YAML and JSON can hold it. Defaults are left out."""
        match value:
            case Grid():
                return self._file(value, f"{key}.yaml", partial(load_map, is_mask=True), save_map)
            case SiteGraph():
                return self._file(value, f"{key}.graphml", load_graph, save_graphml)
            case SpeedMask(grid, base, multiplier, percent):
                return {
                    "path": self.plain(grid, key),
                    "base": float(base),
                    "multiplier": float(multiplier),
                    "unit": "percent" if percent else "m/s",
                }
            case _ if dataclasses.is_dataclass(value):
                return {
                    field.name: self.plain(getattr(value, field.name), field.name)
                    for field in dataclasses.fields(value)
                    if getattr(value, field.name) != field.default
                }
            case frozenset():
                return sorted(map(str, value))
            case tuple():
                return [self.plain(item) for item in value]
            case str():
                return str(value)
            case _ if key == "avoids_obstacles":
                return bool(value)
            case Integral():
                return int(value)
        return "unlimited" if value == math.inf else float(value)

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
            file = source.parent.resolve() / source.name
            self._files[part] = os.path.relpath(file, self._path.parent.resolve())
        return self._files[part]


def _still_holds(source: Path, part: object, load: Callable[[Path], object]) -> bool:
    """Whether neither the file nor the part has been changed since the one gave the other."""
    try:
        return load(source) == part
    except InputError:
        return False
