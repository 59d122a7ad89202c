"""A mission's catalogue of robot types, with the masks that they name."""

import math
from functools import cache, partial
from pathlib import Path
from typing import Any

from fleet_design.formats import mission_schema as schema
from fleet_design.formats.mission_lists import Lists
from fleet_design.formats.nav2_map import load_map
from fleet_design.formats.reader import Reader
from fleet_design.formats.zones import is_geojson, load_zones
from fleet_design.model import GeoOrigin, Grid, InputError, RobotType, SpeedMask, limits
from fleet_design.model.validation import rules
from fleet_design.model.validation.flaws import Field

# It stands in for what could not be read, so that all the rest can still be validated.
_SOME_ROBOT_TYPE: dict[str, Any] = {"name": "", "cost": 0, "speed": 1, "battery": 1}


class Catalogue:
    def __init__(self, mission: Reader, lists: Lists, geo_origin: GeoOrigin | None) -> None:
        self._mission, self._lists = mission, lists
        self._load_mask = cache(partial(load_map, is_mask=True))  # types often share a mask
        self._load_zones = cache(partial(load_zones, origin=geo_origin))

    def read(self, entries: list[object]) -> list[RobotType]:
        if cause := rules.too_many(len(entries), limits.MAX_ROBOT_TYPES, "robot types"):
            raise InputError.at(self._mission.place_of(("robot_types",)), cause)
        return [self._type(entry, ("robot_types", index)) for index, entry in enumerate(entries)]

    def _type(self, entry: object, field: Field) -> RobotType:
        given = self._lists.fields(entry, field, schema.ROBOT_TYPE)
        keepout = self._mission.load(given.get("keepout"), (*field, "keepout"), self._keepout)
        if keepout and not keepout.as_keepout().any():
            self._mission.warn(
                (*field, "keepout"), "has no cell of 100 (black), so it closes nothing"
            )
        speed_mask = self._speed_mask(given.get("speed_mask"), (*field, "speed_mask"))
        given |= {"keepout": keepout, "speed_mask": speed_mask}
        robot_type = RobotType(**_SOME_ROBOT_TYPE | given)
        for key in ("altitude", "climb_speed"):
            if given.get(key) and not robot_type.is_aerial:
                self._mission.warn((*field, key), "has no effect without 'kind: aerial'")
        return robot_type

    def _keepout(self, path: Path) -> Grid:
        return self._load_zones(path) if is_geojson(path) else self._load_mask(path)

    def _speed_mask(self, entry: object, field: Field) -> SpeedMask | None:
        given: dict[str, Any] = {"path": entry}
        if isinstance(entry, dict):
            given = self._mission.fields(entry, field, schema.SPEED_MASK)
        percent = given.pop("unit", "percent") == "percent"
        if not percent and not {"base", "multiplier"} <= given.keys():
            self._mission.flag((*field, "unit"), "m/s needs both base and multiplier")
        grid = self._mission.load(given.pop("path", None), field, self._load_mask)
        if grid is None:
            return None
        mask = SpeedMask(grid, percent=percent, **given)
        if void := _levels_without_limit(mask):
            self._mission.warn(
                field,
                f"cells of {void[0]} give a limit of {mask.base + mask.multiplier * void[0]:g}, "
                "which is out of range and, as in Nav2, sets no limit",
            )
        return mask


def _levels_without_limit(mask: SpeedMask) -> list[int]:
    """Those that were painted to slow robots down, but do not."""
    most = 100 if mask.percent else math.inf
    levels = [
        level for level in range(1, 101) if not 0 < mask.base + mask.multiplier * level <= most
    ]
    return [level for level in levels if level in mask.grid.cells]
