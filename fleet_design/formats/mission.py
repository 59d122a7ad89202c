"""Reading a mission file, with the maps, layout and tables that it names."""

import math
from collections.abc import Container
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, get_args

from fleet_design.formats import mission_schema as schema
from fleet_design.formats.layouts import Layout, load_layout
from fleet_design.formats.mission_lists import Lists
from fleet_design.formats.mission_types import Catalogue
from fleet_design.formats.nav2_map import load_map
from fleet_design.formats.paths import PathLike, as_path, find_file
from fleet_design.formats.reader import Reader
from fleet_design.formats.syntax import read_document
from fleet_design.formats.tables import Names
from fleet_design.model import Charger, GeoOrigin, InputError, Kind, Mission, Point
from fleet_design.model.mission import VEHICLE_KEYS
from fleet_design.model.validation import rules
from fleet_design.model.validation.flaws import Field, closest, folded, shown
from fleet_design.model.validation.mission import mission_flaws
from fleet_design.model.validation.points import GEO_ORIGIN

# It stands in for what could not be read, so that all the rest can still be validated.
_SOME_MISSION: dict[str, Any] = {"depot": (0, 0), "budget": 0}


def load_mission(path: PathLike) -> Mission:
    """The valid mission in a YAML or JSON file, or an `InputError` with all of its faults."""
    path = as_path(path)
    if path.suffix.lower() in (".csv", ".tsv", ".xlsx"):
        raise InputError.at(path, f"is a task table; name it in a mission, as 'tasks: {path.name}'")
    return _MissionReader(read_document(path)).read()


def files_named_by(path: Path) -> list[Path]:
    """The tables, maps and layout of a mission that loads, so that no output replaces one."""
    top = read_document(path).data
    sources = [top.get(key) for key in ("tasks", "places", "chargers", "flows", "map", "graph")]
    sources += [each.get(key) for each in top["robot_types"] for key in ("keepout", "speed_mask")]
    files = []
    for source in sources:
        with suppress(ValueError):  # it is typed into the mission
            files.append(
                find_file(source.get("path") if isinstance(source, dict) else source, path)
            )
    return files


class _MissionReader(Reader):
    def read(self) -> Mission:
        version = self.require_version(schema.FORMAT_VERSION)
        top = self.fields(self.document.data, (), schema.MISSION)
        is_version_1 = version == 1 and _keeps_to_version_1(top)
        top["format_version"] = version if "format_version" in top else None
        if top.pop("service_level", None):
            self.warn(("service_level",), "has no effect on a plan, which knows all of its work")
        top["geo_origin"] = origin = self._geo_origin(top.get("geo_origin"))
        lists = Lists(self, origin)
        lists.locate(top, ())
        top["robot_types"] = Catalogue(self, lists, origin).read(top.get("robot_types", []))
        top["map"] = self.load(top.get("map"), ("map",), load_map)
        layout = self._layout(top)
        own_places = lists.places(top.get("places"))
        places = {**(layout.places if layout else {}), **(own_places or {})}
        lists.names = Names(
            {name for each in top["robot_types"] for name in each.capabilities},
            [each.name for each in top["robot_types"]],
            places,
        )
        lacks_graph = "graph" in top and layout is None
        lacks_places = own_places is None or lacks_graph
        if lacks_places and (lists.places_named or top.keys() & {"places", "flows"}):
            self._finish(lists)  # every name would be one more fault
        top["chargers"] = self._chargers(top, layout, lists)
        top["parking"] = self._parking(top.get("parking"), lists)
        top["zones"] = lists.zones(top.get("zones") or [])
        top["flows"] = lists.flows(top.get("flows"))
        is_version_1 &= not lists.places_named
        top["tasks"] = lists.tasks(top.get("tasks"), is_version_1=is_version_1)
        top["places"] = _kept(places, own_places or {}, set(lists.places_named))
        top["graph"] = layout and layout.graph
        mission = Mission(**_SOME_MISSION | top)

        self._require_work()
        if layout:
            self._flag_places_elsewhere(lists, layout, places)
        for field, cause in mission_flaws(mission, has_site=not lacks_graph):
            self._flag_flaw(lists, field, cause)
        self._check_closed_lanes(mission)
        self._finish(lists)
        self._warn_of_idle_keys(mission, lists)
        self._warn_of_transports(mission, lists)
        return mission

    def _geo_origin(self, entry: object) -> GeoOrigin | None:
        if entry is None:
            return None
        given = self.fields(entry, ("geo_origin",), schema.GEO_ORIGIN)
        if len(given) == len(GEO_ORIGIN):
            for field, cause in rules.broken(GEO_ORIGIN, GeoOrigin(**given), ("geo_origin",)):
                self.flag(field, cause)
        if self.has_flaw_in("geo_origin"):
            self.finish()  # every point in degrees would be one more fault
        return GeoOrigin(**given)

    def _layout(self, top: dict[str, Any]) -> Layout | None:
        given: dict[str, Any] = {"path": top.get("graph")}
        if isinstance(given["path"], dict):
            given = self.fields(given["path"], ("graph",), schema.GRAPH)
        path = given.pop("path", None)
        bound = [each.name for each in top["robot_types"] if each.is_bound_by_site]
        load = partial(load_layout, geo_origin=top["geo_origin"], robot_types=bound, **given)
        return self.load(path, ("graph",), load)

    def _chargers(self, top: dict[str, Any], layout: Layout | None, lists: Lists) -> list[Charger]:
        source = top.get("chargers")
        if not isinstance(source, str) or folded(source) != "fromlayout":
            return lists.chargers(source)
        if "graph" not in top:
            self.flag(("chargers",), "are to come from the layout, but the mission has no 'graph'")
        elif layout and not layout.chargers:
            self.flag(("chargers",), "the layout marks no charging points; list them here")
        return list(layout.chargers) if layout else []

    def _parking(self, source: object, lists: Lists) -> list[Point] | str:
        if isinstance(source, str) and folded(source) == "fromlayout":
            return "from_layout"
        if source is not None and not isinstance(source, list):
            self.flag(
                ("parking",), f"must be a list of places, or from_layout, not {shown(source)}"
            )
        return lists.points(source, ("parking",)) if isinstance(source, list) else []

    def _require_work(self) -> None:
        data = self.document.data
        if isinstance(data, dict) and not any(closest(key, data) for key in ("tasks", "flows")):
            self.flag(("tasks",), "is missing")

    def _flag_places_elsewhere(self, lists: Lists, layout: Layout, places: Container[str]) -> None:
        for name, fields in lists.places_named.items():
            if name in layout.elsewhere and name not in places:
                cause = (
                    f"the place {shown(name)} is {layout.elsewhere[name]}, and a mission keeps to "
                    "the one level and graph that its 'graph' chooses"
                )
                for field in fields:
                    lists.reader_of(field).flag(field, cause)

    def _flag_flaw(self, lists: Lists, field: Field, cause: str) -> None:
        if field[0] == "flows":
            field = tuple(schema.FLOW_KEYS.get(str(key), key) for key in field)
        if field[0] == "places" and field[1:] in lists.place_rows:
            field = lists.place_rows[field[1:]]
        lists.reader_of(field).flag(field, cause)

    def _finish(self, lists: Lists) -> None:
        for table in lists.tables.values():
            self.include(table.faults())
        self.finish()

    def _warn_of_idle_keys(self, mission: Mission, lists: Lists) -> None:
        """Of what is valid and does nothing, which is seldom what was meant."""
        for index, flow in enumerate(mission.flows):
            if flow.per_hour and not flow.count(mission.shift):
                message = (
                    "releases no load, as it starts at or after its end, the shift less 'within'"
                )
                lists.reader_of(("flows",)).warn(("flows", index), message)
                break
        for index, charger in enumerate(mission.chargers):
            if charger.slots and charger.slots > mission.slots_at(charger):
                message = "only one counts, as a guided type charges on the charger's own node"
                lists.reader_of(("chargers",)).warn(("chargers", index, "slots"), message)
        if mission.chargers and all(each.charge_time is None for each in mission.robot_types):
            self.warn(("chargers",), "have no effect, as no robot type has a 'charge_time'")

    def _warn_of_transports(self, mission: Mission, lists: Lists) -> None:
        """Of two defaults that released files rely on, and that few would expect."""
        reader = lists.reader_of(("tasks",))
        if lists.unweighed and any(each.capacity < math.inf for each in mission.robot_types):
            reader.warn(
                lists.unweighed[0],
                "has no 'load', so it takes none of a robot's capacity, and any number ride at "
                f"once ({len(lists.unweighed):,} of the transports); give each a 'load', if only 0",
            )
        table = lists.tables.get("tasks")
        is_early = any(task.pickup and task.release for task in mission.tasks)
        if table and is_early and "pickup_release" not in table.keys:
            table.warn(
                (),
                "'release' holds back the drop, so a load may be fetched before that time; if it "
                "is when the load is ready, head the column 'pickup_release'",
            )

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


def _keeps_to_version_1(top: dict[str, Any]) -> bool:
    entries = [top, *(each for each in top.get("robot_types", ()) if isinstance(each, dict))]
    has_options = any(isinstance(top.get(key), dict) for key in ("tasks", "graph"))
    later = {*schema.KEYS_OF_VERSION_2, *VEHICLE_KEYS, "parking", "zones"}
    return not has_options and all(map(later.isdisjoint, entries))


def _kept(places: dict[str, Point], own: dict[str, Point], named: set[str]) -> dict[str, Point]:
    """Of a layout's places only those in use, so that a mission of version 1 stays one."""
    if not named <= places.keys():
        return places  # the mission will be refused, with a suggestion from all of them
    return own | {name: point for name, point in places.items() if name in named}
