"""What is left of a mission, as a problem for the solver of shifts.

Each robot is a vehicle of its own, with a start and an end among the places. A load on board is
one without a pickup, that only its robot can serve. A load that waits at the depot has its pickup
at the dock: one more place, where each type's depot is, and as far off as reloading takes.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, replace

import numpy as np

from fleet_design.execution.forecast import HOMEWARD, StopForecast
from fleet_design.execution.legs import Distances
from fleet_design.execution.outlook import Snapshot
from fleet_design.execution.stops import (
    PendingStop,
    charge_stop,
    is_from_depot,
    reload_stop,
    work_stop,
)
from fleet_design.model import Task
from fleet_design.solvers.problem import (
    NOWHERE,
    Floats,
    Tour,
    TourStop,
    VehicleType,
    Windows,
)

_ON_THE_GROUND = 0.5  # metres


class Remainder:
    """Its tasks are numbered as `wanted`, and its vehicles as `robots`."""

    def __init__(
        self,
        distances: Distances,
        tasks: tuple[Task, ...],
        wanted: Mapping[Task, str | None],
        robots: Sequence[Snapshot],
        stretches: Sequence[float],
        slots: Mapping[str, int],
    ) -> None:
        """`wanted` names the robot, for a task that no other may have."""
        instance = distances.instance_for(tasks)
        base = instance.problem
        self._distances = distances
        self._instance = instance
        self._base = base
        self._robots = robots
        self._rows = np.array([row for row, task in enumerate(tasks) if task in wanted], np.intp)
        self.tasks = [tasks[row] for row in self._rows]
        self._numbers = {task.id: number for number, task in enumerate(self.tasks)}
        self._holders = np.array([wanted[task] or "" for task in self.tasks], str)
        self._starts = len(base.is_pad)
        self._ends, self._dock = self._starts + len(robots), self._starts + 2 * len(robots)
        aboard = {task for robot in robots for task in robot.aboard}
        self.is_aboard = np.array([task in aboard for task in self.tasks], bool)
        self._at_depot = np.array(list(map(is_from_depot, self.tasks)), bool) & ~self.is_aboard

        pickups = self._chosen(base.pickups)
        pickups.place[self.is_aboard], pickups.place[self._at_depot] = NOWHERE, self._dock
        pickups.deadline[self.is_aboard] = math.inf
        lengths = {kind: self._lengths(kind) for kind in {r.outlook.legs.kind for r in robots}}
        is_down = [robot.outlook.position[2] < _ON_THE_GROUND for robot in robots]
        chargers = distances.chargers
        self.problem = replace(
            base,
            # Even a task without reward has been promised.
            reward=np.maximum(base.reward, 1e-3 * base.reward.max(initial=1.0))[self._rows],
            load=base.load[self._rows],
            drops=self._chosen(base.drops),
            pickups=pickups,
            is_pad=np.concatenate([base.is_pad, is_down, np.ones(len(robots) + 1, bool)]),
            charger_slots=np.array([slots.get(each.id, 0) for each in chargers], float),
            charger_cost=np.zeros(len(chargers)),
            vehicles=tuple(
                self._vehicle(index, lengths[robot.outlook.legs.kind], stretch, slots)
                for index, (robot, stretch) in enumerate(zip(robots, stretches, strict=True))
            ),
            budget=0.0,
        )

    def tour(
        self, index: int, stops: Sequence[PendingStop], forecasts: Sequence[StopForecast]
    ) -> Tour:
        """A robot's stops as the solver's, at the times that are forecast."""
        robot, loaded = self._robots[index], 0
        timed: list[TourStop] = []
        chargers = [each.id for each in self._distances.chargers]
        departure = robot.departure or robot.outlook.time
        loading = departure
        for stop, (start, end, *_) in zip(stops, forecasts, strict=False):
            if stop.subject is None:
                loaded, loading = len(timed), end
            elif stop.kind == "charge":
                timed.append(TourStop("charge", chargers.index(stop.subject.id), start, end))
            elif (number := self._numbers.get(stop.subject.id)) is not None:
                if self._at_depot[number]:
                    timed.insert(loaded, TourStop("pickup", number, loading, loading))
                timed.append(TourStop(stop.kind, number, start, end))
        return Tour(index, departure, tuple(timed))

    def stops(self, tour: Tour) -> Iterator[PendingStop]:
        robot, vehicle = self._robots[tour.vehicle], self.problem.vehicles[tour.vehicle]
        legs, arrivals = robot.outlook.legs, self.problem.drive(tour).arrivals
        points = self._instance.profiles[legs.kind].serving_points
        clock, level, is_at_depot = tour.departure, robot.outlook.level, robot.is_at_depot
        for each, arrival in zip(tour.stops, arrivals, strict=True):
            place = self.problem.place_of(vehicle, each)
            level = legs.battery.drained(level, arrival - clock, each.start - arrival)
            level = legs.battery.after_stop(level, each.kind, each.end - each.start)
            if each.kind == "charge":
                stop = charge_stop(legs.type, self._distances.chargers[each.number])
                yield replace(stop, release=each.start, end=each.end, level=level)
            elif place != self._dock:
                x, y = points[place].tolist()
                yield work_stop(each.kind, self.tasks[each.number], (x, y, legs.spot.altitude))
            elif not is_at_depot:
                yield reload_stop(legs.type, legs.spot.start)
            clock, is_at_depot = each.end, place == self._dock

    def _chosen(self, windows: Windows) -> Windows:
        return Windows(**{f.name: getattr(windows, f.name)[self._rows] for f in fields(Windows)})

    def _lengths(self, kind: int) -> Floats:
        profile, known, dock = self._instance.profiles[kind], self._starts, self._dock
        own = [index for index, each in enumerate(self._robots) if each.outlook.legs.kind == kind]
        robots = [self._robots[index] for index in own]
        starts, out = self._distances.joined(kind, [r.outlook.position[:2] for r in robots])
        ends, back = self._distances.joined(kind, [r.outlook.legs.spot.end for r in robots])
        rows, columns = [self._starts + i for i in own], [self._ends + i for i in own]
        lengths = np.full((dock + 1, dock + 1), math.inf)
        lengths[:known, :known] = profile.lengths
        lengths[rows, :known] = (
            profile.router.lengths(starts, profile.serving_points) + out[:, None]
        )
        for row, start, gap, robot in zip(rows, starts, out, robots, strict=True):
            if robot.aboard and profile.loaded_legs is not None:
                ways = profile.loaded_router.lengths(start[None], profile.serving_points)
                lengths[row, :known] = ways[0] + gap
        lengths[:known, columns] = HOMEWARD * (
            profile.router.lengths(profile.serving_points, ends) + back
        )
        lengths[rows, columns] = HOMEWARD * (
            profile.router.lengths(starts, ends).diagonal() + out + back
        )
        depot, reload_time = self._base.vehicles[kind].depot, profile.robot_type.reload_time
        lengths[dock] = lengths[depot]
        if reload_time is not None:
            lengths[:, dock] = lengths[:, depot] + reload_time * profile.robot_type.speed
        lengths[[row for row, r in zip(rows, robots, strict=True) if r.is_at_depot], dock] = 0.0
        np.fill_diagonal(lengths, 0.0)
        return lengths

    def _vehicle(
        self, index: int, lengths: Floats, stretch: float, slots: Mapping[str, int]
    ) -> VehicleType:
        robot = self._robots[index]
        legs, base = robot.outlook.legs, self._base.vehicles[robot.outlook.legs.kind]
        capable = base.capable[self._rows] & np.isin(self._holders, ["", robot.name])
        for subject in robot.excluded:
            if subject is None:
                capable &= ~self._at_depot
            elif isinstance(subject, Task) and subject.id in self._numbers:
                number = self._numbers[subject.id]
                capable[number] &= self.tasks[number] != subject
        usable = [c.id in slots and c not in robot.excluded for c in self._distances.chargers]
        full = legs.type.battery
        return replace(
            base,
            lengths=lengths,
            metres=lengths,
            pace=stretch / legs.type.speed,
            climb_time=stretch * legs.spot.altitude / legs.climb_speed,
            start=self._starts + index,
            end=self._ends + index,
            capable=capable,
            chargers=base.chargers & np.array(usable, bool),
            battery=max(0.0, full - robot.outlook.floor),
            used=max(0.0, full - robot.outlook.level) if full < math.inf else 0.0,
            ready=robot.outlook.time,
            may_leave_later=robot.departure is not None and base.may_leave_later,
            capacity=robot.room,
            reload_time=None,
            cost=0.0,
            max_count=1,
            owned=0,
            operating_cost=0.0,
            distance_cost=0.0,
        )
