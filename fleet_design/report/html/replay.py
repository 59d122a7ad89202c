"""A simulated run as the page's scripts want it: in the shape of a plan, and much thinned."""

from collections import defaultdict
from dataclasses import asdict

import numpy as np
from numpy.typing import NDArray

from fleet_design.analysis import Spread
from fleet_design.execution import TaskStatus
from fleet_design.model import Mission, RobotType
from fleet_design.planning.usage import usage_of
from fleet_design.report.html import content
from fleet_design.report.html.content import Content
from fleet_design.simulation import Run
from fleet_design.simulation.recording import STATES, Recording

_METRES_OFF = 0.05  # a fraction of the gap that robots keep, so a replay shows no false touch
_LEVEL_OFF = 0.005  # a tenth of a pixel in a timeline
_LONGEST_CHORD = 512  # frames; it bounds the rounds that thinning takes
_SMALLEST_CELL, _MOST_CELLS = 1.0, 80  # of the heat map: metres, and along its longer side
_ACTIVITIES = {
    "returning": "driving",
    "serving": "handling",
    "loading": "handling",
    "failed": "lost",
}


def replay_content(mission: Mission, run: Run, recording: Recording) -> Content:
    plan, tasks = run.plan, content.task_numbers(mission)
    done = [task for task in run.status.tasks if task.state in ("served", "late")]
    starts = {task.id: task.actual_start or 0.0 for task in done}
    stops = defaultdict(list)
    for task in sorted(done, key=lambda task: starts[task.id]):
        stops[task.robot].append({"task": tasks[task.id], "start": round(starts[task.id], 1)})
    robots = [
        _motion(recording, recording.robots.index(robot.name), mission.robot_type(robot.type))
        | {
            "name": robot.name,
            "type": robot.type,
            "end": recording.times[-1],
            "due": robot.planned_end,
            "home": robot.actual_end,
            "state": robot.state,
            "waited": robot.waited,
            "batteryUse": 1 - run.lowest_levels[robot.name],
            "stops": stops[robot.name],
        }
        for robot in run.status.robots
    ]
    missed = [{"task": tasks[t.id], "reason": "missed", "detail": _fate(t)} for t in run.missed]
    left = [vars(u) | {"task": tasks[u.task]} for u in plan.unserved if u.task not in starts]
    usages = [usage_of(mission, robot) for robot in plan.robots]
    return content.fleet_content(mission, plan, usages) | {
        "robots": robots,
        "flows": content.flows_content(mission, starts),
        "routes": content.routes_content(plan),
        "unserved": missed + left,
        "heat": _heat(recording),
    }


def verdict_content(run: Run) -> Content:
    return {
        "isClean": run.is_clean,
        "faults": run.faults,
        "promised": run.plan.served,
        "missed": len(run.missed),
        "contacts": run.contacts,
        "collisions": run.collisions,
        "replans": run.status.replans,
    }


def spread_content(spread: Spread) -> Content:
    return asdict(spread) | {
        "mean": spread.mean,
        "deviation": spread.deviation,
        "median": spread.quantile(0.5),
    }


def thinned(times: NDArray[np.float64], values: np.ndarray, tolerance: float) -> NDArray[np.intp]:
    """The frames between which steady change is never further than `tolerance` from the values.

    This is Douglas and Peucker's method, with the error taken at equal times so that halts survive,
    and with all chords split at once. `values` has a row for each coordinate.
    """
    is_kept = np.zeros(len(times), bool)
    is_kept[::_LONGEST_CHORD] = is_kept[-1] = True
    unsettled = np.arange(len(times))  # the frames of the chords that may be too far off, ends too
    while len(unsettled):
        at, ends = times[unsettled], np.flatnonzero(is_kept[unsettled])
        errors = np.sum(
            [(row - np.interp(at, at[ends], row[ends])) ** 2 for row in values[:, unsettled]],
            axis=0,
        )
        worst = np.repeat(np.maximum.reduceat(errors, ends), np.diff(ends, append=len(at)))
        is_off = worst > tolerance**2
        is_kept[unsettled[is_off & (errors == worst)]] = True
        unsettled = unsettled[is_off | np.roll(is_off, 1)]
    return np.flatnonzero(is_kept)


def _motion(recording: Recording, robot: int, kind: RobotType) -> Content:
    times, places = recording.times, recording.poses[:, robot, :2].T
    levels = recording.levels[:, robot].astype(float)
    corners, turns = thinned(times, places, _METRES_OFF), thinned(times, levels[None], _LEVEL_OFF)
    names = np.array([*(_ACTIVITIES.get(state, state) for state in STATES), "held"])
    states = np.where(recording.is_held[:, robot], len(STATES), recording.states[:, robot])
    changes = np.flatnonzero(np.diff(states.astype(int), prepend=-1))
    yaws = np.unwrap(recording.poses[:, robot, 3])
    swings = thinned(times, yaws[None], 2 * _METRES_OFF / kind.length) if kind.length else None
    return {
        "yaws": None if swings is None else (times[swings], yaws[swings].round(2)),
        "track": (times[corners], *places[:, corners].round(2)),
        "battery": (times[turns], levels[turns].round(3)),
        "spans": {
            "times": np.append(times[changes], times[-1]),
            "activities": names[states[changes]],
        },
    }


def _heat(recording: Recording) -> Content:
    """Square cells, each as the x and y of its middle and the seconds of waiting in it."""
    frames, robots = np.nonzero(recording.is_held)
    places = recording.poses[frames, robots, :2]
    if not len(places):
        return {"size": _SMALLEST_CELL, "cells": []}
    longer_side = np.ptp(recording.poses[..., :2], axis=(0, 1)).max()
    size = max(_SMALLEST_CELL, float(np.ceil(longer_side / _MOST_CELLS)))
    cells, which = np.unique(np.round(places / size), axis=0, return_inverse=True)
    lengths = np.diff(recording.times, append=recording.times[-1])
    seconds = np.bincount(which.ravel(), lengths[frames])
    return {"size": size, "cells": np.column_stack([cells * size, seconds.round(1)])}


def _fate(task: TaskStatus) -> str:
    if task.state == "late" and task.actual_start is not None and task.deadline is not None:
        return f"{task.robot} began it {task.actual_start - task.deadline:.1f} s late"
    state = "not begun when the run ended" if task.state in ("pending", "under_way") else task.state
    return f"{state}: {task.detail}" if task.detail else state
