"""The stops of a robot's tour, as the fleet manager keeps them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from fleet_design.drivers.kinematics import Position
from fleet_design.execution.legs import Legs
from fleet_design.model import Charger, Pickup, Point, RobotPlan, RobotType, StopKind, Task

Subject = Task | Charger | None  # what a stop is for; None is a reload


@dataclass(frozen=True)
class PendingStop:
    """One planned. Times count from the start of the mission."""

    kind: StopKind
    position: Position
    subject: Subject = None
    release: float = 0.0  # at a charger: when the plan has a slot for it
    deadline: float = math.inf
    seconds: float = 0.0  # of work or, at a charger, of docking
    in_time: bool = True  # false for a stop that is to be made although it is late
    # At a charger:
    end: float = 0.0  # when the plan has it leave
    level: float = 0.0  # and with how many seconds of battery

    @property
    def task(self) -> Task | None:
        return self.subject if isinstance(self.subject, Task) else None

    @property
    def work(self) -> Task | Pickup | None:
        return self.task.pickup if self.task and self.kind == "pickup" else self.task

    @property
    def stay(self) -> float:
        """The seconds from its start to its end, by the plan."""
        return max(self.seconds, self.end - self.release)

    @property
    def label(self) -> str:
        if self.subject is None:
            return "the depot"
        prefix = {"pickup": "the pickup of ", "charge": "the charger "}.get(self.kind, "")
        return prefix + self.subject.id

    def is_same_stop(self, other: "PendingStop") -> bool:
        return (self.kind, self.subject) == (other.kind, other.subject)


def has_load(task: Task) -> bool:
    """Whether only the robot that has taken something on board can serve it."""
    return task.pickup is not None or task.load > 0


def is_from_depot(task: Task) -> bool:
    return task.pickup is None and task.load > 0


def work_stop(kind: StopKind, task: Task, position: Position) -> PendingStop:
    work = task.pickup if task.pickup and kind == "pickup" else task
    return PendingStop(kind, position, task, work.release, work.deadline, work.service_time)


def reload_stop(robot_type: RobotType, parking: Point) -> PendingStop:
    return PendingStop("reload", (*parking, 0.0), seconds=robot_type.reload_time or 0.0)


def charge_stop(robot_type: RobotType, charger: Charger) -> PendingStop:
    return PendingStop("charge", (*charger.position, 0.0), charger, seconds=robot_type.dock_time)


def charge_after(robot_type: RobotType, level: float, seconds: float) -> float:
    """The battery's level after charging for so long."""
    if not robot_type.charge_time:
        return robot_type.battery
    gain = max(0.0, seconds) * robot_type.battery / robot_type.charge_time
    return min(robot_type.battery, level + gain)


def time_to_charge(robot_type: RobotType, level: float, wanted: float) -> float:
    lack = min(wanted, robot_type.battery) - level
    return lack / robot_type.battery * (robot_type.charge_time or 0.0) if lack > 0 else 0.0


def planned_stops(
    tour: RobotPlan, legs: Legs, tasks: Mapping[str, Task], chargers: Sequence[Charger]
) -> list[PendingStop]:
    robot_type, by_id = legs.type, {charger.id: charger for charger in chargers}
    places = [each.position for each in tour.waypoints if each.task or each.stop is not None]
    stops, clock, level = [], tour.departure, robot_type.battery
    for planned, place in zip(tour.stops, places, strict=True):
        if planned.charger is not None:
            stop = charge_stop(robot_type, by_id[planned.charger])
        elif planned.kind == "reload":
            stop = reload_stop(robot_type, legs.spot.start)
        else:
            stop = work_stop(planned.kind, tasks[planned.task], (*place, legs.spot.altitude))
        end = planned.start + stop.seconds if planned.end is None else planned.end
        standing = (planned.start if planned.kind == "charge" else end) - planned.arrival
        level -= planned.arrival - clock + robot_type.idle_drain * standing
        if planned.kind == "charge":
            level = charge_after(robot_type, level, end - planned.start - stop.seconds)
            stop = replace(stop, release=planned.start, end=end, level=level)
        stops.append(stop)
        clock = end
    return stops
