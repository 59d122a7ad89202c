"""A mission's places, chargers, flows and tasks: typed into it, or in a table that it names."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from fleet_design.formats import mission_schema as schema
from fleet_design.formats import points, values
from fleet_design.formats.geo import NEEDS_ORIGIN, to_metres
from fleet_design.formats.reader import Reader, Schema
from fleet_design.formats.tables import Names, TableReader, kinds, read_table
from fleet_design.model import Charger, Flow, GeoOrigin, InputError, Pickup, Point, Task, Zone
from fleet_design.model.validation import rules
from fleet_design.model.validation.flaws import Field, shown

# These stand in for what could not be read, so that all the rest can still be validated.
_SOME_ENTRY: dict[str, Any] = {"id": "", "position": (0, 0)}
_SOME_FLOW: dict[str, Any] = {"from": (0, 0), "to": (0, 0), "per_hour": 0, "within": 0, "end": 0}

# Points this close together, yet away from (0, 0), are more likely degrees than metres.
_SPREAD_IN_DEGREES = 0.2


class Lists:
    """Reads the lists for the mission's reader, and knows which file each came from."""

    def __init__(self, mission: Reader, geo_origin: GeoOrigin | None) -> None:
        self.names = Names()
        self.places_named: dict[str, list[Field]] = {}  # by any point so far, and by which
        self.unweighed: list[Field] = []  # transports that give no `load`
        self.place_rows: dict[Field, Field] = {}  # by name, for those from a table
        self.tables: dict[str, TableReader] = {}
        self._mission = mission
        self._geo_origin = geo_origin

    def reader_of(self, field: Field) -> Reader:
        return self.tables.get(str(field[0]), self._mission) if field else self._mission

    def fields(self, data: object, field: Field, keys: Schema) -> dict[str, Any]:
        """As `Reader.fields`, with points in degrees turned into metres."""
        return self.locate(self.reader_of(field).fields(data, field, keys), field)

    def locate(self, given: dict[str, Any], field: Field) -> dict[str, Any]:
        for key, value in given.items():
            if isinstance(value, points.Degrees):
                try:
                    if self._geo_origin is None:
                        raise ValueError(f"is in degrees; {NEEDS_ORIGIN}")
                    given[key] = to_metres(self._geo_origin, value.latitude, value.longitude)
                except ValueError as error:
                    self.reader_of(field).flag((*field, key), str(error))
                    given[key] = (0, 0)
            elif isinstance(value, str) and key in schema.POINT_KEYS:
                self.places_named.setdefault(value, []).append((*field, key))
        return given

    def places(self, source: object) -> dict[str, Point] | None:
        """None if there are some, but they cannot be read."""
        if isinstance(source, dict) and not isinstance(source.get("path"), str):
            given = self.fields(source, ("places",), Schema(dict.fromkeys(source, points.location)))
            return {str(name): given.get(name, (0, 0)) for name in source}
        if isinstance(source, list):
            cause = "must be a mapping, as in {dock: [3, 4]}, or a table's path, not a list"
            self._mission.flag(("places",), cause)
            return None
        places: dict[str, Point] = {}
        for field, given in self._entries(source, kinds.PLACES, schema.PLACE):
            name, point = given.get("id", ""), given.get("position", (0, 0))
            self.place_rows[(name,)] = field
            if name and places.setdefault(name, point) != point:
                self.reader_of(field).flag((*field, "id"), "is the name of another point above")
        return places if source is None or "places" in self.tables else None

    def chargers(self, source: object) -> list[Charger]:
        entries = self._entries(source, kinds.CHARGERS, schema.CHARGER)
        return [Charger(**_SOME_ENTRY | given) for _, given in entries]

    def points(self, entries: list[object], field: Field) -> list[Point]:
        """A list of points and places. Those that cannot be read are flagged."""
        read = []
        for index, entry in enumerate(entries):
            try:
                given = {"position": points.point_or_place(entry)}
            except ValueError as error:
                self._mission.flag((*field, index), str(error))
            else:
                read.append(self.locate(given, (*field, index))["position"])
        return read

    def zones(self, entries: list[object]) -> list[Zone]:
        zones = []
        for index, entry in enumerate(entries):
            given = self.fields(entry, ("zones", index), schema.ZONE)
            places = self.points(given.pop("places", [[0, 0]]), ("zones", index, "places"))
            zones.append(Zone(given.pop("id", ""), tuple(places), **given))
        return zones

    def flows(self, source: object) -> list[Flow]:
        flows: list[Flow] = []
        for _, given in self._entries(source, kinds.FLOWS, schema.FLOW):
            if not given.keys() >= schema.FLOW.required.keys():
                given = _SOME_FLOW | {"id": f"unread {len(flows)}"} | given | {"start": 0}
            flows.append(Flow(given.pop("from"), given.pop("to"), **given))
        return flows

    def tasks(self, source: object, *, is_version_1: bool) -> list[Task]:
        kind, tasks = kinds.VISITS if is_version_1 else kinds.TASKS, []
        for field, given in self._entries(source, kind, schema.TASK):
            if (pickup := given.get("pickup")) is not None:
                is_whole = isinstance(pickup, dict) and "latitude" not in pickup
                keys = pickup if is_whole else {"position": pickup}
                keys = self.fields(keys, (*field, "pickup"), schema.PICKUP)
                given["pickup"] = Pickup(keys.pop("position", (0, 0)), **keys)
                if "load" not in given:
                    self.unweighed.append(field)
            tasks.append(Task(**_SOME_ENTRY | given))
        return tasks

    def _entries(
        self, source: object, kind: kinds.Kind, keys: Schema
    ) -> Iterator[tuple[Field, dict[str, Any]]]:
        entries = source
        defaults: dict[str, Any] = {}
        if isinstance(source, str) or (isinstance(source, dict) and "path" in source):
            entries, defaults = self._table(source, kind, keys)
            lifted = {key: parse for key, parse in keys.required.items() if key in defaults}
            required = {key: parse for key, parse in keys.required.items() if key not in lifted}
            keys = Schema(required, {**keys.optional, **lifted})
        if not isinstance(entries, list):
            if entries is not None:
                cause = f"must be a list or a table's path, not {shown(entries)}"
                self._mission.flag((kind.key,), cause)
            return
        if excess := rules.too_many(len(entries), kind.most_rows, kind.key):
            raise InputError.at(self._mission.place_of((kind.key,)), excess)
        for index, entry in enumerate(entries):
            yield (kind.key, index), defaults | self.fields(entry, (kind.key, index), keys)

    def _table(
        self, source: object, kind: kinds.Kind, keys: Schema
    ) -> tuple[list[Any], dict[str, Any]]:
        """A table's entries, and what the mission gives for the cells that they lack."""
        field = (kind.key,)
        shared: dict[str, Callable[[Any], Any]] = {
            key: parse
            for key, parse in {**keys.required, **keys.optional}.items()
            if key not in (*schema.POINT_KEYS, "id", "pickup")
        }
        options = schema.FLOW_TABLE_OPTIONS if kind is kinds.FLOWS else schema.TABLE_OPTIONS
        defaults = self._mission.fields(
            source if isinstance(source, dict) else {"path": source},
            field,
            Schema({"path": values.anything}, options | shared),
        )
        chosen = {key: defaults.pop(key, None) for key in options}
        read = partial(read_table, kind=kind, names=self.names, **chosen)
        table = self._mission.load(defaults.pop("path", None), field, read)
        if table is None:
            return [], {}
        if kind is kinds.FLOWS and "within" not in {*table.keys, *defaults}:
            advice = "add it to the table, or write 'flows: {path: ..., within: 10 min}'"
            self._mission.flag(field, f"need 'within', the time that a load may take; {advice}")
            return [], {}
        if self._geo_origin is None and table.keys & {"latitude", "pickup_latitude"}:
            table.flag((), f"has latitudes and longitudes, in degrees; {NEEDS_ORIGIN}")
            self._mission.include(table.faults())
            return [], {}
        self.tables[kind.key] = table
        entries = table.document.data[kind.key]
        if _look_like_degrees([entry.get("position") for entry in entries]):
            table.warn((), "x and y look like degrees; if so, head them longitude and latitude")
        return entries, defaults


def _look_like_degrees(positions: list[Any]) -> bool:
    distinct = {tuple(position) for position in positions if isinstance(position, list)}
    return len(distinct) > 2 and all(
        max(axis) - min(axis) < _SPREAD_IN_DEGREES and 0 < abs(axis[0]) <= 180
        for axis in zip(*distinct, strict=True)
    )
