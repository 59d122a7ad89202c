"""What is asked: tasks, a catalogue of robot types, a budget and a site."""

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

from fleet_design.model.frozen import freeze
from fleet_design.model.places import GeoOrigin, Place, located, name_of
from fleet_design.model.site import Grid, Point, SiteGraph, SpeedMask, Zone
from fleet_design.model.work import Flow, Pickup, Task

Kind = Literal["ground", "aerial"]
Preference = Literal["cheap", "early"]
VEHICLE_KEYS = (
    "loaded_speed",
    "acceleration",
    "deceleration",
    "turn_rate",
    "length",
    "width",
    "guided",
)


@dataclass(frozen=True)
class RobotType:
    """One line of the catalogue, in metres and seconds."""

    name: str
    _: KW_ONLY
    cost: float
    speed: float
    battery: float  # seconds of travel on a full charge
    kind: Kind = "ground"
    capabilities: frozenset[str] = frozenset()
    radius: float = 0.0
    max_count: int | None = None
    owned: int = 0  # these cost nothing to buy, and count in max_count
    operating_cost: float = 0.0  # per second of tour
    depot: Point | None = None
    end_depot: Point | None = None
    keepout: Grid | None = None
    speed_mask: SpeedMask | None = None
    avoids_obstacles: bool | None = None  # None: ground robots do, aerial ones fly over the map
    altitude: float = 10.0
    climb_speed: float | None = None
    stop_time: float = 0.0  # lost at each task to braking and turning
    capacity: float = math.inf  # in the unit of the tasks' load
    reload_time: float | None = None  # None: it cannot come back to its depot for more
    charge_time: float | None = None  # from empty to full; 0 is a swap, and None never charges
    dock_time: float = 0.0  # lost at each visit to a charger
    idle_drain: float = 1.0  # battery seconds used by each second that it stands
    battery_reserve: float = 0.0  # the share of the battery that is never used
    distance_cost: float = 0.0  # per metre
    loaded_speed: float | None = None  # while anything is on board; None: its speed
    acceleration: float | None = None  # m/s²
    deceleration: float | None = None  # None: its acceleration
    turn_rate: float | None = None  # rad/s
    length: float | None = None  # with width: a rectangle about its reference point
    width: float | None = None
    guided: bool = False  # it never leaves the graph's lanes, and waits only on nodes

    def __post_init__(self) -> None:
        freeze(self, points=["depot", "end_depot"], names=["capabilities"])

    @property
    def is_aerial(self) -> bool:
        return self.kind == "aerial"

    @property
    def is_bound_by_site(self) -> bool:
        """Whether the mission's map or graph confines this type."""
        return not self.is_aerial if self.avoids_obstacles is None else self.avoids_obstacles

    @property
    def is_rated(self) -> bool:
        """Whether it gives any limit on acceleration or turning. It then has no others."""
        return (self.acceleration, self.deceleration, self.turn_rate) != (None, None, None)

    @property
    def cruise_height(self) -> float:
        return self.altitude if self.is_aerial else 0.0

    @property
    def climb_time(self) -> float:
        """Seconds to take off, and again to land."""
        return self.cruise_height / self.climb_speed if self.climb_speed else 0.0

    @property
    def usable_battery(self) -> float:
        """Seconds of travel from a full charge down to the reserve."""
        return self.battery * (1 - self.battery_reserve)

    def can_serve(self, task: Task) -> bool:
        return task.requirements <= self.capabilities

    def purchase_cost(self, count: int) -> float:
        """What it costs to have `count` robots of this type."""
        return self.cost * max(0, count - self.owned)


@dataclass(frozen=True)
class Charger:
    """Where robots charge. The plan buys as many slots as it uses at once."""

    id: str
    position: Point
    _: KW_ONLY
    types: frozenset[str] | None = None  # None: every type that has a charge_time
    slots: int | None = None  # None: no limit
    cost: float = 0.0  # of each slot

    def __post_init__(self) -> None:
        freeze(self, points=["position"], names=["types"])

    def takes(self, robot_type: RobotType) -> bool:
        is_listed = self.types is None or robot_type.name in self.types
        return is_listed and robot_type.charge_time is not None and self.slots != 0


@dataclass(frozen=True, kw_only=True)
class Mission:
    """A fleet design problem. With neither `map` nor `graph`, the site is an open plane.

    The name of one of `places` may stand for any point in it, and is replaced by that `Place`.
    """

    depot: Point
    budget: float
    robot_types: tuple[RobotType, ...]
    tasks: tuple[Task, ...] = ()
    end_depot: Point | None = None
    map: Grid | None = None
    graph: SiteGraph | None = None
    shift: float | None = None  # when all are home; with one, robots may leave after time 0
    prefer: Preference = "cheap"
    places: Mapping[str, Point] = field(default_factory=dict, hash=False)
    chargers: tuple[Charger, ...] = ()
    flows: tuple[Flow, ...] = ()
    geo_origin: GeoOrigin | None = None
    parking: tuple[Point, ...] | Literal["from_layout"] = ()
    zones: tuple[Zone, ...] = ()
    format_version: int | None = field(default=None, compare=False)  # that its file declared

    def __post_init__(self) -> None:
        freeze(
            self,
            points=["depot", "end_depot"],
            sequences=(*_LISTS, "zones"),
            point_lists=["parking"],
        )
        if isinstance(self.places, Mapping):
            places = {name: _as_place(name, point) for name, point in self.places.items()}
            object.__setattr__(self, "places", places)
            for key, value in _relocations(self, places).items():
                object.__setattr__(self, key, value)
            self._locate_parking_and_zones(places)

    def _locate_parking_and_zones(self, places: Mapping[str, Point]) -> None:
        """These may also name nodes of the graph."""
        nodes = getattr(self.graph, "nodes", None)

        def find(point: Any) -> Any:
            is_node = isinstance(point, str) and point not in places
            if is_node and isinstance(nodes, Mapping) and point in nodes:
                return tuple(nodes[point])
            return located(point, places)

        if isinstance(self.parking, tuple):
            object.__setattr__(self, "parking", tuple(map(find, self.parking)))
        if isinstance(self.zones, tuple):
            zones = (
                replace(zone, places=tuple(map(find, zone.places)))
                if isinstance(zone, Zone) and isinstance(zone.places, tuple)
                else zone
                for zone in self.zones
            )
            object.__setattr__(self, "zones", tuple(zones))

    @cached_property
    def parking_places(self) -> tuple[Point, ...]:
        """Those that `parking` stands for, each once."""
        if not isinstance(self.parking, str):
            return tuple(dict.fromkeys(self.parking))
        return _layout_parking(self.graph)

    @cached_property
    def is_version_3(self) -> bool:
        """Whether it declares that format version, or uses any of its keys."""
        return (
            (self.format_version or 0) >= 3
            or bool(self.parking or self.zones)
            or any(getattr(kind, key) for kind in self.robot_types for key in VEHICLE_KEYS)
        )

    def slots_at(self, charger: Charger) -> float:
        """A guided vehicle charges on the charger's own node, and that holds one."""
        slots = math.inf if charger.slots is None else charger.slots
        is_for_guided = any(kind.guided and charger.takes(kind) for kind in self.robot_types)
        return min(slots, 1) if is_for_guided else slots

    def nodes_of(self, point: Point) -> tuple[Point, ...]:
        """Where a stop may be made: at its point, or at any node of the station that it names."""
        nodes = self.graph.stations.get(name_of(point) or "", ()) if self.graph else ()
        points = tuple(self.graph.nodes[node] for node in nodes) if self.graph else ()
        return points if point in points else (point,)

    @cached_property
    def has_unit_rewards(self) -> bool:
        """Whether every reward is 1, so that a plan's reward is the number of its tasks."""
        return all(task.reward == 1 for task in self.all_tasks)

    @cached_property
    def all_tasks(self) -> tuple[Task, ...]:
        """The tasks, and after them the transports of each flow. Validate the mission first."""
        return self.tasks + tuple(
            task for flow in self.flows for task in flow.transports(self.shift)
        )

    @cached_property
    def shift_keys(self) -> tuple[str, ...]:
        """The keys in use whose rules go beyond one trip from time 0 with nothing on board."""
        entries: dict[type, tuple[object, ...]]
        entries = {Mission: (self,), RobotType: self.robot_types, Task: self.tasks}
        return tuple(
            key
            for kind, defaults in _SHIFT_KEYS.items()
            for key, default in defaults.items()
            if any(getattr(entry, key) != default for entry in entries[kind])
        )

    @cached_property
    def _tasks_by_id(self) -> dict[str, Task]:
        return {task.id: task for task in self.all_tasks}

    def task(self, task_id: str) -> Task:
        """One of `all_tasks`."""
        return self._tasks_by_id[task_id]

    def robot_type(self, name: str) -> RobotType:
        return {robot_type.name: robot_type for robot_type in self.robot_types}[name]

    def start_of(self, robot_type: RobotType) -> Point:
        return robot_type.depot or self.depot

    def end_of(self, robot_type: RobotType) -> Point:
        """A robot returns to where it started, unless its type or the mission has an end depot."""
        return robot_type.end_depot or self.end_depot or self.start_of(robot_type)


def marked_parking(mission: Mission) -> tuple[Point, ...]:
    """The mission's parking places or, if it names none, those of its layout."""
    return mission.parking_places or _layout_parking(mission.graph)


def _layout_parking(graph: SiteGraph | None) -> tuple[Point, ...]:
    return tuple(dict.fromkeys(graph.nodes[node] for node in graph.parking)) if graph else ()


_LISTS = ("robot_types", "tasks", "chargers", "flows")
_POINTS: dict[type, tuple[str, ...]] = {
    Mission: ("depot", "end_depot"),
    RobotType: ("depot", "end_depot"),
    Task: ("position",),
    Pickup: ("position",),
    Charger: ("position",),
    Flow: ("origin", "destination"),
}
_SHIFT_KEYS: dict[type, dict[str, object]] = {
    Mission: {"shift": None, "prefer": "cheap", "chargers": (), "flows": ()},
    RobotType: {
        "capacity": math.inf,
        "reload_time": None,
        "charge_time": None,
        "idle_drain": 1.0,
        "battery_reserve": 0.0,
        "distance_cost": 0.0,
    },
    Task: {"pickup": None},
}


def _as_place(name: str, point: Any) -> Any:
    is_sequence = hasattr(point, "__len__") and not isinstance(point, str | Mapping)
    return Place(name, point) if is_sequence else point


def _relocations(entry: Any, places: Mapping[str, Point]) -> dict[str, Any]:
    """The fields of an entry that name a place, or hold entries that do, with those looked up."""
    keys = next((keys for kind, keys in _POINTS.items() if isinstance(entry, kind)), ())
    changes = {
        key: located(getattr(entry, key), places) for key in keys if name_of(getattr(entry, key))
    }
    if isinstance(entry, Task) and (inner := _relocations(entry.pickup, places)):
        changes["pickup"] = replace(entry.pickup, **inner)  # type: ignore[type-var]
    for key in _LISTS if isinstance(entry, Mission) else ():
        if isinstance(entries := getattr(entry, key), tuple):
            changes[key] = tuple(
                replace(each, **inner) if (inner := _relocations(each, places)) else each
                for each in entries
            )
    return changes
