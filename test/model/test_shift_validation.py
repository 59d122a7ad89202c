import math
from dataclasses import replace

import pytest

from fleet_design.model import Charger, Flow, GeoOrigin, InputError, Pickup, Task, validate
from support import mission, robot_type

FLOW = Flow("a", "b", per_hour=1, within=60)
NEVER_RIGHT = [math.nan, -math.inf, -1, "5", True, [1], 10**400]
HOLDERS = {
    "capacity reload_time charge_time dock_time idle_drain battery_reserve distance_cost": (
        lambda fields: {"robot_types": [robot_type(**fields)]}
    ),
    "load": lambda fields: {"tasks": [Task("t", "a", **fields)]},
    "release deadline service_time tolerance": (
        lambda fields: {"tasks": [Task("t", "a", pickup=Pickup("b", **fields))]}
    ),
    "slots cost": lambda fields: {"chargers": [Charger("c", "a", **fields)]},
    "per_hour within pickup_time service_time load reward tolerance start end": (
        lambda fields: {"flows": [replace(FLOW, **fields)]}
    ),
    "shift": lambda fields: fields | {"flows": [replace(FLOW, end=9)]},
}


def faults(**fields):
    try:
        validate(
            replace(mission([]), **{"places": {"a": (0, 0), "b": (1, 0)}, "shift": 3600} | fields)
        )
    except InputError as error:
        return str(error).splitlines()
    return []


@pytest.mark.parametrize("keys", HOLDERS)
def test_every_number_is_guarded(keys):
    for key in keys.split():
        for value in NEVER_RIGHT:
            (fault,) = faults(**HOLDERS[keys]({key: value}))
            assert fault.partition(": ")[0].endswith(key)


@pytest.mark.parametrize(
    ("fields", "fault"),
    [
        ({"prefer": "fast"}, "prefer: must be cheap or early"),
        ({"depot": "c"}, "depot: there is no place 'c'"),
        ({"places": {"a": (0, math.nan)}, "depot": "a"}, "places, a: y must be a number"),
        ({"places": {"": (0, 0)}}, "the name must not be empty"),
        ({"places": [(0, 0)]}, "places: must be a mapping"),
        ({"geo_origin": GeoOrigin(91, 0)}, "geo_origin, latitude: must be at most 90"),
        ({"robot_types": [robot_type(battery_reserve=10)]}, "as in 0.1 or 10%, not 10"),
        ({"chargers": [Charger("c", "a", types="Rover")]}, "did you mean 'rover'?"),
        ({"chargers": [Charger("c", "a")] * 2}, "charger 'c', id: is a duplicate"),
        ({"tasks": [Task("t", "a", pickup=(1, 2))]}, "pickup: must be a Pickup"),
        ({"tasks": [Task("t", "a", parameters={"h": 1})]}, "parameters: need an 'action'"),
        ({"tasks": [Task("t", "a", action="x", parameters={"h": {}})]}, "'h' must be text, a"),
        ({"tasks": [Task("t", "a", action="x", parameters={"h": [math.inf]})]}, "must be at most"),
        ({"flows": [FLOW], "shift": math.inf}, "end: must be given, or else the mission's 'shift'"),
        ({"flows": [replace(FLOW, within=math.inf)]}, "end: must be given when 'within'"),
        ({"flows": [replace(FLOW, start=9, end=5)]}, "end: is 5 s, before the start"),
        ({"flows": [FLOW, FLOW]}, "another flow is named 'a_b' too"),
        ({"flows": [FLOW], "tasks": [Task("a_b_1", "a")]}, "also the id of a transport"),
        ({"flows": [replace(FLOW, per_hour=1e6)], "shift": 1e300}, "the limit is 40,000"),
    ],
)
def test_faults(fields, fault):
    (found,) = faults(**fields)
    assert fault in found


def test_there_is_room_for_20_000_transports_between_100_places():
    places = {f"s{n}": (n, 0) for n in range(100)}
    flows = [Flow(f"s{n}", f"s{n - 1}", per_hour=210, within=60) for n in range(1, 100)]
    assert sum(flow.count(3600) for flow in flows) > 20_000
    assert faults(places=places, flows=flows, tasks=[Task("s1_s0_999", "s0")]) == []


def test_a_number_in_place_of_names_is_refused():
    types = [robot_type(capabilities=1)]
    asked = mission(
        [Task("a", (1, 0), requirements=2)], types, chargers=[Charger("c", (0, 0), types=3)]
    )
    with pytest.raises(InputError) as refusal:
        validate(asked)
    assert [fault.cause for fault in refusal.value.faults] == [
        f"must be a set of names, not {number}" for number in (1, 3, 2)
    ]
