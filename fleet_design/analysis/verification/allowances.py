"""How much a plan leaves for traffic, on one scale from 0 for nothing to about 10."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from fleet_design.model import Flow, Mission, Pickup, Plan, Task
from fleet_design.travel import room_for

# What each level adds. Most delay is at and near the stops, so a time margin alone is too weak.
_TIME_MARGIN = 0.05
_STOP_TIME = 0.6  # seconds
_QUEUE_SHARES = 0.2, 1.2  # of the mean queue at a station: in each stop, and in the buffer
_BATTERY = 0.02  # of it, unused
_BUFFER = 8.0  # seconds before each deadline and the end of the shift, but
_BUFFER_SHARES = 0.04, 0.125  # at least and at most this share of a window,
_MOST_OF_A_WINDOW = 0.6  # and never more than this
_BUSIEST = 0.8  # of the time, that a station is taken to be in use: queues have an end
_FEW = 5  # robots
_LONG_TOUR = 1000.0  # seconds, in which delays add up, and whose run is too slow to repeat often

_Sooner = Callable[[float, float], float]  # a deadline, given the earliest start


def first_level(plan: Plan) -> float:
    """A guess from the size of the fleet. A short plan for a few robots is tried as it is."""
    crowd = len(plan.robots) // 4 / 2
    if any(robot.duration > _LONG_TOUR for robot in plan.robots):
        return min(5.0, 3 + crowd)
    return min(4.0, max(1.0, crowd)) if len(plan.robots) > _FEW else 0.0


def time_margin(level: float) -> float:
    return round(_TIME_MARGIN * level, 3)


def within_parking(mission: Mission) -> Mission:
    """With no more of a guided type than can park, since an allowance buys robots."""
    most = len(mission.all_tasks)
    kinds = tuple(
        replace(kind, max_count=max(kind.owned, room_for(mission, kind, kind.max_count or most)))
        if kind.guided and kind.max_count != 0
        else kind
        for kind in mission.robot_types
    )
    return replace(mission, robot_types=kinds)


def cautious(mission: Mission, level: float) -> Mission:
    """A stricter mission with the same tasks, whose tours are all valid for this one."""
    for_stops, for_buffers = (share * _mean_queue(mission) for share in _QUEUE_SHARES)
    sooner = partial(_before, level=level, queue=for_buffers)
    kinds = tuple(
        replace(
            kind,
            stop_time=kind.stop_time + (_STOP_TIME + for_stops) * level,
            battery=kind.battery * (share := 1 - _BATTERY * level),
            charge_time=kind.charge_time and kind.charge_time * share,
        )
        for kind in mission.robot_types
    )
    return replace(
        mission,
        robot_types=kinds,
        shift=mission.shift
        and mission.shift - min(_BUFFER + for_buffers, 0.01 * mission.shift) * level,
        tasks=tuple(_sooner_task(mission, task, sooner) for task in mission.tasks),
        flows=tuple(_sooner_flow(mission, flow, sooner) for flow in mission.flows),
    )


def _mean_queue(mission: Mission) -> float:
    """Seconds that a visit waits for others at its place, if they come at random (M/D/1)."""
    visits = defaultdict(list)
    ends: list[Task | Pickup | None] = [*mission.all_tasks]
    for visit in filter(None, ends + [task.pickup for task in mission.all_tasks]):
        visits[tuple(visit.position)].append(visit.service_time)
    deadlines = (task.deadline for task in mission.all_tasks)
    span = min(mission.shift or math.inf, max(deadlines, default=0.0)) or math.inf
    total = 0.0
    for seconds in visits.values():
        busy = min(sum(seconds[1:]) / span, _BUSIEST)
        total += sum(seconds) * busy / (2 * (1 - busy))
    return total / max(1, sum(map(len, visits.values())))


def _sooner_task(mission: Mission, task: Task, sooner: _Sooner) -> Task:
    earliest, pickup = _earliest(mission, task.pickup or task), task.pickup
    if pickup:
        pickup = replace(pickup, deadline=sooner(pickup.deadline, earliest))
        earliest += pickup.service_time + _seconds(mission, pickup.position, task.position)
    deadline = sooner(task.deadline, max(earliest, task.release))
    return replace(task, deadline=deadline, pickup=pickup)


def _sooner_flow(mission: Mission, flow: Flow, sooner: _Sooner) -> Flow:
    end = flow.end if flow.end is not None else (mission.shift or math.inf) - flow.within
    earliest = flow.pickup_time + _seconds(mission, flow.origin, flow.destination)
    return replace(flow, within=sooner(flow.within, earliest), end=end)


def _before(deadline: float, earliest: float, level: float, queue: float) -> float:
    window = deadline - earliest
    if not 0 < window < math.inf:
        return deadline
    least, most = (share * window for share in _BUFFER_SHARES)
    return deadline - min(
        level * min(most, max(least, _BUFFER) + queue), _MOST_OF_A_WINDOW * window
    )


def _earliest(mission: Mission, visit: Task | Pickup) -> float:
    depots = {mission.start_of(kind) for kind in mission.robot_types}
    return max(visit.release, min(_seconds(mission, depot, visit.position) for depot in depots))


def _seconds(mission: Mission, start: tuple[float, float], end: tuple[float, float]) -> float:
    """Roughly, by the slowest type."""
    return 1.3 * math.dist(start, end) / min(kind.speed for kind in mission.robot_types)
