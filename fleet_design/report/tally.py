"""The figures of a shift that the terminal, the pictures and the pages all show."""

import math
import statistics
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from fleet_design.model import Flow, Mission, Plan, Point, RobotPlan, RobotType
from fleet_design.model.places import name_of
from fleet_design.planning.usage import ACTIVITIES, Activity, Usage

_CALLS_AT_A_STATION = 4  # on average; with fewer, tours drawn one by one can still be told apart


class TypeTally(NamedTuple):
    """The deployed robots of one type, together."""

    type: RobotType
    robots: int
    purchase: float
    operating: float  # by the second and by the metre
    seconds: dict[Activity, float]
    lowest_level: float


class LeadTimes(NamedTuple):
    """Seconds from the release of a flow's loads to the start of their unloading."""

    flow: Flow
    loads: int
    delivered: int
    mean: float | None
    longest: float | None


def tally_types(mission: Mission, plan: Plan, usages: Sequence[Usage]) -> list[TypeTally]:
    """In the catalogue's order. `usages` are those of the plan's robots."""
    tallies, pairs = [], list(zip(plan.robots, usages, strict=True))
    for kind in mission.robot_types:
        if own := [usage for robot, usage in pairs if robot.type == kind.name]:
            seconds = {key: math.fsum(usage.seconds[key] for usage in own) for key in ACTIVITIES}
            operating = kind.operating_cost * sum(seconds.values())
            operating += kind.distance_cost * math.fsum(usage.metres for usage in own)
            lowest = max(0.0, min(usage.lowest_level for usage in own))
            purchase = kind.purchase_cost(len(own))
            tallies.append(TypeTally(kind, len(own), purchase, operating, seconds, lowest))
    return tallies


def planned_starts(plan: Plan) -> dict[str, float]:
    stops = (stop for robot in plan.robots for stop in robot.stops)
    return {stop.task: stop.start for stop in stops if stop.kind == "task"}


def lead_times(mission: Mission, starts: Mapping[str, float]) -> list[LeadTimes]:
    """By flow: first those with most loads left behind, then those nearest to `within`."""
    transports, rows = iter(mission.all_tasks[len(mission.tasks) :]), []
    for flow in mission.flows:
        loads = int(flow.count(mission.shift))
        times = [
            starts[task.id] - task.pickup.release
            for task in islice(transports, loads)
            if task.pickup and task.id in starts
        ]
        mean = statistics.fmean(times) if times else None
        rows.append(LeadTimes(flow, loads, len(times), mean, max(times, default=None)))
    return sorted(
        rows, key=lambda row: (row.delivered - row.loads, row.flow.within - (row.longest or 0))
    )


def stations_of(mission: Mission) -> dict[Point, str]:
    """Where robots call again and again, with any names. Empty if the work is not of that kind."""
    points = [end for flow in mission.flows for end in (flow.origin, flow.destination)]
    points += [work.position for task in mission.tasks for work in (task, task.pickup) if work]
    names = {point: name for name, point in mission.places.items()}
    stations = {point: name_of(point) or names.get(point, "") for point in points}
    repeats = bool(mission.shift_keys) and len(points) >= _CALLS_AT_A_STATION * len(stations)
    return stations if mission.flows or repeats else {}


def trips_by_stretch(robots: Iterable[RobotPlan]) -> Counter[tuple[Point, Point]]:
    """How often each straight stretch is driven, in either direction."""
    return Counter(
        (a, b) if a < b else (b, a)
        for robot in robots
        for a, b in pairwise(point.position for point in robot.waypoints)
        if a != b
    )
