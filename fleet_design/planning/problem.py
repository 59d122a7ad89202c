"""A mission as the solvers' `Problem`."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fleet_design.model import Mission, Pickup, Task
from fleet_design.planning.metres import true_metres
from fleet_design.planning.places import Places
from fleet_design.planning.profiles import RoutingProfile, most_robots, profiles_of
from fleet_design.solvers.problem import NOWHERE, Floats, Problem, VehicleType, Windows


def routing_problem(
    mission: Mission, time_margin: float
) -> tuple[tuple[RoutingProfile, ...], Problem]:
    tasks, chargers, places = mission.all_tasks, mission.chargers, Places(mission)
    profiles = profiles_of(mission, places, time_margin)
    metres = true_metres(mission, profiles)
    drops = _windows(tasks, places)
    return profiles, Problem(
        reward=np.array([task.reward for task in tasks], float),
        load=np.array([task.load for task in tasks], float),
        drops=drops if mission.shift_keys else replace(drops, place=np.arange(len(tasks))),
        pickups=_windows([task.pickup for task in tasks], places),
        is_pad=np.arange(places.count) >= len(places.spots),
        charger_place=np.array([places.pads[charger.position] for charger in chargers], np.intp),
        charger_slots=np.array([mission.slots_at(charger) for charger in chargers], float),
        charger_cost=np.array([charger.cost for charger in chargers], float),
        vehicles=tuple(
            _vehicle(
                mission, profile, its_metres, places.pads[profile.start], places.ends[profile.end]
            )
            for profile, its_metres in zip(profiles, metres, strict=True)
        ),
        budget=float(mission.budget),
        shift=math.inf if mission.shift is None else float(mission.shift),
        prefers_early=mission.prefer == "early",
        max_robots=len(mission.parking_places) or math.inf,
    )


def _windows(visits: Sequence[Task | Pickup | None], places: Places) -> Windows:
    def column(key: str, absent: float) -> Floats:
        return np.array([getattr(visit, key, absent) for visit in visits], float)

    return Windows(
        place=np.array([places.of(visit) if visit else NOWHERE for visit in visits], np.intp),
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
