"""The routing problem as solvers see it: arrays in, timed tours out."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from fleet_design.model import StopKind

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

NOWHERE = -1
# Sums taken in another order differ in their last bits, so limits are met within these.
TIME_SLACK = 1e-7
COST_SLACK = 1e-10
# A shift's times are sums of thousands of terms, so they get more room than one trip's do.
SHIFT_SLACK = 1e-6
LOAD_SLACK = 1e-9
# A swap may take no time at all. It still holds its slot for this long, so that it counts.
LEAST_HOLD = 0.01


_Seconds = TypeVar("_Seconds", float, Floats)


def with_stop(travel: _Seconds, stop_time: float) -> _Seconds:
    """The seconds to a stop. A robot that has not moved loses none to braking and turning."""
    return travel + stop_time * (travel > 0)


@dataclass(frozen=True, eq=False, kw_only=True)
class VehicleType:
    """A robot type. It travels between places, whose indices all types share.

    Lengths may be asymmetric or infinite. Types that cross the same ground share the arrays.
    """

    lengths: Floats  # (places, places), C order, in metres at full speed
    metres: Floats  # the true lengths; the same array unless speed limits make them differ
    pace: float  # seconds per unit of length
    stop_time: float  # added to the way to each stop that it moves for, and not to the way home
    climb_time: float  # to take off from a pad, and again to land on one
    start: int
    end: int  # a stop at this very place always costs the stop time, so give the end its own
    depot: int  # where it reloads
    capable: NDArray[np.bool_]  # by task
    chargers: NDArray[np.bool_]  # by charger: whether it may charge there
    battery: float  # seconds of travel from full down to the reserve; may be infinite
    cost: float
    max_count: int
    owned: int = 0
    operating_cost: float = 0.0
    distance_cost: float = 0.0
    capacity: float = math.inf
    reload_time: float | None = None
    charge_pace: float = 0.0  # seconds at a charger for each second of battery; 0 is a swap
    dock_time: float = 0.0
    idle_drain: float = 1.0
    ready: float = 0.0  # the earliest departure
    may_leave_later: bool = False
    used: float = 0.0  # of the battery, at the departure

    def purchase_cost(self, count: int) -> float:
        return self.cost * max(0, count - self.owned)


class TourStop(NamedTuple):
    """One stop of a tour. The robot drives there at once, and waits there for `start`."""

    kind: StopKind
    number: int  # of the task or the charger; NOWHERE for a reload
    start: float
    end: float


class Tour(NamedTuple):
    """One robot: the index of its vehicle, when it leaves, and its stops. It serves some task."""

    vehicle: int
    departure: float
    stops: tuple[TourStop, ...]

    @property
    def tasks(self) -> tuple[int, ...]:
        return tuple(stop.number for stop in self.stops if stop.kind == "task")


class Score(NamedTuple):
    """What plans rank by: the highest reward, then the lowest cost, then the least time."""

    reward: float
    cost: float
    duration: float
    finish: float = 0.0  # when the last robot is home, where that ranks before the cost

    @property
    def rank(self) -> tuple[float, ...]:
        """A sort key, lower for the better plan, that rounding noise does not sway."""
        reward, finish = round(self.reward, 8), round(self.finish, 6)
        return -reward, finish, round(self.cost, 8), round(self.duration, 6)


class Drive(NamedTuple):
    """What comes of a tour as it is timed."""

    arrivals: list[float]
    home: float
    metres: float
    most_used: float  # of the battery, at any moment


@dataclass(frozen=True, eq=False, kw_only=True)
class Windows:
    """One end of every task, as parallel arrays."""

    place: Indices
    release: Floats
    deadline: Floats  # for the start; may be infinite
    service_time: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Problem:
    """The tasks, the chargers and vehicle types on offer, and the budget."""

    reward: Floats
    load: Floats
    drops: Windows
    pickups: Windows  # the place is NOWHERE for a load that comes on board at the depot
    is_pad: NDArray[np.bool_]  # by place: depots and chargers, where aircraft are on the ground
    charger_place: Indices
    charger_slots: Floats  # may be infinite
    charger_cost: Floats
    vehicles: tuple[VehicleType, ...]
    budget: float
    shift: float = math.inf
    prefers_early: bool = False
    max_robots: float = math.inf  # of all types together

    @property
    def task_count(self) -> int:
        return len(self.reward)

    @property
    def is_single_trip(self) -> bool:
        """Whether no rule binds but deadlines, batteries and money, from a start at time 0."""
        return (
            self.shift == math.inf
            and not self.prefers_early
            and bool((self.pickups.place == NOWHERE).all())
            and all(
                (each.ready, each.used, each.distance_cost, each.idle_drain) == (0, 0, 0, 1)
                and not (each.may_leave_later or each.chargers.any())
                and self.load[each.capable].sum() <= each.capacity
                for each in self.vehicles
            )
        )

    def timed(self, kind: int, tasks: Iterable[int], departure: float = 0.0) -> Tour:
        """The tour that stops only for these tasks, each as early as it can."""
        vehicle, drops = self.vehicles[kind], self.drops
        here, clock, stops = vehicle.start, departure, []
        for task in tasks:
            there = drops.place.item(task)
            start = max(clock + self.time_to_stop(vehicle, here, there), drops.release.item(task))
            here, clock = there, start + drops.service_time.item(task)
            stops.append(TourStop("task", task, start, clock))
        return Tour(kind, departure, tuple(stops))

    def travel_time(self, vehicle: VehicleType, origin: int, destination: int) -> float:
        """Without the stop time. From a pad to one at the same point, an aircraft stays down."""
        length = float(vehicle.lengths[origin, destination])
        climbs = int(self.is_pad[origin]) + int(self.is_pad[destination])
        if climbs == 2 and length == 0:
            return 0.0
        return vehicle.pace * length + climbs * vehicle.climb_time

    def time_to_stop(self, vehicle: VehicleType, origin: int, destination: int) -> float:
        """With the stop time."""
        travel = self.travel_time(vehicle, origin, destination)
        return travel + vehicle.stop_time * (travel > 0 or destination == vehicle.end)

    def place_of(self, vehicle: VehicleType, stop: TourStop) -> int:
        if stop.kind == "reload":
            return vehicle.depot
        if stop.kind == "charge":
            return int(self.charger_place[stop.number])
        return int(self._windows(stop).place[stop.number])

    def drive(self, tour: Tour) -> Drive:
        """Follow the tour's timetable, whether or not that can be kept."""
        vehicle = self.vehicles[tour.vehicle]
        here, clock, used = vehicle.start, tour.departure, vehicle.used
        arrivals, metres, most_used = [], 0.0, used
        for stop in tour.stops:
            there = self.place_of(vehicle, stop)
            seconds = self.time_to_stop(vehicle, here, there)
            metres += float(vehicle.metres[here, there])
            arrivals.append(clock + seconds)
            standing = (stop.start if stop.kind == "charge" else stop.end) - arrivals[-1]
            used += seconds + vehicle.idle_drain * max(0.0, standing)
            most_used = max(most_used, used)
            if stop.kind == "charge":
                charging = max(0.0, stop.end - stop.start - vehicle.dock_time)
                used = max(0.0, used - charging / vehicle.charge_pace) if vehicle.charge_pace else 0
            here, clock = there, stop.end
        seconds = self.travel_time(vehicle, here, vehicle.end)
        metres += float(vehicle.metres[here, vehicle.end])
        return Drive(arrivals, clock + seconds, metres, max(most_used, used + seconds))

    def slots_needed(self, tours: Iterable[Tour]) -> dict[int, int]:
        """The most robots at once at each charger that is used."""
        changes: dict[int, list[tuple[float, int]]] = defaultdict(list)
        for stop in (stop for tour in tours for stop in tour.stops if stop.kind == "charge"):
            release = max(stop.end, stop.start + LEAST_HOLD) - SHIFT_SLACK
            changes[stop.number] += [(stop.start, 1), (release, -1)]
        return {
            charger: int(np.cumsum([change for _, change in sorted(events)]).max())
            for charger, events in sorted(changes.items())
        }

    def score(self, tours: Iterable[Tour]) -> Score:
        tours = list(tours)
        reward = cost = duration = finish = 0.0
        for tour in tours:
            vehicle, drive = self.vehicles[tour.vehicle], self.drive(tour)
            reward += float(self.reward[list(tour.tasks)].sum())
            cost += vehicle.operating_cost * (drive.home - tour.departure)
            cost += vehicle.distance_cost * drive.metres
            duration += drive.home - tour.departure
            finish = max(finish, drive.home)
        for index, count in Counter(tour.vehicle for tour in tours).items():
            cost += self.vehicles[index].purchase_cost(count)
        for charger, slots in self.slots_needed(tours).items():
            cost += slots * float(self.charger_cost[charger])
        return Score(reward, cost, duration, finish if self.prefers_early else 0.0)

    def can_drive(self, tour: Tour) -> bool:
        """Whether the tour keeps every rule that does not depend on other tours."""
        return next(self.faults(tour), None) is None

    def faults(self, tour: Tour) -> Iterator[str]:
        """The rules that the tour breaks, each by a word."""
        vehicle, drive = self.vehicles[tour.vehicle], self.drive(tour)
        latest = math.inf if vehicle.may_leave_later else vehicle.ready
        if not vehicle.ready - SHIFT_SLACK <= tour.departure <= latest + SHIFT_SLACK:
            yield "departure"
        if not tour.tasks or not vehicle.capable[list(tour.tasks)].all():
            yield "capability"
        if not all(map(math.isfinite, [*drive.arrivals, drive.home])):
            yield "way"
        for stop, arrival in zip(tour.stops, drive.arrivals, strict=True):
            if not self._is_timely(vehicle, stop, arrival):
                yield "time"
        if drive.home > self.shift + SHIFT_SLACK:
            yield "shift"
        if drive.most_used > vehicle.battery + SHIFT_SLACK:
            yield "battery"
        if not self._loads_fit(vehicle, tour.stops):
            yield "load"

    def is_feasible(self, tours: Sequence[Tour]) -> bool:
        tasks = [task for tour in tours for task in tour.tasks]
        fleet = Counter(tour.vehicle for tour in tours)
        return (
            len(tasks) == len(set(tasks))
            and len(tours) <= self.max_robots
            and all(map(self.can_drive, tours))
            and all(count <= self.vehicles[index].max_count for index, count in fleet.items())
            and all(n <= self.charger_slots[at] for at, n in self.slots_needed(tours).items())
            and self.score(tours).cost <= self.budget + COST_SLACK
        )

    def _windows(self, stop: TourStop) -> Windows:
        return self.pickups if stop.kind == "pickup" else self.drops

    def _is_timely(self, vehicle: VehicleType, stop: TourStop, arrival: float) -> bool:
        release, deadline = arrival, math.inf
        if stop.kind == "reload":
            seconds = math.inf if vehicle.reload_time is None else vehicle.reload_time
        elif stop.kind == "charge":
            seconds = vehicle.dock_time if vehicle.chargers[stop.number] else math.inf
        else:
            windows = self._windows(stop)
            release = max(arrival, windows.release[stop.number])
            deadline, seconds = windows.deadline[stop.number], windows.service_time[stop.number]
        return bool(
            release - SHIFT_SLACK <= stop.start <= deadline + SHIFT_SLACK
            and stop.end >= stop.start + seconds - SHIFT_SLACK
        )

    def _loads_fit(self, vehicle: VehicleType, stops: Sequence[TourStop]) -> bool:
        """Going backwards, a load is on board from its drop to its pickup, or to a reload."""
        aboard: dict[int, float] = {}
        for stop in reversed(stops):
            if stop.kind == "task":
                aboard[stop.number] = float(self.load[stop.number])
                if sum(aboard.values()) > vehicle.capacity + LOAD_SLACK:
                    return False
            elif stop.kind == "pickup":
                if aboard.pop(stop.number, None) is None or not self._has_pickup(stop.number):
                    return False
            elif stop.kind == "reload":
                aboard = {task: load for task, load in aboard.items() if self._has_pickup(task)}
        return not any(map(self._has_pickup, aboard))

    def _has_pickup(self, task: int) -> bool:
        return bool(self.pickups.place[task] != NOWHERE)
