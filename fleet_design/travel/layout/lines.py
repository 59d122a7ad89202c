"""Straight lines as a vehicle drives them: the rows of an array, with these columns."""

import math

import numpy as np
from numpy.typing import ArrayLike

from fleet_design.travel.router import Floats
from fleet_design.vehicle import Motion
from fleet_design.vehicle.profile import is_curve

START, END = slice(0, 2), slice(2, 4)
LIMIT, REVERSE, HEADING, METRES, COLUMNS = range(4, 9)  # the heading is the vehicle's own

NO_LINES = np.empty((0, COLUMNS))
STRAIGHT = 1e-6  # radians

_SHORTEST = 1e-6  # metres
_BACKING = 1.01  # what a second in reverse counts for, so that a tie is driven forwards


def lines_between(
    starts: Floats, ends: Floats, limits: ArrayLike, reverse: ArrayLike = 0
) -> Floats:
    lines = np.empty((len(starts), COLUMNS))
    lines[:, START], lines[:, END] = starts, ends
    lines[:, LIMIT], lines[:, REVERSE] = limits, reverse
    east, north = (ends - starts).T
    lines[:, HEADING] = np.arctan2(north, east) + math.pi * lines[:, REVERSE]
    lines[:, METRES] = np.hypot(east, north)
    return lines


def the_other_way(lines: Floats) -> Floats:
    return lines_between(lines[::-1, END], lines[::-1, START], lines[::-1, LIMIT])


def part(lines: Floats, first: float, last: float) -> Floats:
    """Of lines that follow each other, what lies between two distances along them."""
    reached = lines[:, METRES].cumsum()
    before = np.maximum(0.0, first - reached + lines[:, METRES])
    beyond = np.maximum(0.0, reached - last)
    is_kept = lines[:, METRES] - before - beyond > _SHORTEST
    kept, before, beyond = lines[is_kept], before[is_kept], beyond[is_kept]
    directions = (kept[:, END] - kept[:, START]) / kept[:, [METRES]]
    kept[:, START] += before[:, None] * directions
    kept[:, END] -= beyond[:, None] * directions
    kept[:, METRES] -= before + beyond
    return kept


def turn(before: ArrayLike, after: ArrayLike) -> Floats:
    """The shortest turn from one heading to another, anticlockwise."""
    return np.asarray((np.subtract(after, before) + math.pi) % math.tau - math.pi)


def previous_lines(lines: Floats, heading: float) -> Floats:
    """The line before each, for a vehicle that stands at the start with this heading."""
    before = np.vstack([lines[:1], lines[:-1]])
    before[:1, [HEADING, LIMIT]] = heading, 0.0
    return before


def seconds(motion: Motion, before: Floats, lines: Floats) -> tuple[Floats, Floats]:
    """For each line, the time to turn onto it from the one before, and the time to drive it.

    These add up, as a search needs. They take every straight to be long enough for full speed.
    """
    angles = np.abs(turn(before[:, HEADING], lines[:, HEADING]))
    halts = (before[:, REVERSE] != lines[:, REVERSE]) | (before[:, LIMIT] == 0)
    for row in np.flatnonzero((angles >= STRAIGHT) & ~halts):
        halts[row] = not is_curve(angles[row], before[row, METRES], lines[row, METRES])
    turning = angles / motion.turn_rate + STRAIGHT * (angles >= STRAIGHT)
    ramps = before[:, LIMIT] / motion.deceleration + lines[:, LIMIT] / motion.acceleration
    driving = lines[:, METRES] / lines[:, LIMIT] * np.where(lines[:, REVERSE], _BACKING, 1.0)
    return halts * (turning + ramps / 2), np.maximum(driving, ~halts * turning)


def vertices(lines: Floats) -> Floats:
    """As `Profile.times` takes them."""
    rows = np.zeros((len(lines) + 1, 5))
    rows[0, :2], rows[1:, :4] = lines[0, START], lines[:, END.start : REVERSE + 1]
    return rows


def spans(firsts: np.ndarray, chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The rows of the chosen groups in turn, where `firsts` has each group's first row and the
    end. With them comes the same index for the result."""
    counts = firsts[chosen + 1] - firsts[chosen]
    index = np.append(0, counts.cumsum())
    return np.arange(index[-1]) + (firsts[chosen] - index[:-1]).repeat(counts), index
