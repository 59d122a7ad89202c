"""From the nodes of a roadmap that a search found to the samples of a route."""

import math

import numpy as np

from fleet_design.traffic.timing.reservation_table import ReservationTable
from fleet_design.traffic.timing.route import ARRIVE, COLUMNS, DEPART, SHAPE, SPEED, YAW
from fleet_design.traffic.timing.schedule import MARGIN
from fleet_design.travel.maps.clearance import Clearance
from fleet_design.travel.polyline import Floats
from fleet_design.travel.roadmap import Roadmap
from fleet_design.travel.spacing import STEP, TIGHT, WALL_GAP
from fleet_design.vehicle.footprint import POINT

_ROOMY = (TIGHT + WALL_GAP) / 2  # metres that a short cut keeps from obstacles


def set_speeds(samples: Floats, origin: Floats, roadmap: Roadmap, climb_speed: float) -> None:
    """On lanes the times tell the speeds. A short cut's are those of the floor under it."""
    ends = samples[:, POINT]
    starts = np.vstack([origin, ends[:-1]])
    speeds = roadmap.clearance.speeds(starts, ends)
    if roadmap.keeps_to_edges:
        seconds = samples[:, ARRIVE] - samples[:, DEPART]
        lengths = np.linalg.norm(ends - starts, axis=1)
        timed = np.round(lengths / np.maximum(seconds, 1e-9), 3)
        speeds = np.where(timed > 0, np.minimum(speeds, timed), speeds)
    steps = np.abs(ends - starts)
    is_steep = steps[:, 2] > np.hypot(steps[:, 0], steps[:, 1])
    samples[:, SPEED] = np.where(is_steep, climb_speed, speeds)


def sampled(
    points: Floats, departures: Floats, arrivals: Floats, kept: list[int] | None, ball: Floats
) -> Floats:
    """Samples on the lines between the kept points, as the search tested them."""
    corners = np.array(kept or range(len(points)))
    tails, heads = corners[:-1], corners[1:]
    spans, leaving = points[heads] - points[tails], departures[tails + 1]
    counts = np.maximum(1, np.ceil(np.linalg.norm(spans, axis=1) / STEP - 1e-6)).astype(int)
    lines = np.arange(len(counts)).repeat(counts)
    to_go = (counts.cumsum()[lines] - np.arange(1, len(lines) + 1)) / counts[lines]
    seconds = (arrivals[heads] - leaving)[lines]
    samples = np.zeros((len(lines), COLUMNS))
    samples[:, SHAPE], samples[:, YAW] = ball, math.nan
    samples[:, POINT] = points[heads][lines] - to_go[:, None] * spans[lines]
    samples[:, ARRIVE] = arrivals[heads][lines] - to_go * seconds
    samples[:, DEPART] = samples[:, ARRIVE] - seconds / counts[lines]
    return samples


def straightened(
    clearance: Clearance,
    height: float,
    reservations: ReservationTable,
    robot: int,
    ball: Floats,
    points: Floats,
    times: Floats,
) -> list[int]:
    """The points that are left when all corners are cut that obstacles and others allow.

    `times` has the departure for each point and the arrival. Those of the kept points stay.
    """
    corners, moments = points.tolist(), times.tolist()
    rooms = clearance.room(points[:-1], points[1:], WALL_GAP).tolist()

    def can_cut(first: int, last: int) -> bool:
        start, end = corners[first], corners[last]
        steps = max(1, math.ceil(math.dist(start, end) / STEP - 1e-6))
        span = moments[first + 1][0], moments[last][1]
        return (
            start[2] == end[2] == height
            and clearance.room_between(start, end) >= min(_ROOMY, min(rooms[first:last]) - 0.003)
            and reservations.allows(
                robot, ball, points[first], points[last], steps, *span, MARGIN / 4
            )
            and (
                not clearance.speed_mask
                or _is_no_slower(clearance, points[first : last + 1], steps)
            )
        )

    kept = [0]
    while kept[-1] < len(corners) - 1:
        first = kept[-1]
        # The farthest that works, tried at gaps that shrink towards the near end.
        last, failed = len(corners) - 1, len(corners)
        while last > first + 1 and not can_cut(first, last):
            failed, last = last, last - max(1, (last - first) // 6)
        while last + 1 < failed and can_cut(first, last + 1):
            last += 1
        kept.append(last)
    return kept


def _is_no_slower(clearance: Clearance, points: Floats, steps: int) -> bool:
    """Whether the line between the ends takes no longer than the way through all the points."""

    def seconds(line: Floats) -> float:
        lengths = np.linalg.norm(np.diff(line, axis=0), axis=1)
        return float((lengths / clearance.limits((line[1:] + line[:-1]) / 2)).sum())

    return seconds(np.linspace(points[0], points[-1], 2 * steps + 1)) <= 1.02 * seconds(points)
