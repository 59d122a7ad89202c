"""What the steps of a route really take, with the corners and halts that a search leaves out."""

import math

import numpy as np

from fleet_design.traffic.routing.path_planner import PathPlanner
from fleet_design.traffic.timing.route import (
    ARRIVE,
    DEPART,
    DRIVE,
    REVERSE,
    SPEED,
    YAW,
    Dwell,
    Route,
)
from fleet_design.travel.layout.lines import turn
from fleet_design.travel.polyline import Floats
from fleet_design.vehicle import Motion
from fleet_design.vehicle.profile import Profile

# Seconds that our follower loses, as measured, with a type that gives no limits.
_TURNING_ROUND = 2.0  # by a stop: braking, turning and starting
_HALTING = 0.85  # for each m/s, by a halt
_TURNING = 0.7  # for each radian, by wheels


def halting_time(planner: PathPlanner) -> float:
    """The seconds by which a stop is longer than the stay there."""
    motion = planner.vehicle.motion
    if not motion.is_rated:
        return _TURNING_ROUND
    turning = motion.half_turn / 2 if motion.halts_to_turn and not planner.keeps_to_edges else 0.0
    return motion.speed * motion.ramps / 2 + turning


def time_the_steps(route: Route, first: int, planner: PathPlanner) -> None:
    """Those after the sample `first`, which have just been found."""
    samples, motion = route.samples, planner.vehicle.motion
    lengths = np.diff(route.along)
    seconds = lengths / samples[1:, SPEED]
    last = route.last
    if route.ending == "reserve" and not planner.keeps_to_edges:
        last = route.dwells[-1].sample  # the rest is straightened before it is driven
    if motion.halts_to_turn:
        seconds[:last] = _by_profile(route, motion)[:last]
    else:
        seconds[:last] += ((lengths > 0) * _lost(route, motion, is_aerial=planner.is_aerial))[:last]
    samples[first + 1 :, DRIVE] = seconds[first:]
    if planner.keeps_to_edges:  # there, corners are no fault of traffic's
        lost = seconds - (samples[1:, ARRIVE] - samples[:-1, DEPART])
        for index, (sample, stop, time) in enumerate(route.dwells):
            if stop and sample > first:
                route.dwells[index] = Dwell(sample, stop, time + lost[first:sample].sum())
                first = sample


def _by_profile(route: Route, motion: Motion) -> Floats:
    samples = route.samples
    vertices = samples[:, [0, 1, SPEED, REVERSE, DRIVE]]
    vertices[:, -1] = False
    vertices[[dwell.sample for dwell in route.dwells], -1] = True
    seconds = np.diff(Profile(motion).times(vertices))
    step = int(np.argmax(seconds > 0))
    if not math.isnan(angle := float(turn(samples[0, YAW], samples[step + 1, YAW]))):
        seconds[step] += abs(angle) / motion.turn_rate
    return np.asarray(seconds)


def _lost(route: Route, motion: Motion, *, is_aerial: bool) -> Floats:
    """On each step, by a robot that swings round gentle corners."""
    slowing = np.minimum(route.turns, 1.0)
    slowing[[dwell.sample for dwell in route.dwells]] = 1.0
    lost = (motion.ramps / 2 if motion.is_rated else _HALTING) * route.samples[:, SPEED] * slowing
    if not is_aerial:
        lost += _TURNING * route.turns
    return np.asarray(0.6 * lost[:-1] + 0.4 * lost[1:])
