"""The catalogue, and whole missions. A field left out means what a key left out of a file means."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from std_msgs.msg import Header

from fleet_design import msg
from fleet_design.model import Charger, Fault, InputError, Mission, Point, RobotType, Zone, validate
from fleet_design.ros.conversions import fields, masks
from fleet_design.ros.conversions.work import flow_from_msg, flow_to_msg, task_from_msg, task_to_msg

_REQUIRED_TYPE_NUMBERS = ("cost", "speed", "battery")
_OPTIONAL_TYPE_NUMBERS = (
    *("climb_speed", "reload_time", "charge_time", "loaded_speed"),
    *("acceleration", "deceleration", "turn_rate", "length", "width"),
)
_TYPE_NUMBERS = (
    *("radius", "operating_cost", "altitude", "stop_time"),
    *("dock_time", "idle_drain", "battery_reserve", "distance_cost"),
)


def mission_to_fields(mission: Mission, header: Header | None = None) -> dict[str, Any]:
    """The fields that a request, a goal and a `PlannedMission` have in common."""
    return {
        "tasks": [task_to_msg(task) for task in mission.tasks],
        "flows": [flow_to_msg(flow) for flow in mission.flows],
        "catalogue": catalogue_to_msg(mission, header),
    }


def catalogue_to_msg(mission: Mission, header: Header | None = None) -> msg.RobotCatalogue:
    return msg.RobotCatalogue(
        header=header or Header(),
        robot_types=[_robot_type_to_msg(robot_type) for robot_type in mission.robot_types],
        budget=float(mission.budget),
        depot=fields.point_to_msg(mission.depot),
        depot_place=fields.place_to_msg(mission.depot),
        end_depot=fields.optional_point_to_msg(mission.end_depot),
        end_depot_place=fields.place_to_msg(mission.end_depot),
        places=[
            msg.Place(name=name, position=fields.point_to_msg(point))
            for name, point in mission.places.items()
        ],
        chargers=[_charger_to_msg(charger) for charger in mission.chargers],
        shift=fields.float_or_none(mission.shift),
        prefer=mission.prefer,
        parking=[] if isinstance(mission.parking, str) else _places_to_msg(mission.parking),
        parking_from_layout=mission.parking == "from_layout",
        zones=[
            msg.Zone(id=zone.id, places=_places_to_msg(zone.places), capacity=zone.capacity)
            for zone in mission.zones
        ],
    )


def mission_from_msgs(
    tasks: Iterable[msg.Task], catalogue: msg.RobotCatalogue, flows: Iterable[msg.Flow] = ()
) -> Mission:
    """The valid mission of these messages, with its masks read from disk and no site yet."""
    names = Counter(place.name for place in catalogue.places)
    faults = [Fault(f"place {name!r}", "is given twice") for name in names if names[name] > 1]
    mission = Mission(
        depot=fields.point_from_msg(catalogue.depot, catalogue.depot_place),
        end_depot=fields.optional_point_from_msg(catalogue.end_depot, catalogue.end_depot_place),
        budget=fields.required(catalogue.budget, "budget", faults),
        robot_types=tuple(_robot_type_from_msg(each, faults) for each in catalogue.robot_types),
        tasks=tuple(task_from_msg(task, faults) for task in tasks),
        flows=tuple(flow_from_msg(flow, number, faults) for number, flow in enumerate(flows, 1)),
        places={each.name: fields.point_from_msg(each.position) for each in catalogue.places},
        chargers=tuple(map(_charger_from_msg, catalogue.chargers)),
        shift=fields.optional(catalogue.shift),
        prefer=catalogue.prefer,
        parking="from_layout"
        if catalogue.parking_from_layout
        else _places_from_msg(catalogue.parking),
        zones=tuple(
            Zone(each.id, _places_from_msg(each.places), each.capacity) for each in catalogue.zones
        ),
    )
    try:
        validate(mission, has_site=False)
    except InputError as error:
        faults.extend(error.faults)
    if faults:
        raise InputError(faults)
    return mission


def _places_to_msg(points: Iterable[Point]) -> list[msg.Place]:
    """Until its site is known, a mission has only the name of a node."""
    return [
        msg.Place(name=point)
        if isinstance(point, str)
        else msg.Place(name=fields.place_to_msg(point), position=fields.point_to_msg(point))
        for point in points
    ]


def _places_from_msg(places: Iterable[msg.Place]) -> tuple[Point, ...]:
    return tuple(fields.point_from_msg(each.position, each.name) for each in places)


def _charger_to_msg(charger: Charger) -> msg.Charger:
    takes_nobody = charger.types == frozenset()  # in a message, no types means all of them
    return msg.Charger(
        id=charger.id,
        position=fields.point_to_msg(charger.position),
        place=fields.place_to_msg(charger.position),
        types=sorted(charger.types or ()),
        slots=0 if takes_nobody else fields.count_or_none(charger.slots),
        cost=float(charger.cost),
    )


def _charger_from_msg(charger: msg.Charger) -> Charger:
    return Charger(
        charger.id,
        fields.point_from_msg(charger.position, charger.place),
        types=frozenset(charger.types) or None,
        slots=fields.optional(charger.slots),
        cost=charger.cost,
    )


def _robot_type_to_msg(robot_type: RobotType) -> msg.RobotType:
    avoids_obstacles = robot_type.avoids_obstacles
    return msg.RobotType(
        name=robot_type.name,
        kind=robot_type.kind,
        capabilities=sorted(robot_type.capabilities),
        max_count=fields.count_or_none(robot_type.max_count),
        owned=fields.count_or_none(robot_type.owned),
        depot=fields.optional_point_to_msg(robot_type.depot),
        depot_place=fields.place_to_msg(robot_type.depot),
        end_depot=fields.optional_point_to_msg(robot_type.end_depot),
        end_depot_place=fields.place_to_msg(robot_type.end_depot),
        keepout=masks.mask_to_msg(robot_type.keepout),
        speed_mask=masks.speed_mask_to_msg(robot_type.speed_mask),
        avoids_obstacles=[] if avoids_obstacles is None else [avoids_obstacles],
        guided=robot_type.guided,
        capacity=fields.limit_to_msg(robot_type.capacity),
        **{key: fields.float_or_none(getattr(robot_type, key)) for key in _OPTIONAL_TYPE_NUMBERS},
        **fields.floats_of(robot_type, _REQUIRED_TYPE_NUMBERS + _TYPE_NUMBERS),
    )


def _robot_type_from_msg(robot_type: msg.RobotType, faults: list[Fault]) -> RobotType:
    place = f"robot type {robot_type.name!r}"
    numbers = fields.floats_of(robot_type, _TYPE_NUMBERS)
    for key in _REQUIRED_TYPE_NUMBERS:
        numbers[key] = fields.required(getattr(robot_type, key), f"{place}, {key}", faults)
    for key in _OPTIONAL_TYPE_NUMBERS:
        numbers[key] = fields.optional(getattr(robot_type, key))
    return RobotType(
        robot_type.name,
        kind=robot_type.kind,
        capabilities=frozenset(robot_type.capabilities),
        max_count=fields.optional(robot_type.max_count),
        owned=robot_type.owned,
        depot=fields.optional_point_from_msg(robot_type.depot, robot_type.depot_place),
        end_depot=fields.optional_point_from_msg(robot_type.end_depot, robot_type.end_depot_place),
        keepout=masks.mask_from_msg(robot_type.keepout, f"{place}, keepout", faults),
        speed_mask=masks.speed_mask_from_msg(robot_type.speed_mask, f"{place}, speed_mask", faults),
        avoids_obstacles=next(iter(robot_type.avoids_obstacles), None),
        guided=robot_type.guided,
        capacity=fields.limit_from_msg(robot_type.capacity),
        **numbers,
    )
