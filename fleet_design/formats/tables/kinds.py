"""The tables that a mission may name, and the columns of each."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product

from fleet_design.formats.values import SECONDS_PER
from fleet_design.model import limits
from fleet_design.model.validation.flaws import folded


@dataclass(frozen=True, eq=False)
class Content:
    """What a column holds. `units` lead to metres, seconds or degrees."""

    is_number: bool = False
    units: Mapping[str, float] = field(default_factory=dict)


_METRES_PER = {
    **dict.fromkeys(["m", "metre", "metres", "meter", "meters"], 1.0),
    "mm": 0.001,
    "cm": 0.01,
    "km": 1000.0,
    "ft": 0.3048,
}
NAME, PLACE, CAPABILITIES, TYPES, PARAMETERS = (Content() for _ in range(5))
NUMBER, RATE = Content(True), Content(True)
COORDINATE, LENGTH = Content(True, _METRES_PER), Content(True, _METRES_PER)
TIME = Content(True, SECONDS_PER)
DEGREES = Content(True, dict.fromkeys(["°", "deg", "degrees", "dd", "wgs84", "wgs 84"], 1.0))


@dataclass(frozen=True)
class Kind:
    """One kind of table. Headings are listed with spaces between them, in order of preference."""

    key: str  # in the mission
    most_rows: int
    columns: Mapping[str, Content]
    needs: tuple[tuple[str, ...], ...]  # all the columns of any one of these
    synonyms: Mapping[str, str]  # by column: headings that stand for it if it is absent
    fallbacks: Mapping[str, str] = field(default_factory=dict)  # likewise, but only without x and y

    @cached_property
    def by_fold(self) -> dict[str, str]:
        return {folded(key): key for key in self.columns}

    @cached_property
    def by_any_name(self) -> dict[str, str]:
        names = [*self.fallbacks.items(), *self.synonyms.items()]
        return {word: key for key, words in names for word in words.split()} | self.by_fold


def _point(prefix: str = "") -> dict[str, Content]:
    contents = {"x": COORDINATE, "y": COORDINATE, "latitude": DEGREES, "longitude": DEGREES}
    return {prefix + key: content for key, content in contents.items()}


PAIRS = (("x", "y"), ("latitude", "longitude"))
_ANY_POINT = (*PAIRS, ("position",))
_IN_DEGREES = {"latitude": "lat", "longitude": "lon lng long"}
_OF_A_PLACE = "place station location"
_FROM = "from origin source fromstation fromplace fromlocation"
_TO = "to destination dest target dropoff delivery tostation toplace tolocation"


def _compounds(words: str) -> str:
    """As in "Source Station" and "Drop-off Point ID"."""
    nouns = "station", "place", "location", "position", "point", "node"
    return " ".join(map("".join, product(words.split(), nouns, ("", "id", "name"))))


_MORE_FROM = _compounds("from origin source src pickup pick")
_MORE_TO = _compounds("to destination dest dst target dropoff drop delivery sink")
_WINDOW = {"deadline": TIME, "release": TIME, "service_time": TIME, "tolerance": LENGTH}
_ACTION = {"action": NAME, "parameters": PARAMETERS}
_WORK = {"id": NAME, "requirements": CAPABILITIES, "reward": NUMBER}

# The task table of format version 1, in which all other columns are ignored.
VISITS = Kind(
    "tasks",
    limits.MAX_SHIFT_TASKS,
    {**_WORK, "x": COORDINATE, "y": COORDINATE, **_WINDOW},
    (("id", "x", "y"),),
    {"id": "taskid task", "requirements": "requirement", "release": "releasetime"},
)
TASKS = Kind(
    "tasks",
    limits.MAX_SHIFT_TASKS,
    {
        **VISITS.columns,
        **_point(),
        "position": PLACE,
        "load": NUMBER,
        "pickup": PLACE,
        **_ACTION,
        **_point("pickup_"),
        **{f"pickup_{key}": content for key, content in (_WINDOW | _ACTION).items()},
    },
    _ANY_POINT,
    {
        **VISITS.synonyms,
        "id": "taskid task name label",
        "pickup": "pickupposition pickupplace pickupstation pickuplocation",
        "pickup_service_time": "pickuptime",
        "pickup_latitude": "pickuplat",
        "pickup_longitude": "pickuplon pickuplng pickuplong",
    },
    {
        **_IN_DEGREES,
        "position": f"{_TO} {_OF_A_PLACE} {_MORE_TO}",
        "pickup": f"{_FROM} {_MORE_FROM}",
        "x": "tox dropx dropoffx deliveryx",
        "y": "toy dropy dropoffy deliveryy",
        "pickup_x": "fromx",
        "pickup_y": "fromy",
    },
)
PLACES = Kind(
    "places",
    limits.MAX_PLACES,
    {"id": NAME, **_point()},
    (("id", "x", "y"), ("id", "latitude", "longitude")),
    {"id": f"name {_OF_A_PLACE} stationname stationid placename placeid node point label"},
    _IN_DEGREES,
)
CHARGERS = Kind(
    "chargers",
    limits.MAX_CHARGERS,
    {"id": NAME, **_point(), "position": PLACE, "types": TYPES, "slots": NUMBER, "cost": NUMBER},
    _ANY_POINT,
    {
        "id": "chargerid charger name label",
        "types": "type robottypes robottype",
        "slots": "slot maxslots",
        "cost": "price costperslot",
    },
    {**_IN_DEGREES, "position": _OF_A_PLACE},
)
FLOWS = Kind(
    "flows",
    limits.MAX_FLOWS,
    {
        "from": PLACE,
        "to": PLACE,
        "per_hour": RATE,
        "load": NUMBER,
        "tolerance": LENGTH,
        **dict.fromkeys(["within", "pickup_time", "service_time", "start", "end"], TIME),
        **_WORK,
        **_ACTION,
        "pickup_action": NAME,
        "pickup_parameters": PARAMETERS,
    },
    (("from", "to", "per_hour"),),
    {
        "id": "flowid flow name",
        "from": f"{_FROM} {_MORE_FROM}",
        "to": f"{_TO} {_MORE_TO}",
        "per_hour": "rate frequency",
        "within": "leadtime maxleadtime",
        "pickup_time": "loadingtime loadtime",
        "service_time": "unloadingtime unloadtime droptime dropofftime",
        "requirements": "requirement",
    },
)
