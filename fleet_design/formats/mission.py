"""Reading a mission file, with the maps, graph and task table that it names."""

import math
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar, get_args

from fleet_design.formats import mission_schema as schema
from fleet_design.formats import values
from fleet_design.formats.layouts import load_graph
from fleet_design.formats.nav2_map import load_map
from fleet_design.formats.paths import PathLike, as_path, find_file
from fleet_design.formats.reader import Reader, Schema
from fleet_design.formats.syntax import read_document
from fleet_design.formats.task_table import read_task_table
from fleet_design.model import (
    Charger,
    Flow,
    GeoOrigin,
    InputError,
    Kind,
    Mission,
    Pickup,
    Point,
    RobotType,
    SpeedMask,
    Task,
    limits,
)
from fleet_design.model.validation import rules
from fleet_design.model.validation.flaws import Field, closest, folded, shown
from fleet_design.model.validation.mission import mission_flaws

T = TypeVar("T")

# These stand in for what could not be read, so that all the rest can still be validated.
_SOME_MISSION: dict[str, Any] = {"depot": (0, 0), "budget": 0}
_SOME_ROBOT_TYPE: dict[str, Any] = {"name": "", "cost": 0, "speed": 1, "battery": 1}
_SOME_TASK: dict[str, Any] = {"id": "", "position": (0, 0)}
_SOME_FLOW: dict[str, Any] = {"from": (0, 0), "to": (0, 0), "per_hour": 0, "within": 0}


def load_mission(path: PathLike) -> Mission:
    """The valid mission in a YAML or JSON file, or an `InputError` with all of its faults."""
    path = as_path(path)
    if path.suffix.lower() in (".csv", ".tsv"):
        raise InputError.at(path, f"is a task table; name it in a mission, as 'tasks: {path.name}'")
    return _MissionReader(read_document(path)).read()


class _MissionReader(Reader):
    def read(self) -> Mission:
        self._load_mask = cache(partial(load_map, is_mask=True))  # types often share a mask
        self._task_reader: Reader = self
        self.require_version(schema.FORMAT_VERSION)
        top = self.fields(self.document.data, (), schema.MISSION)
        top.pop("format_version", None)
        top["geo_origin"] = self._geo_origin(top.get("geo_origin"))
        top["places"] = self._places(top.get("places", {}))
        top["chargers"] = [
            Charger(**_SOME_TASK | given) for given in self._listed(top, "chargers", schema.CHARGER)
        ]
        top["flows"] = [
            _flow(_SOME_FLOW | given) for given in self._listed(top, "flows", schema.FLOW)
        ]
        top["robot_types"] = self._robot_types(top.get("robot_types", []))
        top["tasks"] = self._tasks(top.get("tasks"), top["robot_types"])
        top["map"] = self._load(top.get("map"), ("map",), load_map)
        top["graph"] = self._load(top.get("graph"), ("graph",), load_graph)
        mission = Mission(**_SOME_MISSION | top)

        for field, cause in mission_flaws(mission):
            if field[0] == "flows":
                field = tuple(schema.FLOW_KEYS.get(str(key), key) for key in field)
            (self._task_reader if field[0] == "tasks" else self).flag(field, cause)
        self._check_closed_lanes(mission)
        if self._task_reader is not self:
            self.include(self._task_reader.faults())
        self.finish()
        return mission

    def _geo_origin(self, entry: object) -> GeoOrigin | None:
        given = {} if entry is None else self.fields(entry, ("geo_origin",), schema.GEO_ORIGIN)
        return GeoOrigin(**given) if len(given) == 2 else None

    def _places(self, entry: object) -> dict[str, Point]:
        if not isinstance(entry, dict):
            self.flag(("places",), f"must be a mapping of names to points, not {shown(entry)}")
            return {}
        given = self.fields(entry, ("places",), Schema(dict.fromkeys(entry, values.point)))
        return {str(name): given.get(name, (0, 0)) for name in entry}

    def _listed(self, top: dict[str, Any], key: str, keys: Schema) -> list[dict[str, Any]]:
        if not isinstance(entries := top.get(key, []), list):
            self.flag((key,), f"must be a list, not {shown(entries)}")
            return []
        return [self.fields(entry, (key, index), keys) for index, entry in enumerate(entries)]

    def _task(self, entry: object, field: Field) -> Task:
        given = self._task_reader.fields(entry, field, schema.TASK)
        if (pickup := given.get("pickup")) is not None:
            keys = pickup if isinstance(pickup, dict) else {"position": pickup}
            keys = self._task_reader.fields(keys, (*field, "pickup"), schema.PICKUP)
            given["pickup"] = Pickup(**{"position": (0, 0)} | keys)
        return Task(**_SOME_TASK | given)

    def _robot_types(self, entries: list[object]) -> list[RobotType]:
        self._require_at_most(limits.MAX_ROBOT_TYPES, entries, "robot_types")
        robot_types = []
        for index, entry in enumerate(entries):
            field = ("robot_types", index)
            given = self.fields(entry, field, schema.ROBOT_TYPE)
            keepout = self._load(given.get("keepout"), (*field, "keepout"), self._load_mask)
            if keepout and not keepout.as_keepout().any():
                self.warn((*field, "keepout"), "has no cell of 100 (black), so it closes nothing")
            speed_mask = self._speed_mask(given.get("speed_mask"), (*field, "speed_mask"))
            given |= {"keepout": keepout, "speed_mask": speed_mask}
            robot_types.append(RobotType(**_SOME_ROBOT_TYPE | given))
            for key in ("altitude", "climb_speed"):
                if given.get(key) and not robot_types[-1].is_aerial:
                    self.warn((*field, key), "has no effect without 'kind: aerial'")
        return robot_types

    def _speed_mask(self, entry: object, field: Field) -> SpeedMask | None:
        given: dict[str, Any] = {"path": entry}
        if isinstance(entry, dict):
            given = self.fields(entry, field, schema.SPEED_MASK)
        percent = given.pop("unit", "percent") == "percent"
        if not percent and not {"base", "multiplier"} <= given.keys():
            self.flag((*field, "unit"), "m/s needs both base and multiplier")
        grid = self._load(given.pop("path", None), field, self._load_mask)
        if grid is None:
            return None
        mask = SpeedMask(grid, percent=percent, **given)
        if void := _levels_without_limit(mask):
            self.warn(
                field,
                f"cells of {void[0]} give a limit of {mask.base + mask.multiplier * void[0]:g}, "
                "which is out of range and, as in Nav2, sets no limit",
            )
        return mask

    def _tasks(self, entries: object, robot_types: list[RobotType]) -> list[Task]:
        if isinstance(entries, str):
            capabilities = {name for each in robot_types for name in each.capabilities}
            table = self._load(entries, ("tasks",), partial(read_task_table, known=capabilities))
            if table is None:
                return []
            self._task_reader, entries = table, table.document.data["tasks"]
        if not isinstance(entries, list):
            if entries is not None:
                self.flag(("tasks",), f"must be a list or a CSV file's path, not {shown(entries)}")
            elif (
                isinstance(data := self.document.data, dict)
                and not closest("tasks", data)
                and "flows" not in data
            ):
                self.flag(("tasks",), "is missing")
            return []
        self._require_at_most(limits.MAX_SHIFT_TASKS, entries, "tasks")
        return [self._task(entry, ("tasks", index)) for index, entry in enumerate(entries)]

    def _load(self, typed: object, field: Field, load: Callable[[Path], T]) -> T | None:
        """What is in the file that a field names; None if there is none, or it has faults."""
        try:
            return None if typed is None else load(find_file(typed, self.document.path))
        except InputError as error:
            self.include(error.faults)
        except ValueError as error:
            self.flag(field, str(error))
        return None

    def _require_at_most(self, limit: int, entries: list[object], key: str) -> None:
        if cause := rules.too_many(len(entries), limit, key.replace("_", " ")):
            raise InputError.at(self.place_of((key,)), cause)

    def _check_closed_lanes(self, mission: Mission) -> None:
        """A site's graph may name types of other catalogues, but a slip would open a lane."""
        known = {*get_args(Kind), *(robot_type.name for robot_type in mission.robot_types)}
        by_fold = {folded(name): name for name in known}
        lanes = mission.graph.lanes if mission.graph else ()
        strangers = sorted({name for lane in lanes for name in lane.closed_to} - known)
        for name in strangers:
            if meant := by_fold.get(folded(name)):
                cause = f"closes lanes to {shown(name)}; did you mean {shown(meant)}?"
                self.flag(("graph",), cause)
        if strangers := [name for name in strangers if folded(name) not in by_fold]:
            listed = ", ".join(map(shown, strangers[:10]))
            self.warn(("graph",), f"closes lanes to {listed}, which is no robot type or kind here")


def _flow(given: dict[str, Any]) -> Flow:
    return Flow(given.pop("from"), given.pop("to"), **given)


def _levels_without_limit(mask: SpeedMask) -> list[int]:
    """Those that were painted to slow robots down, but do not."""
    most = 100 if mask.percent else math.inf
    levels = [
        level for level in range(1, 101) if not 0 < mask.base + mask.multiplier * level <= most
    ]
    return [level for level in levels if level in mask.grid.cells]
