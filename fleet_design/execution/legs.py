"""How long robots take from place to place, at the catalogue's speed and with no traffic."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from fleet_design.drivers.kinematics import Position
from fleet_design.model import Mission, Point, RobotType, Task
from fleet_design.planning import Instance, prepare
from fleet_design.solvers.problem import Floats
from fleet_design.travel import ParkingSpot
from fleet_design.vehicle import vehicle_of

_SNAP = 15.0  # metres within which a point off the free space, or off the lanes, joins them
_SAME_PLACE = 0.3  # metres
_CACHED_LEGS = 2**14


class Distances:
    """Between the places of a running mission's tasks, for the robot types that are deployed."""

    def __init__(self, mission: Mission, types: Sequence[RobotType]) -> None:
        names = {each.name for each in types}
        self.chargers = [each for each in mission.chargers if any(map(each.takes, types))]
        chargers = tuple(replace(c, types=c.types and c.types & names) for c in self.chargers)
        self._mission = replace(mission, robot_types=tuple(types), chargers=chargers, flows=())
        self._kinds = {each.name: kind for kind, each in enumerate(types)}
        if types:
            self._prepare(())
        self.length = lru_cache(_CACHED_LEGS)(self._length)

    def instance_for(self, tasks: tuple[Task, ...]) -> Instance:
        """Its profiles are by `kind`. It is made anew only when the tasks have changed."""
        if self._known[0].mission.tasks != tasks:
            self._prepare(tasks)
        return self._known[0]

    def kind(self, robot_type: RobotType) -> int:
        return self._kinds[robot_type.name]

    def joined(self, kind: int, points: Sequence[Point]) -> tuple[Floats, Floats]:
        """For any points, the nearest ones from which there are routes, and how far those are."""
        profile, given = self._known[0].profiles[kind], np.array(points, float)
        near = profile.router.serving_points(given, np.full(len(given), _SNAP), profile.start)
        return near, np.nan_to_num(np.hypot(*(near - given).T), nan=math.inf)

    def _prepare(self, tasks: tuple[Task, ...]) -> None:
        instance = prepare(replace(self._mission, tasks=tasks))
        places = [
            {(x, y): place for place, (x, y) in enumerate(profile.serving_points.tolist())}
            for profile in instance.profiles
        ]
        self._known = instance, places  # in one step, as two threads read it

    def _length(self, kind: int, origin: Point, destination: Point, is_loaded: bool) -> float:
        instance, places = self._known
        profile, known = instance.profiles[kind], places[kind]
        # Where a load slows the type, its matrix has each leg in one state only.
        if origin in known and destination in known and profile.loaded_legs is None:
            return float(profile.lengths[known[origin], known[destination]])
        near, gaps = self.joined(kind, [origin, destination])
        router = profile.loaded_router if is_loaded else profile.router
        return float(router.lengths(near[:1], near[1:])[0, 0] + gaps.sum())


class Legs:
    """One robot's travel times, with its own parking places and altitude."""

    def __init__(self, distances: Distances, robot_type: RobotType, spot: ParkingSpot) -> None:
        self.type, self.spot, self.kind = robot_type, spot, distances.kind(robot_type)
        self.home: Position = (*spot.end, 0.0)
        self.vehicle = vehicle_of(robot_type)
        self.climb_speed, self.battery = self.vehicle.motion.climb_speed, self.vehicle.battery
        self._distances = distances

    def seconds(self, origin: Position, destination: Position, *, is_loaded: bool = False) -> float:
        here, there, top = origin[:2], destination[:2], self.spot.altitude
        if math.dist(here, there) < _SAME_PLACE:
            return abs(origin[2] - destination[2]) / self.climb_speed
        climb = abs(top - origin[2]) + abs(top - destination[2])
        length = self._distances.length(self.kind, here, there, is_loaded)
        return length / self.type.speed + climb / self.climb_speed
