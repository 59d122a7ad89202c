"""A mission as the solvers' `Problem`."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from fleet_design.model import Mission, Pickup, Point, Task
from fleet_design.planning.metres import true_metres
from fleet_design.planning.profiles import RoutingProfile, most_robots, profiles_of
from fleet_design.solvers.problem import NOWHERE, Floats, Problem, VehicleType, Windows

_Spot = tuple[Point, float]  # a position, and the tolerance within which it is served


def routing_problem(
    mission: Mission, time_margin: float
) -> tuple[tuple[RoutingProfile, ...], Problem]:
    """Travel is between places: the distinct spots of the work, the pads, and the end depots."""
    tasks, types, chargers = mission.all_tasks, mission.robot_types, mission.chargers
    pickups = [task.pickup for task in tasks]
    spots = [_spot(visit) for visit in (*tasks, *pickups) if visit]
    if mission.shift_keys:  # or else the search of single trips reads the matrix as it is
        spots = list(dict.fromkeys(spots))
    pads = dict.fromkeys([*map(mission.start_of, types), *(each.position for each in chargers)])
    ends = dict.fromkeys(map(mission.end_of, types))
    spot_places = {spot: place for place, spot in enumerate(spots)}
    pad_places = {pad: place for place, pad in enumerate(pads, len(spots))}
    end_places = {end: place for place, end in enumerate(ends, len(spots) + len(pads))}
    profiles = profiles_of(mission, spots, [*pads, *ends], time_margin)
    metres = true_metres(mission, profiles)
    drops = _windows(tasks, spot_places)
    return profiles, Problem(
        reward=np.array([task.reward for task in tasks], float),
        load=np.array([task.load for task in tasks], float),
        drops=drops if mission.shift_keys else replace(drops, place=np.arange(len(tasks))),
        pickups=_windows(pickups, spot_places),
        is_pad=np.arange(len(spots) + len(pads) + len(ends)) >= len(spots),
        charger_place=np.array([pad_places[charger.position] for charger in chargers], np.intp),
        charger_slots=np.array([math.inf if c.slots is None else c.slots for c in chargers], float),
        charger_cost=np.array([charger.cost for charger in chargers], float),
        vehicles=tuple(
            _vehicle(
                mission, profile, its_metres, pad_places[profile.start], end_places[profile.end]
            )
            for profile, its_metres in zip(profiles, metres, strict=True)
        ),
        budget=float(mission.budget),
        shift=math.inf if mission.shift is None else float(mission.shift),
        prefers_early=mission.prefer == "early",
    )


def _spot(visit: Task | Pickup) -> _Spot:
    return visit.position, visit.tolerance


def _windows(visits: Sequence[Task | Pickup | None], places: Mapping[_Spot, int]) -> Windows:
    def column(key: str, absent: float) -> Floats:
        return np.array([getattr(visit, key, absent) for visit in visits], float)

    return Windows(
        place=np.array([places[_spot(visit)] if visit else NOWHERE for visit in visits], np.intp),
        release=column("release", 0.0),
        deadline=column("deadline", math.inf),
        service_time=column("service_time", 0.0),
    )


def _vehicle(
    mission: Mission, profile: RoutingProfile, metres: Floats, start: int, end: int
) -> VehicleType:
    robot_type, tasks = profile.robot_type, mission.all_tasks
    return VehicleType(
        lengths=profile.lengths,
        metres=metres,
        pace=profile.pace,
        stop_time=float(robot_type.stop_time),
        climb_time=profile.climb_time,
        start=start,
        end=end,
        depot=start,
        capable=np.array([robot_type.can_serve(task) for task in tasks], bool),
        chargers=np.array([charger.takes(robot_type) for charger in mission.chargers], bool),
        battery=float(robot_type.usable_battery),
        cost=float(robot_type.cost),
        max_count=most_robots(mission, robot_type, len(tasks)),
        owned=robot_type.owned,
        operating_cost=float(robot_type.operating_cost),
        distance_cost=float(robot_type.distance_cost),
        capacity=float(robot_type.capacity),
        reload_time=robot_type.reload_time,
        charge_pace=(robot_type.charge_time or 0.0) / robot_type.battery,
        dock_time=float(robot_type.dock_time),
        idle_drain=float(robot_type.idle_drain),
        may_leave_later=mission.shift is not None,
    )
